#include "harness/labels/formats/json_labels.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <utility>

#include "harness/base/errors.h"
#include "harness/base/json.h"
#include "harness/base/text.h"
#include "harness/labels/formats/foreign_json.h"
#include "harness/labels/intervals.h"
#include "harness/labels/labels.h"
#include "harness/labels/origin.h"
#include "harness/labels/stretches.h"

namespace tactus {
namespace {

const Json* FindMember(const Json& object, const char* key) {
  const auto found = object.find(key);
  return found == object.end() || found->is_null() ? nullptr : &*found;
}

bool MemberIs(const Json& object, const char* key, bool value) {
  const Json* member = FindMember(object, key);
  return member != nullptr && (*member == value || *member == static_cast<int>(value));
}

// `value` is a time, or an object that has one.
double SecondsFrom(const Json& value, std::string_view source, std::string_view place) {
  const Json* time = value.is_object() ? FindMember(value, "time") : &value;
  std::optional<double> seconds;
  if (time != nullptr && time->is_number()) seconds = time->get<double>();
  if (time != nullptr && time->is_string()) seconds = ParseNumber(Trim(time->get_ref<const std::string&>()));
  if (!seconds) throw InputError(fmt::format("{}: {} needs a time in seconds", source, place));
  if (*seconds < 0) throw InputError(fmt::format("{}: {}: the time {} is negative", source, place, *seconds));
  if (*seconds > kLatestLabelS) {
    throw InputError(fmt::format("{}: {}: the time {:g} is past the limit of {} seconds; is it in milliseconds?",
                                 source, place, *seconds, kLatestLabelS));
  }
  return *seconds;
}

const Json& RequireList(const Json& document, const char* key, std::string_view source) {
  const Json* list = FindMember(document, key);
  if (list == nullptr || !list->is_array()) throw InputError(fmt::format("{}: needs a list named \"{}\"", source, key));
  return *list;
}

void AppendOnsets(const Json& document, const char* key, std::string_view source, std::vector<double>& onsets_s) {
  const Json& list = RequireList(document, key, source);
  for (size_t i = 0; i < list.size(); ++i) {
    onsets_s.push_back(SecondsFrom(list[i], source, fmt::format("{}[{}]", key, i)));
  }
}

std::vector<Window> UnscoredStretches(const Json& document, std::string_view source) {
  std::vector<Window> stretches;
  if (FindMember(document, "unscored") == nullptr) return stretches;
  for (const Json& entry : RequireList(document, "unscored", source)) {
    const std::string place = fmt::format("unscored[{}]", stretches.size());
    const auto seconds = [&](const char* key) {
      const Json* time = FindMember(entry, key);
      return SecondsFrom(time != nullptr ? *time : Json(), source, fmt::format("{}.{}", place, key));
    };
    const Window& stretch = stretches.emplace_back(Window{seconds("start"), seconds("end")});
    if (stretch.duration_s() < 0) throw InputError(fmt::format("{}: {} ends before it starts", source, place));
  }
  return MergeStretches(std::move(stretches));
}

LabelOrigin OriginOf(const Json& document, std::string_view source) {
  const Json* origin = FindMember(document, "origin");
  try {
    return origin != nullptr && origin->is_object() ? origin->get<LabelOrigin>() : LabelOrigin();
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", source, error.what()));
  }
}

size_t EditedIndex(const std::string& key, size_t onset_count, std::string_view source) {
  const double index = ParseNumber(key).value_or(-1);
  if (index < 0 || index >= static_cast<double>(onset_count) || index != std::floor(index)) {
    throw InputError(fmt::format("{}: edits[\"{}\"] is not the index of one of the {} onsets", source,
                                 Printable(key.substr(0, 40)), onset_count));
  }
  return static_cast<size_t>(index);
}

Labels LabelsFromHits(const Json& hits, std::string_view source, ReadingNotes& notes) {
  Labels labels;
  std::vector<double> downbeats_s;
  for (size_t i = 0; i < hits.size(); ++i) {
    const Json* time = FindMember(hits[i], "time");
    if (labels.beats_s.empty() && i + 1 < hits.size() && time != nullptr && time->is_number() && *time < 0 &&
        *time >= kEarliestLabelS) {
      if (i == 0) notes.emplace_back("hits[0]: left out the beats with a negative time, before the audio begins");
      continue;
    }
    const double time_s = SecondsFrom(hits[i], source, fmt::format("hits[{}]", i));
    if (MemberIs(hits[i], "expectTrigger", false)) continue;
    labels.beats_s.push_back(time_s);
    if (MemberIs(hits[i], "isDownbeat", true)) downbeats_s.push_back(time_s);
  }
  if (!downbeats_s.empty()) labels.downbeats_s = std::move(downbeats_s);
  return labels;
}

// Our hits may also stand alone, or under the name "beats".
const Json* FindHits(const Json& document, std::string_view source) {
  if (document.contains("hits")) return &RequireList(document, "hits", source);
  const Json* list = document.is_array() ? &document : FindMember(document, "beats");
  const auto is_hit = [](const Json& entry) { return entry.contains("isDownbeat") || entry.contains("expectTrigger"); };
  return list != nullptr && list->is_array() && std::any_of(list->begin(), list->end(), is_hit) ? list : nullptr;
}

}  // namespace

Labels ParseJsonLabels(std::string_view text, std::string_view source, ReadingNotes& notes) {
  const Json document = ParseJson(text, source);
  const Json* hits = FindHits(document, source);
  Labels labels =
      hits != nullptr ? LabelsFromHits(*hits, source, notes) : LabelsFromForeignJson(document, source, notes);
  labels.unscored = UnscoredStretches(document, source);
  labels.origin = OriginOf(document, source);
  return labels;
}

std::string FormatJsonLabels(std::string_view id, double duration_s, const Labels& labels, const SoundMark& made_for) {
  Json document = {{"pattern", id},
                   {"durationMs", std::llround(duration_s * 1000)},
                   {"bpm", std::round(TempoBpm(labels.beats_s) * 10) / 10}};
  AddSoundMark(document, made_for);
  if (labels.origin != LabelOrigin()) document["origin"] = labels.origin;
  for (const Window& stretch : labels.unscored) {
    document["unscored"].push_back({{"start", stretch.start_s}, {"end", stretch.end_s}});
  }
  // The hits are written as text: an import writes millions, and a JSON value for each would take most of its time.
  std::string text = DumpJson(document, 2);
  text.replace(text.size() - 2, 2, ",\n  \"hits\": [");
  const char* separator = "";
  for (const double time_s : labels.beats_s) {
    text += std::exchange(separator, ",");
    text += "\n    {\n      \"time\": ";
    std::array<char, 32> digits{};
    text.append(digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), time_s).ptr);
    text += time_s == std::floor(time_s) ? ".0,\n      \"expectTrigger\": true" : ",\n      \"expectTrigger\": true";
    if (labels.downbeats_s) {
      text += ",\n      \"isDownbeat\": ";
      text += std::ranges::binary_search(*labels.downbeats_s, time_s) ? "true" : "false";
    }
    text += "\n    }";
  }
  return text + (labels.beats_s.empty() ? "]\n}\n" : "\n  ]\n}\n");
}

