#include "harness/report/documents.h"

#include "harness/base/json.h"
#include "harness/experiment/contest/other_firmware.h"
#include "harness/labels/origin.h"
#include "harness/report/left_out.h"
#include "harness/report/offered_steps.h"
#include "harness/report/worst_moments.h"
#include "harness/run/absences.h"
#include "harness/run/replay/captures.h"
#include "harness/run/stored_experiment.h"
#include "harness/score/scores_json.h"
#include "harness/store/models.h"
#include "harness/store/plays.h"
#include "harness/store/record_json.h"

namespace tactus {
namespace {

Json HistoryEntry(const ExperimentRow& row) {
  Json entry;
  entry["id"] = row.id;
  entry["kind"] = row.kind;
  entry["status"] = row.status;
  entry["origin"] = row.origin;
  entry["title"] = row.title;
  entry["created_at"] = row.created_at;
  entry["ended_at"] = row.ended_at;
  entry["error"] = row.error;
  entry["simulated"] = row.simulated;
  entry["settings_version"] = row.settings_version;
  entry["planned_plays"] = row.capture_id ? row.planned_captured_plays : row.planned_plays;
  entry["plays"] = row.real_plays();
  entry["replayed_plays"] = row.capture_id ? row.plays : 0;
  entry["capture_id"] = row.capture_id;
  entry["screening_plays"] = row.screening_plays;
  entry["summary"] = row.summary;
  entry["f1"] = row.f1;
  entry["chance_f1"] = row.chance_f1;
  entry["best"] = ParseJson(row.best_json, "stored winner");
  return entry;
}

void AddCommitKeys(Json& entry, const Commit& commit) {
  entry["commit"] = commit.hash.empty() ? Json() : Json(commit.hash);
  entry["dirty"] = commit.is_dirty;
}

Json ReplayEntry(const StoredExperiment& experiment) {
  if (!experiment.captured_build) return nullptr;
  const std::string& build = experiment.setup.devices.front().build;
  return {{"build", build},
          {"captured_build", *experiment.captured_build},
          {"same_build", *experiment.captured_build == build}};
}

Json TrackEntry(const Track& track) {
  Json entry;
  entry["id"] = track.id;
  entry["start_s"] = track.window.start_s;
  entry["end_s"] = track.window.end_s;
  entry["audio_hash"] = track.audio_hash;
  entry["sound"] = track.sound;
  entry["artist"] = track.artist;
  entry["album"] = track.album;
  entry["labels_hash"] = track.labels_hash;
  entry["labels_origin"] = track.labels.origin;
  return entry;
}

Json TakeEntry(const Setup& setup, const Take& take) {
  Json entry;
  entry["play"] = take.play;
  entry["stage"] = take.trial.stage;
  entry["track"] = setup.tracks.at(take.trial.track).id;
  entry["repeat"] = take.trial.repeat;
  entry["device"] = take.device_id;
  entry["simulated"] = take.simulated;
  entry["settings"] = ConfigurationJson(TableOf(setup, take.trial.candidate), take.trial.candidate.settings);
  if (!take.trial.candidate.image.empty()) entry["image"] = take.trial.candidate.image;
  if (!take.trial.candidate.program.empty()) entry["command"] = take.trial.candidate.program;
  entry["model"] = LaidOver(take.trial.candidate, {{}, setup.spec.model}).model;
  entry["valid"] = take.valid();
  entry["fault"] = take.fault.message;
  entry["fault_kind"] = FaultKindName(take.fault.kind);
  entry["scores"] = take.scores;
  entry["conditions"] = take.conditions;
  return entry;
}

}  // namespace

Json DeviceEntry(const DeviceInfo& device) {
  Json entry;
  entry["id"] = device.id;
  entry["port"] = device.port;
  entry["name"] = device.name;
  entry["dialect"] = device.dialect;
  entry["build"] = device.build;
  AddCommitKeys(entry, device.commit);
  entry["settings_version"] = device.settings_version;
  entry["simulated"] = device.simulated;
  return entry;
}

Json HistoryDocument(Database& database, const ExperimentFilter& filter) {
  const ExperimentPage page = ListExperiments(database, filter);
  Json document;
  Json& experiments = document["experiments"] = Json::array();
  for (const ExperimentRow& row : page.rows) experiments.push_back(HistoryEntry(row));
  document["total"] = page.total;
  return document;
}

Json ExperimentDocument(Database& database, ExperimentId id) {
  const StoredExperiment experiment = LoadExperiment(database, id);
  const Setup& setup = experiment.setup;
  Json document = HistoryEntry(experiment.row);
  if (experiment.report) document.update(*experiment.report);
  Json& steps = document["next_steps"] = Json::array();
  for (const OfferedStep& offered : OfferNextSteps(database, experiment))
    steps.emplace_back(offered.step)["command"] = offered.command.empty() ? Json() : Json(offered.command);
  document["left_out"] = FindOmissions(database, experiment);
  document["spec"] = setup.spec;
  AddCommitKeys(document, CommitOf(setup));
  document["images"] = Json::array();
  for (const TestedImage& image : setup.images) {
    Json entry = {{"role", image.role},
                  {"id", image.id},
                  {"build", image.firmware.build},
                  {"settings_version", image.firmware.settings_version}};
    AddCommitKeys(entry, image.firmware.commit);
    document["images"].push_back(std::move(entry));
  }
  document["worst_moments"] = FindWorstMoments(database, experiment);
  document["replay"] = ReplayEntry(experiment);
  Json& devices = document["rig"] = Json::array();
  for (const DeviceInfo& device : setup.devices) devices.push_back(DeviceEntry(device));
  Json& models = document["models"] = Json::array();
  for (const std::string& named : ModelsOf(setup.spec)) {
    if (const std::optional<ModelFile> model = FindModel(database, named)) models.push_back(*model);
  }
  document["absences"] = LoadAbsences(database, id);
  document["skipped_tracks"] = document["track_warnings"] = Json::array();
  for (const TrackRemark& remark : RemarksOn(database, experiment.row)) {
    document[remark.skipped ? "skipped_tracks" : "track_warnings"].push_back(
        {{"id", remark.id}, {"cause", remark.text}});
  }
  Json& tracks = document["music"] = Json::array();
  for (const Track& track : setup.tracks) tracks.push_back(TrackEntry(track));
  const Configuration changes =
      setup.devices.empty() ? Configuration() : ParseAssignments(setup.settings, setup.spec.set);
  document["baseline"] = ConfigurationJson(setup.settings, WithDefaults(setup.settings, changes));
  Json& invalid = document["invalid_takes"] = Json::array();
  for (const Take& take : LoadInvalidTakes(database, id)) invalid.push_back(TakeEntry(setup, take));
  return document;
}

Json TakesDocument(Database& database, ExperimentId id, const TakeFilter& filter) {
  const Setup setup = FindSetup(database, FindExperiment(database, id));
  Json document;
  Json& takes = document["takes"] = Json::array();
  VisitTakes(database, id, filter, [&](const Take& take) { takes.push_back(TakeEntry(setup, take)); });
  document["total"] = CountTakes(database, id, filter);
  return document;
}

Json TakesWithEvents(Database& database, ExperimentId id) {
  const ExperimentRow row = FindExperiment(database, id);
  const Setup setup = FindSetup(database, row);
  Json takes = Json::array();
  for (int play = 1; play <= row.plays + row.screening_plays; ++play) {
    for (const RecordedTake& recorded : LoadPlay(database, id, play))
      takes.emplace_back(TakeEntry(setup, recorded.take))["events"] = recorded.events;
  }
  return takes;
}

Json PlayDocument(Database& database, ExperimentId id, int play) {
  const Setup setup = LoadSetup(database, id);
  const std::vector<RecordedTake> recorded = LoadPlay(database, id, play);
  const Track& track = setup.tracks.at(recorded.front().take.trial.track);
  Json document;
  document["play"] = play;
  document["track"] = TrackEntry(track);
  document["track"]["labels"] = track.labels;
  Json& takes = document["takes"] = Json::array();
  for (const RecordedTake& one : recorded) {
    Json& entry = takes.emplace_back(TakeEntry(setup, one.take));
    entry["has_audio"] = FindSoundOfTake(database, id, setup, one.take).has_value();
    entry["events"] = one.events;
  }
  return document;
}

}  // namespace tactus
