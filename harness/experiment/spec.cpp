#include "harness/experiment/spec.h"

#include <fmt/core.h>

#include <filesystem>
#include <type_traits>
#include <utility>

#include "harness/base/errors.h"
#include "harness/base/json.h"
#include "harness/base/text.h"
#include "harness/device/link/virtual_port.h"
#include "harness/simulation/room/room_kind.h"

namespace tactus {
namespace {

template <typename Spec, typename Visitor>
void ForEachSpecKey(Spec& spec, Visitor visit) {
  visit("kind", spec.kind);
  visit("ports", spec.rig.ports);
  visit("seed", spec.rig.seed);
  visit("room", spec.rig.room);
  visit("noise", spec.rig.noise);
  visit("noise_level", spec.rig.noise_level_db);
  visit("sim_fault", spec.rig.sim_faults);
  visit("audio_device", spec.rig.audio_device);
  visit("volume", spec.rig.volume);
  visit("gain", spec.rig.gain);
  visit("as_found", spec.rig.as_found);
  visit("allow_flash_writes", spec.rig.allow_flash_writes);
  visit("music", spec.library.music_dir);
  visit("labels", spec.library.labels_dir);
  visit("patterns", spec.library.track_ids);
  visit("start", spec.library.start_s);
  visit("duration", spec.library.duration_s);
  visit("sample", spec.library.sample);
  visit("skip_bad", spec.library.skip_bad);
  visit("repeats", spec.repeats);
  visit("set", spec.set);
  visit("objective", spec.objective);
  visit("replay", spec.replay);
  visit("params", spec.params);
  visit("modes", spec.modes);
  visit("values", spec.values);
  visit("race", spec.race);
  visit("grid", spec.grid);
  visit("a", spec.a);
  visit("b", spec.b);
  visit("budget", spec.budget);
  visit("screen", spec.screen);
  visit("difference", spec.difference);
}

// The library's own conversions would turn 2.5 repeats into 2, and -1 into a huge seed.
template <typename T>
void ReadSpecValue(const std::string& key, const Json& value, T& target) {
  const auto require = [&](bool holds, std::string_view what) {
    if (!holds) throw InputError(fmt::format("'{}' must be {}", key, what));
  };
  if constexpr (std::is_same_v<T, bool>) {
    require(value.is_boolean(), "true or false");
  } else if constexpr (std::is_integral_v<T>) {
    require(value.is_number_unsigned() ? std::in_range<T>(value.get<uint64_t>())
                                       : value.is_number_integer() && std::in_range<T>(value.get<int64_t>()),
            "a whole number in its range");
  } else if constexpr (std::is_floating_point_v<T>) {
    require(value.is_number(), "a number");
  } else {
    require(value.is_string(), "text");
  }
  value.get_to(target);
}

void ReadSpecValue(const std::string& key, const Json& value, Kind& target) {
  std::string name;
  ReadSpecValue(key, value, name);
  target = FindKind(name);
}

template <typename T>
void ReadSpecValue(const std::string& key, const Json& value, std::optional<T>& target) {
  target.reset();
  if (!value.is_null()) ReadSpecValue(key, value, target.emplace());
}

void ReadSpecValue(const std::string& key, const Json& value, std::vector<std::string>& target) {
  if (!value.is_array()) throw InputError(fmt::format("'{}' must be a list", key));
  target.clear();
  for (const Json& item : value) {
    if (!item.is_primitive() || item.is_null())
      throw InputError(fmt::format("'{}' must be a list of texts or numbers", key));
    target.push_back(item.is_string() ? item.get<std::string>() : item.dump());
  }
}

}  // namespace

bool IsReplay(const ExperimentSpec& spec) { return spec.replay || NamesCapture(spec); }

bool NamesCapture(const ExperimentSpec& spec) { return spec.rig.ports.size() == 1 && IsReplayPort(spec.rig.ports[0]); }

ExperimentSpec WithResolvedPaths(ExperimentSpec spec) {
  const auto absolute = [](const std::string& path) {
    return path.empty() ? path : std::filesystem::absolute(path).string();
  };
  spec.library.music_dir = absolute(spec.library.music_dir);
  spec.library.labels_dir = absolute(spec.library.labels_dir);
  if (IsRoomFile(spec.rig.room)) spec.rig.room = absolute(spec.rig.room);
  spec.rig.noise = absolute(spec.rig.noise);
  for (std::string& port : spec.rig.ports) port = AbsolutePort(port);
  return spec;
}

void to_json(Json& json, const ExperimentSpec& spec) {
  ForEachSpecKey(spec, [&](const char* key, const auto& value) { json[key] = value; });
}

void from_json(const Json& json, ExperimentSpec& spec) {
  if (!json.is_object()) throw InputError("an experiment must be a JSON object");
  std::vector<std::string> keys;
  ForEachSpecKey(spec, [&](const char* key, auto& target) {
    keys.emplace_back(key);
    if (json.contains(key)) ReadSpecValue(keys.back(), json[key], target);
  });
  for (const auto& [key, value] : json.items()) {
    if (std::ranges::find(keys, key) == keys.end())
      throw InputError(fmt::format("unknown key '{}'.{}", key, DidYouMean(key, keys)));
  }
}

}  // namespace tactus
