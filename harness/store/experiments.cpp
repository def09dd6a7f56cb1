#include "harness/store/experiments.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>

#include <algorithm>
#include <cerrno>
#include <cstring>

#include "harness/base/errors.h"
#include "harness/base/json.h"
#include "harness/base/text.h"
#include "harness/store/sql.h"

namespace tactus {
namespace {

// A claim is a lock on byte `id` of this file. The kernel drops it when its holder dies, so it cannot go stale.
std::string ClaimsPath(const Database& database) { return database.path().string() + "-lock"; }

struct flock ClaimRange(ExperimentId id) {
  struct flock range{};
  range.l_type = F_WRLCK;
  range.l_start = id;
  range.l_len = 1;
  return range;
}

// The ids of experiments stored as running whose process is gone, as a JSON list.
std::string AbandonedIds(Database& database) {
  const FileDescriptor claims(::open(ClaimsPath(database).c_str(), O_RDONLY | O_CLOEXEC));
  Json ids = Json::array();
  Sql running(database, "SELECT id FROM experiments WHERE status = 'running'");
  while (running.NextRow()) {
    const auto id = running.Column<ExperimentId>();
    struct flock range = ClaimRange(id);
    if (::fcntl(claims.get(), F_OFD_GETLK, &range) != 0 || range.l_type == F_UNLCK) ids.push_back(id);
  }
  return ids.dump();
}

// Its one parameter is AbandonedIds.
constexpr std::string_view kLiveExperiments =
    "(SELECT *, iif(status = 'running' AND id IN (SELECT value FROM json_each(?1)), 'interrupted', status) "
    "AS live_status, (SELECT c.plays FROM experiments c WHERE c.id = e.capture_id) AS captured_plays, "
    "(SELECT c.planned_plays FROM experiments c WHERE c.id = e.capture_id) AS planned_captured_plays "
    "FROM experiments e)";

constexpr std::string_view kExperimentColumns =
    "id, kind, live_status, origin, title, created_at, ended_at, error, simulated, settings_version, planned_plays, "
    "plays, screening_plays, summary, f1, chance_f1, best_json, spec_json, capture_id, captured_plays, "
    "planned_captured_plays";

// A word of ?6 may be in what a list shows of the experiment `found`, in what it was asked, or in the name of a track
// that it played. What nobody chose, such as "auto" or the simulated room of a real rig, is passed over.
constexpr std::string_view kHasEveryWord = R"(NOT EXISTS (SELECT 1 FROM json_each(?6) word WHERE NOT iif(
    word.value GLOB '#[0-9]*', word.value = '#' || found.id,
    word.value = CAST(found.id AS TEXT)
    OR instr(lower(kind || ' ' || title || ' ' || summary || ' ' || error || ' ' || live_status || ' ' ||
                   iif(simulated, 'simulated', 'real') || iif(capture_id, ' replay', '') ||
                   iif(best_json = 'null', '', best_json)), word.value)
    OR EXISTS (SELECT 1 FROM json_each(spec_json) field WHERE CASE
        WHEN field.type = 'true' THEN instr(field.key, word.value)
        WHEN field.value IN ('auto', '["auto"]', 'default') OR (field.key = 'room' AND NOT simulated) THEN 0
        ELSE field.type IN ('text', 'array') AND instr(lower(field.value), word.value) END)
    OR EXISTS (SELECT 1 FROM experiment_tracks t WHERE t.experiment_id = found.id
               AND instr(lower(t.track_id), word.value)))))";

// As a JSON list, in lower case.
std::string SearchedWords(const std::string& search) {
  constexpr size_t kMostWords = 32;
  std::string text = Lowercase(search);
  std::ranges::replace(text, ',', ' ');
  const std::vector<std::string> words = Split(text, ' ');
  if (words.size() > kMostWords) throw InputError(fmt::format("a search has at most {} words", kMostWords));
  return DumpJson(words);
}

ExperimentRow ReadExperimentRow(Sql& query) {
  ExperimentRow row;
  query.Read(row.id, row.kind, row.status, row.origin, row.title, row.created_at, row.ended_at, row.error,
             row.simulated, row.settings_version, row.planned_plays, row.plays, row.screening_plays, row.summary,
             row.f1, row.chance_f1, row.best_json, row.spec_json, row.capture_id, row.captured_plays,
             row.planned_captured_plays);
  return row;
}

}  // namespace

