#include "harness/store/record_json.h"

#include "harness/base/json.h"
#include "harness/labels/origin.h"

namespace tactus {
namespace {

template <typename Row, typename Value>
Json ColumnOf(const std::vector<Row>& rows, Value Row::* member) {
  Json column = Json::array();
  for (const Row& row : rows) column.push_back(row.*member);
  return column;
}

template <typename Row, typename Value>
void FillColumn(std::vector<Row>& rows, Value Row::* member, const Json& column) {
  rows.resize(column.size());
  for (size_t i = 0; i < rows.size(); ++i) column[i].get_to(rows[i].*member);
}

}  // namespace

void to_json(Json& json, const Labels& labels) {
  json["beats_s"] = labels.beats_s;
  json["downbeats_s"] = labels.downbeats_s;
  json["onsets_s"] = labels.onsets_s;
  json["beats_labelled"] = labels.beats_labelled;
  json["unscored"] = Json::array();
  for (const Window& stretch : labels.unscored) {
    json["unscored"].push_back({{"start_s", stretch.start_s}, {"end_s", stretch.end_s}});
  }
  json["origin"] = labels.origin;
}

void from_json(const Json& json, Labels& labels) {
  json.at("beats_s").get_to(labels.beats_s);
  json.at("downbeats_s").get_to(labels.downbeats_s);
  json.at("onsets_s").get_to(labels.onsets_s);
  json.at("beats_labelled").get_to(labels.beats_labelled);
  // Databases of version 2 have neither.
  labels.unscored.clear();
  for (const Json& stretch : json.value("unscored", Json::array())) {
    labels.unscored.push_back({stretch.at("start_s").get<double>(), stretch.at("end_s").get<double>()});
  }
  labels.origin = json.value("origin", LabelOrigin());
}

void to_json(Json& json, const Events& events) {
  json["beats_s"] = ColumnOf(events.beats, &BeatEvent::time_s);
  json["beat_in_bar"] = ColumnOf(events.beats, &BeatEvent::beat_in_bar);
  json["onsets_s"] = events.onsets_s;
  Json& tempo = json["tempo"];
  tempo["time_s"] = ColumnOf(events.tempo, &TempoSample::time_s);
  tempo["bpm"] = ColumnOf(events.tempo, &TempoSample::bpm);
  tempo["confidence"] = ColumnOf(events.tempo, &TempoSample::confidence);
  tempo["level"] = ColumnOf(events.tempo, &TempoSample::level);
}

void from_json(const Json& json, Events& events) {
  FillColumn(events.beats, &BeatEvent::time_s, json.at("beats_s"));
  FillColumn(events.beats, &BeatEvent::beat_in_bar, json.at("beat_in_bar"));
  json.at("onsets_s").get_to(events.onsets_s);
  const Json& tempo = json.at("tempo");
  FillColumn(events.tempo, &TempoSample::time_s, tempo.at("time_s"));
  FillColumn(events.tempo, &TempoSample::bpm, tempo.at("bpm"));
  FillColumn(events.tempo, &TempoSample::confidence, tempo.at("confidence"));
  FillColumn(events.tempo, &TempoSample::level, tempo.at("level"));
}

}  // namespace tactus