std::vector<double> ParseOnsets(std::string_view text, std::string_view source) {
  std::vector<double> onsets_s;
  AppendOnsets(ParseJson(text, source), "onsets", source, onsets_s);
  return onsets_s;
}

std::string FormatOnsets(const std::vector<double>& onsets_s) {
  Json onsets = Json::array();
  for (const double time_s : onsets_s) onsets.push_back({{"time", time_s}});
  return DumpJson({{"onsets", std::move(onsets)}, {"count", onsets_s.size()}}, 2) + '\n';
}

std::vector<double> ApplyOnsetEdits(const std::vector<double>& onsets_s, std::string_view text,
                                    std::string_view source) {
  const Json document = ParseJson(text, source);
  const Json* edits = FindMember(document, "edits");
  if (!document.is_object() || (edits != nullptr && !edits->is_object())) {
    throw InputError(fmt::format("{}: needs an object named \"edits\"", source));
  }
  if (const Json* count = FindMember(document, "source_count"); count != nullptr && *count != onsets_s.size()) {
    throw InputError(fmt::format("{}: its source_count is not the {} onsets there are now: it edits other labels",
                                 source, onsets_s.size()));
  }
  constexpr double kRemoved = -1;
  std::vector<double> edited_s = onsets_s;
  if (edits != nullptr) {
    for (const auto& [key, edit] : edits->get_ref<const Json::object_t&>()) {
      double& time_s = edited_s[EditedIndex(key, onsets_s.size(), source)];
      if (edit.contains("time")) time_s = SecondsFrom(edit, source, fmt::format("edits[\"{}\"]", key));
      if (MemberIs(edit, "removed", true)) time_s = kRemoved;
    }
  }
  std::erase(edited_s, kRemoved);
  if (FindMember(document, "created") != nullptr) AppendOnsets(document, "created", source, edited_s);
  return edited_s;
}

std::map<std::string, double> ParseSeekOffsets(std::string_view text, std::string_view source) {
  const Json document = ParseJson(text, source);
  if (!document.is_object()) throw InputError(fmt::format("{}: needs an object with a member for each track", source));
  std::map<std::string, double> offsets_s;
  for (const auto& [id, entry] : document.get_ref<const Json::object_t&>()) {
    if (const Json* offset = FindMember(entry, "seekOffset")) {
      offsets_s[id] = SecondsFrom(*offset, source, fmt::format("seekOffset of '{}'", Printable(id)));
    }
  }
  return offsets_s;
}

}  // namespace tactus
