#include "harness/store/plays.h"

#include <fmt/core.h>

#include "harness/base/errors.h"
#include "harness/base/json.h"
#include "harness/store/packed_events.h"
#include "harness/store/record_json.h"
#include "harness/store/sounds.h"
#include "harness/store/sql.h"

#include <array>

namespace tactus {
namespace {

constexpr std::string_view kFilteredTakes =
    "experiment_id = ?1 AND (?2 IS NULL OR stage = ?2) AND (?3 IS NULL OR track_position = ?3)";

// `pattern` once for each score, with its name in place of {}.
std::string ForEachScore(std::string_view pattern) {
  std::string text;
  for (const ScoreField& field : kScoreFields) text += fmt::format(fmt::runtime(pattern), field.name);
  return text;
}

std::string TakeColumns() {
  return "play, device_id, simulated, stage, track_position, repeat, device_slot, fault, fault_kind, "
         "settings_json, conditions_json" +
         ForEachScore(", {}");
}

void BindScores(Sql& statement, const Scores& scores) {
  for (const ScoreField& field : kScoreFields) statement.Bind(scores.*field.value);
}

Take ReadTake(Sql& query) {
  Take take;
  Trial& trial = take.trial;
  query.Read(take.play, take.device_id, take.simulated, trial.stage, trial.track, trial.repeat, trial.device_slot,
             take.fault.message);
  take.fault.kind = ParseFaultKind(query.Column<std::string>());
  ParseJson(query.Column<std::string>(), "stored settings").get_to(trial.candidate);
  for (const auto conditions = ParseJson(query.Column<std::string>(), "stored conditions");
       const auto& [name, value] : conditions.items()) {
    if (value.is_number()) take.conditions[name] = value.get<double>();  // JSON has no NaN: it was stored as null
  }
  for (const ScoreField& field : kScoreFields) query.Read(take.scores.*field.value);
  return take;
}

void AddTake(Database& database, Sql& insert, ExperimentId id, const RecordedTake& recorded) {
  const Take& take = recorded.take;
  const Trial& trial = take.trial;
  insert.Bind(id, take.play, take.device_id, take.simulated, trial.stage, trial.track, trial.repeat, trial.device_slot,
              take.fault.message, FaultKindName(take.fault.kind), DumpJson(trial.candidate), DumpJson(take.conditions));
  BindScores(insert, take.scores);
  insert.Execute();
  const int64_t row = database.sql().getLastInsertRowid();
  if (recorded.replayed_clock) {
    const std::string packed = PackEvents(recorded.events, *recorded.replayed_clock);
    Sql(database, "INSERT INTO packed_events VALUES (?, ?)", row, Blob{packed}).Execute();
  } else {
    Sql(database, "INSERT INTO take_events VALUES (?, ?)", row, DumpJson(recorded.events)).Execute();
  }
  if (recorded.sound) AddSound(database, row, *recorded.sound);
}

template <typename Plays>
void StorePlays(Database& database, ExperimentId id, const Plays& plays, bool screening) {
  try {
    WriteTransaction transaction(database);
    Sql insert(database,
               fmt::format("INSERT INTO takes (experiment_id, {}) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?{})",
                           TakeColumns(), ForEachScore(", ?")));
    for (const auto& takes : plays) {
      Sql(database, "INSERT INTO plays (experiment_id, number) VALUES (?, ?)", id, takes.front().take.play).Execute();
      for (const RecordedTake& take : takes) AddTake(database, insert, id, take);
    }
    Sql(database, "UPDATE experiments SET plays = plays + ?, screening_plays = screening_plays + ? WHERE id = ?",
        screening ? 0 : plays.size(), screening ? plays.size() : 0, id)
        .Execute();
    transaction.commit();
  } catch (const SQLite::Exception& error) {
    throw std::runtime_error(
        fmt::format("{}: cannot store play {}: {}. The disk may be full or failing; free some space, then resume.",
                    database.path().string(), plays.front().front().take.play, error.what()));
  }
}

Sql SelectTakes(Database& database, ExperimentId id, std::string_view condition) {
  return {
      database,
      fmt::format("SELECT {} FROM takes WHERE experiment_id = ? AND {} ORDER BY play, id", TakeColumns(), condition),
      id};
}

}  // namespace

void AddPlay(Database& database, ExperimentId id, std::span<const RecordedTake> takes, bool screening) {
  StorePlays(database, id, std::array{takes}, screening);
}

void AddPlays(Database& database, ExperimentId id, std::span<const std::vector<RecordedTake>> plays) {
  StorePlays(database, id, plays, false);
}

std::vector<Take> LoadTakes(Database& database, ExperimentId id) {
  std::vector<Take> takes;
  for (Sql query = SelectTakes(database, id, "true"); query.NextRow();) takes.push_back(ReadTake(query));
  return takes;
}

void VisitTakes(Database& database, ExperimentId id, const TakeFilter& filter,
                const std::function<void(const Take&)>& visit) {
  Sql query(
      database,
      fmt::format("SELECT {} FROM takes WHERE {} ORDER BY play, id LIMIT ?4 OFFSET ?5", TakeColumns(), kFilteredTakes),
      id, filter.stage, filter.track, filter.limit.value_or(-1), filter.offset);
  while (query.NextRow()) visit(ReadTake(query));
}

int CountTakes(Database& database, ExperimentId id, const TakeFilter& filter) {
  Sql query(database, fmt::format("SELECT count(*) FROM takes WHERE {}", kFilteredTakes), id, filter.stage,
            filter.track);
  query.NextRow();
  return query.Column<int>();
}

bool HasValidTake(Database& database, ExperimentId id) {
  return SelectTakes(database, id, "fault_kind = ''").NextRow();
}

std::vector<Take> LoadInvalidTakes(Database& database, ExperimentId id) {
  std::vector<Take> takes;
  for (Sql query = SelectTakes(database, id, "fault_kind != ''"); query.NextRow();) takes.push_back(ReadTake(query));
  return takes;
}

std::vector<RecordedTake> LoadPlay(Database& database, ExperimentId id, int play) {
  std::vector<RecordedTake> takes;
  Sql query(database,
            fmt::format("SELECT {}, events_json, bytes FROM takes LEFT JOIN take_events e ON e.take_id = id "
                        "LEFT JOIN packed_events p ON p.take_id = id "
                        "WHERE experiment_id = ? AND play = ? ORDER BY id",
                        TakeColumns()),
            id, play);
  while (query.NextRow()) {
    Take take = ReadTake(query);
    const auto text = query.Column<std::optional<std::string>>();
    takes.push_back({std::move(take), text ? ParseJson(*text, "stored events").get<Events>()
                                           : UnpackEvents(query.Column<std::string>())});
  }
  if (takes.empty()) throw InputError(fmt::format("experiment {} has no play {}", id, play));
  return takes;
}

void ReplaceScores(Database& database, ExperimentId id, const Take& take) {
  Sql update(database, fmt::format("UPDATE takes SET {} WHERE experiment_id = ? AND play = ? AND device_id = ?",
                                   ForEachScore(", {} = ?").substr(1)));
  BindScores(update, take.scores);
  update.Bind(id, take.play, take.device_id).Execute();
}

}  // namespace tactus
