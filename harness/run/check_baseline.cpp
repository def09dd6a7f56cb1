#include "harness/run/check_baseline.h"

#include <fmt/core.h>

#include <algorithm>

#include "harness/base/errors.h"
#include "harness/base/json.h"
#include "harness/base/text.h"
#include "harness/experiment/contest/other_firmware.h"
#include "harness/run/replay/replay_setup.h"
#include "harness/run/stored_experiment.h"
#include "harness/store/baselines.h"
#include "harness/store/images.h"
#include "harness/store/plays.h"
#include "harness/store/provenance.h"

namespace tactus {
namespace {

// `changes` replace the assignments to the same names.
std::vector<std::string> AssignmentsLaidOver(std::vector<std::string> base, const std::vector<std::string>& changes) {
  const auto name_of = [](std::string_view word) { return Lowercase(Trim(word.substr(0, word.find('=')))); };
  std::erase_if(base, [&](const std::string& word) { return std::ranges::count(changes, name_of(word), name_of) > 0; });
  base.insert(base.end(), changes.begin(), changes.end());
  return base;
}

}  // namespace

ExperimentRow FindUsableBaseline(Database& database, ExperimentId id) {
  ExperimentRow row = FindExperiment(database, id);
  if (!InfoOf(FindKind(row.kind)).has_one_candidate) {
    throw InputError(fmt::format(
        "experiment {} is a {}, and a baseline has one configuration: an evaluate, a capture, a variation or a check",
        id, row.kind));
  }
  if (row.status != status::kFinished)
    throw InputError(fmt::format("experiment {} is {}, and a baseline must be finished", id, row.status));
  if (const Json report = LoadReport(database, id); report.contains("passed") && report["passed"].is_null())
    throw InputError(fmt::format("check {} found its rig at fault, so it cannot be a baseline", id));
  if (SpecOf(row).listen_s)
    throw InputError(fmt::format("nothing was played in capture {}, so it cannot be a baseline", id));
  if (IsCapture(row) || row.capture_id) FindReplayableCapture(database, id);
  return row;
}

ExperimentSpec SpecToCheck(Database& database, ExperimentId baseline) {
  const ExperimentRow row = FindUsableBaseline(database, baseline);
  const ExperimentSpec before = SpecOf(row);
  ExperimentSpec spec;
  spec.kind = Kind::kCheck;
  spec.baseline = std::to_string(baseline);
  spec.rig = before.rig;
  spec.library = before.library;
  spec.repeats = before.repeats;
  spec.set = before.set;
  spec.model = before.model;
  spec.objective = before.objective;
  if (IsCapture(row) || row.capture_id) spec.rig.ports = {fmt::format("replay:{}", row.capture_id.value_or(baseline))};
  return spec;
}

ExperimentSpec WithBaselineConditions(Database& database, const ExperimentSpec& asked) {
  if (asked.baseline.empty()) throw InputError("check needs --baseline");
  ExperimentSpec spec = SpecToCheck(database, FindBaseline(database, asked.baseline));
  spec.set = AssignmentsLaidOver(spec.set, asked.set);
  if (!asked.model.empty()) spec.model = asked.model;
  spec.image = asked.image;
  if (asked.objective != ExperimentSpec().objective) spec.objective = asked.objective;
  if (asked.max_loss) spec.max_loss = asked.max_loss;
  if (NamesCapture(spec)) return spec;
  if (!spec.library.music_dir.empty() && !asked.library.music_dir.empty()) {
    spec.library.music_dir = asked.library.music_dir;
    spec.library.labels_dir = asked.library.labels_dir;
  }
  if (IsVirtual(spec.rig)) {
    if (!asked.rig.sim_faults.empty()) spec.rig.sim_faults = asked.rig.sim_faults;
  } else {
    if (IsVirtual(asked.rig))
      throw InputError(fmt::format("experiment {} ran on live boards, and a check needs the same ones", spec.baseline));
    spec.rig.ports = asked.rig.ports;
    spec.rig.audio_device = asked.rig.audio_device;
    spec.rig.allow_flash_writes = asked.rig.allow_flash_writes;
  }
  return spec;
}

std::shared_ptr<const Reference> LoadReference(Database& database, const ExperimentSpec& check) {
  const ExperimentRow row = FindExperiment(database, FindBaseline(database, check.baseline));
  // Without FindSetup, which would go on to load the baseline's own baseline.
  Provenance made = LoadProvenance(database, row.id).value();
  Setup setup{SpecOf(row), {}, std::move(made.devices), std::move(made.settings)};
  setup.images = LoadTestedImages(database, row.id);
  auto reference = std::make_shared<Reference>();
  reference->id = row.id;
  reference->name = NameOfBaseline(database, row.id);
  reference->is_exact = NamesCapture(check) || IsVirtual(check.rig);
  reference->has_same_configuration = check.set == setup.spec.set && check.model == setup.spec.model;
  const bool follows_another =
      !setup.spec.baseline.empty() && LoadReport(database, row.id).value("same_configuration", false);
  reference->series_id = follows_another ? LoadReport(database, row.id).value("series_id", row.id) : row.id;
  reference->firmware = setup.images.empty() ? setup.devices.front() : setup.images.front().firmware;
  reference->devices = setup.devices;
  for (int play = 1; play <= row.plays; ++play) {
    for (RecordedTake& recorded : LoadPlay(database, row.id, play)) {
      if (recorded.take.valid()) reference->takes.push_back({std::move(recorded.take), std::move(recorded.events)});
    }
  }
  const Candidate& measured = reference->takes.at(0).take.trial.candidate;
  reference->settings = TypedValues(TableOf(setup, measured), measured.settings);
  return reference;
}

}  // namespace tactus
