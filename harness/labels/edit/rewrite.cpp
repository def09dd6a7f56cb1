#include "harness/labels/edit/rewrite.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "harness/base/errors.h"
#include "harness/base/json.h"
#include "harness/base/text.h"
#include "harness/labels/formats/encoding.h"
#include "harness/labels/intervals.h"
#include "harness/labels/labels.h"
#include "harness/labels/origin.h"

namespace tactus {
namespace {

double TimeOfHit(const Json& hit) {
  const Json time = hit.is_object() ? hit.value("time", Json()) : hit;
  if (time.is_string()) return ParseNumber(Trim(time.get<std::string>())).value_or(-1);
  return time.is_number() ? time.get<double>() : -1;
}

bool HitIsBeat(const Json& hit) {
  const Json expected = hit.is_object() ? hit.value("expectTrigger", Json()) : Json();
  return TimeOfHit(hit) >= 0 && expected != false && expected != 0;
}

// Each beat takes over the old one that is nearest, if that is within reach and still free.
Json RewrittenHits(const Json& old_hits, const Labels& labels, double reach_s) {
  std::multimap<double, Json> old_beats, hits;
  for (const Json& hit : old_hits) (HitIsBeat(hit) ? old_beats : hits).emplace(TimeOfHit(hit), hit);
  for (const double time_s : labels.beats_s) {
    Json hit = {{"time", time_s}, {"expectTrigger", true}};
    const auto last = old_beats.upper_bound(time_s + reach_s);
    const auto nearest = std::min_element(old_beats.lower_bound(time_s - reach_s), last, [&](auto& a, auto& b) {
      return std::abs(a.first - time_s) < std::abs(b.first - time_s);
    });
    if (nearest != last && nearest->second.is_object()) hit = old_beats.extract(nearest).mapped();
    hit["time"] = time_s;
    if (labels.downbeats_s || hit.contains("isDownbeat"))
      hit["isDownbeat"] = labels.downbeats_s && std::ranges::binary_search(*labels.downbeats_s, time_s);
    hits.emplace(time_s, std::move(hit));
  }
  Json sorted = Json::array();
  for (auto& [time_s, hit] : hits) sorted.push_back(std::move(hit));
  return sorted;
}

}  // namespace

std::string RewriteJsonLabels(std::string_view bytes, std::string_view source, const Labels& labels,
                              const SoundMark& made_for) {
  constexpr double kSameTempoShare = 0.02;
  const Labels before = ParseLabels(bytes, source);
  Json document = ParseJson(DecodeText(bytes, source), source);
  const bool was_list = !document.is_object();
  if (was_list) document = Json::object({{"hits", document}});
  AddSoundMark(document, made_for);
  if (was_list || labels.beats_s != before.beats_s || labels.downbeats_s != before.downbeats_s) {
    const double bpm = TempoBpm(labels.beats_s);
    const bool keeps_tempo = std::abs(bpm - TempoBpm(before.beats_s)) <= kSameTempoShare * bpm;
    if (!keeps_tempo) document["bpm"] = std::round(bpm * 10) / 10;
    // Beats that were only moved, by up to half a beat, are still the same beats.
    const double reach_s = keeps_tempo ? 0.55 * TypicalInterval(before.beats_s) : 0.001;
    const Json old_hits = document.value("hits", document.value("beats", Json::array()));
    document["hits"] = RewrittenHits(old_hits.is_array() ? old_hits : Json::array(), labels, reach_s);
  }
  if (labels.unscored != before.unscored) {
    document.erase("unscored");
    for (const Window& stretch : labels.unscored)
      document["unscored"].push_back({{"start", stretch.start_s}, {"end", stretch.end_s}});
  }
  Json& origin = document["origin"];
  if (!origin.is_object()) origin = origin.is_null() ? Json::object() : Json::object({{"note", origin}});
  for (const char* key : {"maker", "tool", "confidence", "trusted", "review"}) origin.erase(key);
  origin.update(Json(labels.origin));
  return DumpJson(document, 2) + '\n';
}

std::string FormatReview(LabelReview review, const SoundMark& made_for) {
  Json document = {{"review", NameOf(review)}};
  AddSoundMark(document, made_for);
  return DumpJson(document, 2) + '\n';
}

LabelReview ParseReview(std::string_view bytes, std::string_view source) {
  const Json document = ParseJson(DecodeText(bytes, source), source);
  for (const LabelReview review : {LabelReview::kNone, LabelReview::kAccepted, LabelReview::kRejected}) {
    if (document.is_object() && document.value("review", Json()) == Json(NameOf(review))) return review;
  }
  throw InputError(fmt::format("{}: review must be one of none, accepted, rejected", source));
}

}  // namespace tactus
