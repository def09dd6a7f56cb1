#include "harness/store/baselines.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <vector>

#include "harness/base/errors.h"
#include "harness/base/text.h"
#include "harness/store/sql.h"

namespace tactus {
namespace {

[[noreturn]] void RefuseUnknownBaseline(Database& database, const std::string& name) {
  std::vector<std::string> names;
  for (const auto& [known, id] : ListBaselines(database)) names.push_back(known);
  throw InputError(fmt::format("there is no baseline '{}'.{} 'harness baseline list' shows the names", Printable(name),
                               DidYouMean(name, names)));
}

}  // namespace

std::map<std::string, ExperimentId> ListBaselines(Database& database) {
  std::map<std::string, ExperimentId> baselines;
  for (Sql query(database, "SELECT name, experiment_id FROM baselines"); query.NextRow();) {
    const auto name = query.Column<std::string>();
    query.Read(baselines[name]);
  }
  return baselines;
}

void NameBaseline(Database& database, const std::string& name, ExperimentId id) {
  constexpr size_t kLongestName = 64;
  const auto is_allowed = [](unsigned char c) {
    return std::isalnum(c) != 0 || c == '.' || c == '_' || c == '-' || c == '/';
  };
  if (name.empty() || name.size() > kLongestName || std::isalpha(static_cast<unsigned char>(name[0])) == 0 ||
      !std::ranges::all_of(name, is_allowed)) {
    throw InputError(
        fmt::format("'{}' cannot name a baseline: begin with a letter, and use at most {} letters, digits, dots, "
                    "dashes, slashes and underscores",
                    Printable(name), kLongestName));
  }
  Sql(database, "INSERT OR REPLACE INTO baselines VALUES (?, ?)", name, id).Execute();
}

void ForgetBaseline(Database& database, const std::string& name) {
  if (!ListBaselines(database).contains(name)) RefuseUnknownBaseline(database, name);
  Sql(database, "DELETE FROM baselines WHERE name = ?", name).Execute();
}

ExperimentId FindBaseline(Database& database, const std::string& word) {
  ExperimentId id = 0;
  const char* end = word.data() + word.size();
  if (!word.empty() && std::from_chars(word.data(), end, id).ptr == end) return FindExperiment(database, id).id;
  const std::map<std::string, ExperimentId> baselines = ListBaselines(database);
  if (!baselines.contains(word)) RefuseUnknownBaseline(database, word);
  return baselines.at(word);
}

std::string NameOfBaseline(Database& database, ExperimentId id) {
  Sql query(database, "SELECT name FROM baselines WHERE experiment_id = ? ORDER BY name", id);
  return query.NextRow() ? query.Column<std::string>() : "";
}

}  // namespace tactus
