#include "harness/store/capture_file.h"

#include <fcntl.h>
#include <fmt/core.h>

#include <cerrno>
#include <memory>
#include <system_error>

#include "harness/base/errors.h"
#include "harness/base/json.h"
#include "harness/base/pending_file.h"
#include "harness/store/capture_checks.h"
#include "harness/store/images.h"
#include "harness/store/models.h"
#include "harness/store/plays.h"
#include "harness/store/provenance.h"
#include "harness/store/sounds.h"
#include "harness/store/sql.h"

namespace tactus {
namespace {

void CopyPlays(Database& from, const ExperimentRow& row, Database& to, ExperimentId copy, const std::stop_token& stop) {
  for (int play = 1; play <= row.plays; ++play) {
    if (stop.stop_requested()) throw Interrupted();
    std::vector<RecordedTake> takes = LoadPlay(from, row.id, play);
    for (RecordedTake& recorded : takes) {
      if (recorded.take.valid() && row.kind == "capture")
        recorded.sound = std::make_shared<const CapturedSound>(LoadSound(from, row.id, recorded.take));
    }
    AddPlay(to, copy, takes);
    Sql played(from, "SELECT played_at FROM plays WHERE experiment_id = ? AND number = ?", row.id, play);
    played.NextRow();
    Sql(to, "UPDATE plays SET played_at = ? WHERE experiment_id = ? AND number = ?", played.Column<std::string>(), copy,
        play)
        .Execute();
  }
}

// SQLite opens files only by name, so this one loses its name while it is still empty.
FileDescriptor FillNamelessFile(const std::filesystem::path& folder, const std::function<void(Database&)>& fill) {
  std::string name = folder / ".tactus-capture-XXXXXX";
  FileDescriptor file(::mkostemp(name.data(), O_CLOEXEC));
  if (!file.is_open()) throw std::system_error(errno, std::generic_category());
  std::optional<Database> copy;
  try {
    copy.emplace(name, Database::Access::kCreate);
    copy->sql().exec("PRAGMA journal_mode = MEMORY; PRAGMA synchronous = OFF");
  } catch (...) {
    for (const char* suffix : {"", "-wal", "-shm"}) ::unlink((name + suffix).c_str());
    throw;
  }
  ::unlink(name.c_str());
  fill(*copy);
  return file;
}

// Frees the source as it goes, so that the disk need not hold both.
void MoveBytes(const FileDescriptor& from, PendingFile& to, const std::stop_token& stop) {
  std::string chunk(size_t{1} << 20, '\0');
  for (off_t done = 0; !stop.stop_requested();) {
    const ssize_t count = ::pread(from.get(), chunk.data(), chunk.size(), done);
    if (count < 0) throw std::system_error(errno, std::generic_category());
    if (count == 0) return;
    ::fallocate(from.get(), FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE, done, count);
    to.Append({chunk.data(), static_cast<size_t>(count)});
    done += count;
  }
  throw Interrupted();
}

}  // namespace

ExperimentId CopyExperiment(Database& from, ExperimentRow row, Database& to, const std::stop_token& stop) {
  const std::optional<Provenance> provenance = LoadProvenance(from, row.id);
  if (row.status != status::kFinished || !provenance)
    throw InputError(fmt::format("{} {} is not finished", row.kind, row.id));
  WriteTransaction transaction(to);
  row.origin = "cli";
  const ExperimentId copy = AddExperiment(to, row);
  SaveProvenance(to, copy, *provenance, row.title, row.planned_plays);
  SaveTestedImages(to, copy, LoadTestedImages(from, row.id));
  if (const std::string model = ParseJson(row.spec_json, "stored spec").value("model", ""); !model.empty())
    KeepModel(to, LoadModel(from, model));
  CopyPlays(from, row, to, copy, stop);
  SaveReport(to, copy, LoadReport(from, row.id));
  Sql(to, "UPDATE experiments SET status = ?, created_at = ?, ended_at = ? WHERE id = ?", row.status, row.created_at,
      row.ended_at, copy)
      .Execute();
  transaction.commit();
  return copy;
}

void WriteDatabaseFile(const std::filesystem::path& file, const std::function<void(Database&)>& fill,
                       const std::stop_token& stop) {
  try {
    PendingFile pending(file);
    MoveBytes(FillNamelessFile(std::filesystem::absolute(file).parent_path(), fill), pending, stop);
    pending.Finish();
  } catch (const Interrupted&) {
    throw;
  } catch (const std::exception& error) {
    throw InputError(fmt::format("{}: cannot write it: {}", file.string(), error.what()));
  }
}

void ExportCapture(Database& database, ExperimentId capture, const std::filesystem::path& file,
                   const std::stop_token& stop) {
  std::error_code ignored;
  if (std::filesystem::exists(file, ignored)) throw InputError(file.string() + ": exists already; choose another name");
  const auto fill = [&](Database& copy) {
    SealCapture(copy, CopyExperiment(database, FindExperiment(database, capture), copy, stop));
  };
  WriteDatabaseFile(file, fill, stop);
}

ImportedCapture ImportCapture(Database& database, const std::filesystem::path& file, const std::stop_token& stop) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(file, ignored)) throw InputError(file.string() + ": there is no such file");
  if (std::filesystem::equivalent(file, database.path(), ignored))
    throw InputError(file.string() + ": this is the results database itself");
  if (std::filesystem::file_size(file) == 0) throw InputError(file.string() + ": the file is empty");
  Database source(file, Database::Access::kReadUnchanged);
  try {
    ExperimentFilter filter;
    filter.kind = "capture";
    const ExperimentPage found = ListExperiments(source, filter);
    if (found.total != 1) {
      throw InputError(
          fmt::format("it holds {} captures; 'harness captures export' writes a file with one", found.total));
    }
    // Before the copy, whose transaction keeps every other writer waiting.
    const std::vector<std::string> warnings = CheckCapture(source, found.rows.front(), stop);
    return {CopyExperiment(source, found.rows.front(), database, stop), warnings};
  } catch (const Interrupted&) {
    throw;
  } catch (const std::exception& error) {
    throw InputError(fmt::format("{}: cannot import it: {}", file.string(), error.what()));
  }
}

}  // namespace tactus
