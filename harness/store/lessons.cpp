#include "harness/store/lessons.h"

#include "harness/store/sql.h"

namespace tactus {

void SaveLesson(Database& database, ExperimentId id, std::string_view training_json, const std::string& checkpoint) {
  Sql(database, "INSERT OR REPLACE INTO lessons VALUES (?, ?, ?)", id, training_json, Blob{checkpoint}).Execute();
}

std::optional<std::string> FindTrainingJson(Database& database, ExperimentId id) {
  Sql lesson(database, "SELECT training_json FROM lessons WHERE experiment_id = ?", id);
  return lesson.NextRow() ? std::optional(lesson.Column<std::string>()) : std::nullopt;
}

std::string LoadCheckpoint(Database& database, ExperimentId id) {
  Sql lesson(database, "SELECT checkpoint FROM lessons WHERE experiment_id = ?", id);
  return lesson.NextRow() ? lesson.Column<std::string>() : "";
}

}  // namespace tactus