ExperimentId AddExperiment(Database& database, const ExperimentRow& row) {
  Sql(database, "INSERT INTO experiments (kind, status, origin, title, simulated, spec_json) VALUES (?, ?, ?, ?, ?, ?)",
      row.kind, status::kQueued, row.origin, row.title, row.simulated, row.spec_json)
      .Execute();
  return database.sql().getLastInsertRowid();
}

ExperimentRow FindExperiment(Database& database, ExperimentId id) {
  Sql query(database, fmt::format("SELECT {} FROM {} WHERE id = ?2", kExperimentColumns, kLiveExperiments),
            AbandonedIds(database), id);
  if (!query.NextRow()) throw InputError(fmt::format("there is no experiment {}; 'harness history' lists them", id));
  return ReadExperimentRow(query);
}

ExperimentPage ListExperiments(Database& database, const ExperimentFilter& filter) {
  const std::string abandoned = AbandonedIds(database);
  const std::string words = SearchedWords(filter.search);
  const auto select = [&](std::string_view columns, std::string_view order) {
    return Sql(
        database,
        fmt::format("SELECT {} FROM {} found WHERE ?2 IN ('', kind) AND ?3 IN ('', live_status) AND ?4 IN ('', origin) "
                    "AND (?5 IS NULL OR ?5 = simulated) AND (?6 = '[]' OR {}) {}",
                    columns, kLiveExperiments, kHasEveryWord, order),
        abandoned, filter.kind, filter.status, filter.origin, filter.simulated, words);
  };
  ExperimentPage page;
  Sql rows = select(kExperimentColumns, "ORDER BY id DESC LIMIT ?7 OFFSET ?8");
  rows.Bind(filter.limit.value_or(-1), filter.offset);
  while (rows.NextRow()) page.rows.push_back(ReadExperimentRow(rows));
  Sql count = select("count(*)", "");
  count.NextRow();
  count.Read(page.total);
  return page;
}

void SetStatus(Database& database, ExperimentId id, std::string_view status, const std::string& error) {
  const bool has_ended = status != status::kQueued && status != status::kRunning;
  Sql(database,
      "UPDATE experiments SET status = ?, error = ?, ended_at = iif(?, strftime('%Y-%m-%dT%H:%M:%SZ', 'now'), NULL) "
      "WHERE id = ?",
      status, error, has_ended, id)
      .Execute();
}

void SetOrigin(Database& database, ExperimentId id, const std::string& origin) {
  Sql(database, "UPDATE experiments SET origin = ? WHERE id = ?", origin, id).Execute();
}

void SetCapture(Database& database, ExperimentId replay, ExperimentId capture, const std::string& spec_json) {
  Sql(database, "UPDATE experiments SET capture_id = ?, spec_json = ? WHERE id = ?", capture, spec_json, replay)
      .Execute();
}

void SaveReport(Database& database, ExperimentId id, const Json& report) {
  WriteTransaction transaction(database);
  const std::string text = DumpJson(report);
  Sql(database, "INSERT OR REPLACE INTO reports VALUES (?, ?)", id, text).Execute();
  Sql(database,
      "UPDATE experiments SET summary = coalesce(?1 ->> 'summary', ''), f1 = ?2, chance_f1 = ?3, "
      "best_json = coalesce(?1 -> 'best', 'null') WHERE id = ?4",
      text, report.value("f1", std::optional<double>()), report.value("chance_f1", std::optional<double>()), id)
      .Execute();
  transaction.commit();
}

Json LoadReport(Database& database, ExperimentId id) {
  Sql query(database, "SELECT report_json FROM reports WHERE experiment_id = ?", id);
  return query.NextRow() ? ParseJson(query.Column<std::string>(), "stored report") : Json::object();
}

FileDescriptor ClaimExperiment(Database& database, ExperimentId id) {
  if (database.path().empty()) return FileDescriptor();
  const std::string path = ClaimsPath(database);
  FileDescriptor claims(::open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0666));
  if (!claims.is_open()) throw InputError(fmt::format("{}: cannot write: {}", path, std::strerror(errno)));
  // Whoever may write the database may claim; only the file's creator succeeds in this, and that is enough.
  struct stat database_file{};
  if (::stat(database.path().c_str(), &database_file) == 0) {
    ::fchmod(claims.get(), database_file.st_mode & 0666);
    [[maybe_unused]] const int as_root_only = ::fchown(claims.get(), database_file.st_uid, database_file.st_gid);
  }
  struct flock range = ClaimRange(id);
  if (::fcntl(claims.get(), F_OFD_SETLK, &range) != 0) {
    throw InputError(fmt::format("experiment {} is running in another process", id));
  }
  return claims;
}

}  // namespace tactus
