#include "harness/run/baseline_file.h"

#include <fmt/core.h>

#include "harness/base/errors.h"
#include "harness/base/hash.h"
#include "harness/base/json.h"
#include "harness/base/log.h"
#include "harness/run/check_baseline.h"
#include "harness/run/stored_experiment.h"
#include "harness/simulation/room/room_kind.h"
#include "harness/store/baselines.h"
#include "harness/store/capture_checks.h"
#include "harness/store/capture_file.h"
#include "harness/store/sql.h"
#include "harness/store/stored_rig_memory.h"

namespace tactus {
namespace {

constexpr const char* kImportedBaselineTopic = "baseline file";

// The capture that it is, or that it replayed.
std::optional<ExperimentId> CaptureOfBaseline(const ExperimentRow& row) {
  return IsCapture(row) ? std::optional(row.id) : row.capture_id;
}

ExperimentId CopyBaseline(Database& from, ExperimentId id, Database& to) {
  const auto copy = [&](ExperimentRow row, std::optional<ExperimentId> capture) {
    ExperimentSpec spec = SpecOf(row);
    spec.baseline.clear();                              // an id of the other database
    spec.rig.audio_device = RigOptions().audio_device;  // an ALSA name can start a program, so none comes in a file
    if (capture && NamesCapture(spec)) spec.rig.ports = {fmt::format("replay:{}", *capture)};
    row.spec_json = DumpJson(spec);
    const ExperimentId copied = CopyExperiment(from, row, to);
    if (capture) SetCapture(to, copied, *capture, row.spec_json);
    return copied;
  };
  const ExperimentRow row = FindUsableBaseline(from, id);
  WriteTransaction transaction(to);
  const ExperimentId copied =
      copy(row, row.capture_id ? std::optional(copy(FindExperiment(from, *row.capture_id), {})) : std::nullopt);
  transaction.commit();
  return copied;
}

std::string NeedsOfBaseline(const ExperimentSpec& check) {
  if (NamesCapture(check)) return "It holds what the microphones heard, any talk included, and needs no rig or music.";
  if (!IsVirtual(check.rig))
    return "It needs the same boards, speaker, room and music; a capture would need none of them.";
  if (!check.library.music_dir.empty() || IsRoomFile(check.rig.room) || !check.rig.noise.empty())
    return "It needs the same files of music, room and noise; a capture would need none of them.";
  return "It needs nothing else.";
}

}  // namespace

std::string ExportBaseline(Database& database, ExperimentId id, const std::filesystem::path& file, bool replaces) {
  const ExperimentSpec check = SpecToCheck(database, id);
  std::error_code missing;
  if (std::filesystem::equivalent(file, database.path(), missing))
    throw InputError(file.string() + ": this is the results database itself");
  if (!replaces && std::filesystem::exists(file, missing))
    throw InputError(file.string() + ": exists already; --force replaces it");
  WriteDatabaseFile(file, [&](Database& copy) {
    const ExperimentRow copied = FindExperiment(copy, CopyBaseline(database, id, copy));
    if (const std::optional<ExperimentId> capture = CaptureOfBaseline(copied)) SealCapture(copy, *capture);
  });
  return NeedsOfBaseline(check);
}

ExperimentId ImportBaseline(Database& database, const std::filesystem::path& file) {
  if (std::error_code missing; !std::filesystem::is_regular_file(file, missing))
    throw InputError(file.string() + ": there is no such file");
  const std::string hash = HashFile(file);
  StoredRigMemory memory(database);
  if (const std::optional<std::string> known = memory.Recall(kImportedBaselineTopic, hash)) {
    try {
      return FindUsableBaseline(database, std::stoll(*known)).id;
    } catch (const InputError&) {
      // Its sound has been deleted here since.
    }
  }
  Database source(file, Database::Access::kReadUnchanged);
  try {
    const ExperimentPage found = ListExperiments(source, {});
    if (found.total == 0 || found.total != (found.rows.front().capture_id ? 2 : 1))
      throw InputError(
          fmt::format("it holds {} experiments; 'harness baseline export' writes a file with one", found.total));
    if (const std::optional<ExperimentId> capture = CaptureOfBaseline(found.rows.front())) {
      for (const std::string& warning : CheckCapture(source, FindExperiment(source, *capture), {})) LogWarning(warning);
    }
    const ExperimentId id = CopyBaseline(source, found.rows.front().id, database);
    memory.Remember(kImportedBaselineTopic, hash, std::to_string(id));
    return id;
  } catch (const std::exception& error) {
    throw InputError(fmt::format("{}: cannot read a baseline from it: {}", file.string(), error.what()));
  }
}

ExperimentId FindOrImportBaseline(Database& database, const std::string& word) {
  std::error_code missing;
  const bool is_number = word.find_first_not_of("0123456789") == std::string::npos;
  const bool is_file =
      !is_number && !ListBaselines(database).contains(word) && std::filesystem::is_regular_file(word, missing);
  return is_file ? ImportBaseline(database, word) : FindBaseline(database, word);
}

}  // namespace tactus
