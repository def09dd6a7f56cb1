#include "harness/library/patterns/pattern.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "harness/base/errors.h"
#include "harness/base/json.h"
#include "harness/base/text.h"

namespace tactus {
namespace {

// A mistyped key would otherwise leave its default in place without a word.
void RefuseUnknownKeys(const Json& object, const std::vector<std::string>& known) {
  for (const auto& [key, value] : object.get_ref<const Json::object_t&>()) {
    if (std::ranges::count(known, key) == 0) {
      throw InputError(fmt::format("unknown key '{}'.{}", key, DidYouMean(key, known)));
    }
  }
}

template <typename T>
void ReadInRange(const Json& object, const char* key, double low, double high, T& target) {
  const double value = object.value(key, static_cast<double>(target));
  if (value < low || value > high || static_cast<T>(value) != value) {
    throw InputError(fmt::format("'{}' must be from {} to {}, not {}", key, low, high, value));
  }
  target = static_cast<T>(value);
}

void ReadScaleSteps(const Json& object, const char* key, std::vector<int>& target) {
  constexpr int kThreeOctaves = 21;
  target = object.value(key, target);
  if (target.empty() || std::ranges::min(target) < -kThreeOctaves || std::ranges::max(target) > kThreeOctaves) {
    throw InputError(fmt::format("'{0}' must list steps of the scale from -{1} to {1}", key, kThreeOctaves));
  }
}

Voice VoiceNamed(const std::string& name) {
  // In the order of Voice.
  const std::vector<std::string> names = {"kick", "snare", "clap", "tom",   "hat", "open-hat",
                                          "bass", "lead",  "stab", "organ", "pad"};
  const auto found = std::ranges::find(names, name);
  if (found == names.end()) throw InputError(fmt::format("unknown voice '{}'.{}", name, DidYouMean(name, names)));
  return static_cast<Voice>(found - names.begin());
}

PatternPart ReadPart(const std::string& name, const Json& definition) {
  RefuseUnknownKeys(definition, {"voice", "steps", "notes", "gain", "onsets"});
  PatternPart part;
  part.voice = VoiceNamed(definition.value("voice", name));
  part.steps = definition.value("steps", "");
  std::erase(part.steps, ' ');
  if (part.steps.empty() || part.steps.find_first_not_of("123456789-.") != std::string::npos) {
    throw InputError("'steps' must be made of 1 to 9, '-' and '.'");
  }
  ReadScaleSteps(definition, "notes", part.notes);
  ReadInRange(definition, "gain", 0, 4, part.gain);
  part.has_onsets = definition.value("onsets", part.has_onsets);
  return part;
}

// The tempo and metre carry on from the section before.
PatternSection ReadSection(const Json& definition, const PatternSection& before,
                           const std::map<std::string, PatternPart>& parts) {
  RefuseUnknownKeys(definition, {"bars", "beats_per_bar", "bpm", "end_bpm", "pause_beats", "gain", "beat", "play"});
  PatternSection section;
  section.beats_per_bar = before.beats_per_bar;
  section.bpm = before.end_bpm;
  ReadInRange(definition, "bars", 1, 256, section.bars);
  ReadInRange(definition, "beats_per_bar", 2, 12, section.beats_per_bar);
  ReadInRange(definition, "bpm", 30, 300, section.bpm);
  section.end_bpm = section.bpm;
  ReadInRange(definition, "end_bpm", 30, 300, section.end_bpm);
  ReadInRange(definition, "pause_beats", 0, 64, section.pause_beats);
  ReadInRange(definition, "gain", 0, 4, section.gain);
  section.has_beat = definition.value("beat", section.has_beat);
  for (const std::string& name : definition.value("play", std::vector<std::string>())) {
    if (!parts.contains(name)) throw InputError(fmt::format("there is no part '{}' to play", name));
    section.parts.push_back(parts.at(name));
  }
  return section;
}

// `place` follows the reading, for the message of any error.
Pattern ReadPattern(const Json& definition, std::string& place) {
  RefuseUnknownKeys(definition, {"about", "key", "chords", "parts", "sections"});
  Pattern pattern;
  pattern.about = definition.value("about", "");
  ReadInRange(definition, "key", 0, 11, pattern.key);
  ReadScaleSteps(definition, "chords", pattern.chords);
  std::map<std::string, PatternPart> parts;
  const Json part_definitions = definition.value("parts", Json::object());
  for (const auto& [name, part] : part_definitions.get_ref<const Json::object_t&>()) {
    place = fmt::format("part '{}'", name);
    parts[name] = ReadPart(name, part);
  }
  place = "sections";
  for (const Json& section : definition.at("sections")) {
    place = fmt::format("sections[{}]", pattern.sections.size());
    pattern.sections.push_back(
        ReadSection(section, pattern.sections.empty() ? PatternSection() : pattern.sections.back(), parts));
  }
  if (pattern.sections.empty()) throw InputError("needs at least one");
  return pattern;
}

}  // namespace

Pattern ParsePattern(std::string_view definition, std::string_view source) {
  const Json document = ParseJson(definition, source);
  std::string place = "top level";
  try {
    return ReadPattern(document, place);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}: {}", source, place, error.what()));
  } catch (const Json::exception& error) {
    const std::string_view cause = error.what();
    throw InputError(fmt::format("{}: {}: {}", source, place, cause.substr(cause.find("] ") + 2)));
  }
}

}  // namespace tactus
