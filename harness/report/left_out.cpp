#include "harness/report/left_out.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <span>
#include <utility>

#include "harness/base/json.h"
#include "harness/base/text.h"
#include "harness/run/absences.h"
#include "harness/store/plays.h"
#include "harness/store/sql.h"
#include "harness/store/track_remarks.h"

namespace tactus {
namespace {

Omission OmittedTracks(std::vector<std::string> ids, const std::string& reason) {
  constexpr size_t kMostNamed = 3;
  const std::string some = Join(std::span(ids).first(std::min(ids.size(), kMostNamed)), ", ");
  const std::string which = ids.size() == 1 ? some
                                            : fmt::format("{} ({}{})", Count(ids.size(), "track"), some,
                                                          ids.size() > kMostNamed ? ", ..." : "");
  return {Omission::What::kTracks, ids.size(), std::move(ids), fmt::format("Skipped {}: {}", which, reason)};
}

// The commonest reason first.
std::vector<Omission> SkippedTracks(const std::vector<TrackRemark>& remarks) {
  std::map<std::string, std::vector<std::string>> ids_by_reason;
  for (const TrackRemark& remark : remarks) {
    if (remark.skipped) ids_by_reason[remark.text].push_back(remark.id);
  }
  std::vector<Omission> omissions;
  omissions.reserve(ids_by_reason.size());
  for (auto& [reason, ids] : ids_by_reason) omissions.push_back(OmittedTracks(std::move(ids), reason));
  std::ranges::stable_sort(omissions, std::greater(), &Omission::count);
  return omissions;
}

// The invalid takes, and the devices and tracks that they cost.
void AddFaults(Database& database, const StoredExperiment& experiment, std::vector<Omission>& omissions) {
  const std::vector<Take> invalid = LoadInvalidTakes(database, experiment.row.id);
  if (invalid.empty()) return;
  std::set<Trial> unredone;
  std::set<size_t> unscored_tracks;
  std::map<std::pair<std::string, FaultKind>, std::vector<const Take*>> by_cause;
  std::map<std::string, const Take*> last_faults;
  for (const Take& take : invalid) {
    unredone.insert(take.trial);
    unscored_tracks.insert(take.trial.track);
    by_cause[{take.device_id, take.fault.kind}].push_back(&take);
    last_faults[take.device_id] = &take;
  }
  std::map<std::string, int> last_valid_plays;
  int last_valid_play = 0;
  VisitTakes(database, experiment.row.id, {}, [&](const Take& take) {
    if (!take.valid()) return;
    unredone.erase(take.trial);
    unscored_tracks.erase(take.trial.track);
    last_valid_play = last_valid_plays[take.device_id] = take.play;
  });

  for (const auto& [cause, takes] : by_cause) {
    const size_t lost = std::ranges::count_if(takes, [&](const Take* take) { return unredone.contains(take->trial); });
    omissions.push_back({Omission::What::kTakes,
                         takes.size(),
                         {cause.first},
                         fmt::format("Left out {} of {} ({} redone): {}", Count(takes.size(), "invalid take"),
                                     cause.first, takes.size() - lost, takes.front()->fault.message)});
  }
  for (const auto& [device, last] : last_faults) {
    const bool went_on_without_it = last_valid_plays[device] < last->play && last->play < last_valid_play;
    if (!went_on_without_it || experiment.row.capture_id) continue;
    omissions.push_back(
        {Omission::What::kDevices,
         1,
         {device},
         fmt::format("{} gave no valid take from play {} on; the other devices did its work.", device, last->play)});
  }
  std::vector<std::string> ids;
  ids.reserve(unscored_tracks.size());
  for (const size_t track : unscored_tracks) ids.push_back(experiment.setup.tracks.at(track).id);
  if (!ids.empty()) omissions.push_back(OmittedTracks(std::move(ids), "every take was invalid"));
}

}  // namespace

std::vector<TrackRemark> RemarksOn(Database& database, const ExperimentRow& row) {
  std::vector<TrackRemark> remarks = LoadTrackRemarks(database, row.id);
  if (!row.capture_id) return remarks;
  std::set<std::pair<std::string, std::string>> own;
  for (const TrackRemark& remark : remarks) own.emplace(remark.id, remark.text);
  // Either may have been rescored without the other, and then the capture's remarks on its labels are not the replay's.
  std::map<std::string, bool> shares_labels;
  for (Sql query(database,
                 "SELECT track_id, (track_id, labels_hash) IN "
                 "(SELECT track_id, labels_hash FROM experiment_tracks WHERE experiment_id = ?) "
                 "FROM experiment_tracks WHERE experiment_id = ?",
                 row.id, *row.capture_id);
       query.NextRow();) {
    const auto id = query.Column<std::string>();
    shares_labels[id] = query.Column<int>() != 0;
  }
  for (TrackRemark& remark : LoadTrackRemarks(database, *row.capture_id)) {
    const auto captured = shares_labels.find(remark.id);
    if (captured != shares_labels.end() && (remark.skipped || !captured->second)) continue;
    if (!own.contains({remark.id, remark.text})) remarks.push_back(std::move(remark));
  }
  return remarks;
}

std::vector<Omission> FindOmissions(Database& database, const StoredExperiment& experiment) {
  const ExperimentRow& row = experiment.row;
  std::vector<Omission> omissions = SkippedTracks(RemarksOn(database, row));
  for (const Absence& absence : LoadAbsences(database, row.capture_id.value_or(row.id)))
    omissions.push_back({Omission::What::kDevices, 1, {absence.device}, Describe(absence)});
  AddFaults(database, experiment, omissions);
  return omissions;
}

void to_json(Json& json, const Omission& omission) {
  constexpr auto kNames = std::to_array<const char*>({"tracks", "devices", "takes"});
  json["what"] = kNames.at(static_cast<size_t>(omission.what));
  json["count"] = omission.count;
  json["names"] = omission.names;
  json["text"] = omission.text;
}

}  // namespace tactus
