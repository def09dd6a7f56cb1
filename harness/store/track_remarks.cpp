#include "harness/store/track_remarks.h"

#include "harness/base/json.h"
#include "harness/store/stored_rig_memory.h"

namespace tactus {
namespace {

constexpr const char* kTrackRemarksTopic = "track remarks";

}  // namespace

void SaveTrackRemarks(Database& database, ExperimentId id, std::span<const TrackRemark> remarks) {
  if (remarks.empty() && LoadTrackRemarks(database, id).empty()) return;
  Json list = Json::array();
  for (const TrackRemark& remark : remarks)
    list.push_back({{"id", remark.id}, {"text", remark.text}, {"skipped", remark.skipped}});
  StoredRigMemory(database).Remember(kTrackRemarksTopic, std::to_string(id), DumpJson(list));
}

std::vector<TrackRemark> LoadTrackRemarks(Database& database, ExperimentId id) {
  const std::string text = StoredRigMemory(database).Recall(kTrackRemarksTopic, std::to_string(id)).value_or("[]");
  std::vector<TrackRemark> remarks;
  for (const Json& entry : ParseJson(text, kTrackRemarksTopic)) {
    remarks.push_back({entry.value("id", ""), entry.value("text", ""), entry.value("skipped", false)});
  }
  return remarks;
}

}  // namespace tactus
