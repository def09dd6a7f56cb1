#include "harness/experiment/spec.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <span>
#include <type_traits>
#include <utility>

#include "harness/base/errors.h"
#include "harness/base/json.h"
#include "harness/base/text.h"
#include "harness/device/link/virtual_port.h"
#include "harness/experiment/spec_fields.h"
#include "harness/simulation/room/room_kind.h"

namespace tactus {
namespace {

bool IsBuiltInRoom(std::string_view room) { return !IsRoomFile(room); }
bool NeedsNoEquipment(std::string_view port) { return IsSimulatedPort(port) || IsReplayPort(port); }
// Another ALSA name can write a file or start a program.
bool IsDefaultSpeaker(std::string_view name) { return name == RigOptions().audio_device; }

// The table of fields: a row for each member of a spec. See SpecField. A check takes its conditions from its baseline.
template <typename Spec, typename Visitor>
void ForEachSpecField(Spec& spec, Visitor visit) {
  using enum Kind;
  using enum SpecField::Source;
  using enum SpecField::Rigs;
  using Row = SpecField;
  visit(spec.kind, Row{"kind", "Kind", kAnyone});
  visit(spec.rig.ports, Row{"ports", "Devices", kEquipment}.BuiltIn(NeedsNoEquipment));
  visit(spec.rig.seed, Row{"seed", "Seed", kAnyone}.NotFor({kCheck}).Unset("1"));
  visit(spec.rig.room, Row{"room", "Simulated room", kFile}
                           .NotFor({kCheck})
                           .On(kVirtual)
                           .OneOf("none,studio,living,party,club")
                           .BuiltIn(IsBuiltInRoom));
  visit(spec.rig.noise, Row{"noise", "Noise", kFile}.NotFor({kCheck}).On(kVirtual).BuiltIn(IsReplayPort));
  visit(spec.rig.noise_level_db,
        Row{"noise_level", "Noise level (dB)", kAnyone}.NotFor({kCheck}).On(kVirtual).Unset("usual"));
  visit(spec.rig.sim_faults, Row{"sim_fault", "Simulated faults", kAnyone}.On(kVirtual).Help("As in 2:weak-mic."));
  visit(spec.rig.audio_device,
        Row{"audio_device", "Speaker", kEquipment}.On(kLive).OneOf("default").BuiltIn(IsDefaultSpeaker));
  visit(spec.rig.volume,
        Row{"volume", "Volume", kAnyone}.NotFor({kCheck}).On(kPlayed).Unset("the rig's").Help("From 0 to 1."));
  visit(spec.rig.gain,
        Row{"gain", "Microphone gain", kAnyone}.NotFor({kCheck}).On(kPlayed).Unset("automatic").Help("From 0 to 80."));
  visit(spec.rig.as_found, Row{"as_found", "Measure the boards as found", kAnyone}.NotFor({kCheck}).On(kLive).Help(
                               "From the values that they hold, not from their defaults."));
  visit(spec.rig.allow_flash_writes, Row{"allow_flash_writes", "Allow flash writes", kAnyone}.On(kLive).Help(
                                         "The newest Blinky builds save every value. The originals are put back."));
  visit(spec.library.music_dir, Row{"music", "Music", kFile}.On(kPlayed).Unset("generated patterns"));
  visit(spec.library.labels_dir, Row{"labels", "Labels", kFile}.NotFor({kCheck}).Unset("those of the music"));
  visit(spec.library.track_ids, Row{"patterns", "Tracks", kAnyone}.NotFor({kCheck}).Unset("all"));
  visit(spec.library.start_s, Row{"start", "Start (s)", kAnyone}.NotFor({kCheck}).On(kPlayed).Unset("automatic"));
  visit(spec.library.duration_s,
        Row{"duration", "Duration (s)", kAnyone}.NotFor({kCheck}).On(kPlayed).Unset("to the end"));
  visit(spec.library.sample,
        Row{"sample", "Clips to sample", kAnyone}.NotFor({kCheck}).On(kPlayed).Unset("every track"));
  visit(spec.library.skip_bad,
        Row{"skip_bad", "Skip tracks that cannot be read", kAnyone}.NotFor({kCheck}).On(kPlayed));
  visit(spec.repeats, Row{"repeats", "Repeats", kAnyone}.NotFor({kCheck}).On(kPlayed).Unset("automatic"));
  visit(spec.set, Row{"set", "Changes from the defaults", kAnyone});
  visit(spec.model, Row{"model", "Model", kAnyone}.Unset("the firmware's own").Help("The id of a kept one."));
  visit(spec.objective, Row{"objective", "Judge by", kAnyone}
                            .For({kMultiSweep, kCompare, kTune, kCheck})
                            .OneOf("auto,f1,onset_f1,downbeat_f1,octave_f1"));
  visit(spec.replay, Row{"replay", "Capture once, then replay", kAnyone}
                         .NotFor({kCapture, kCheck, kLearn})
                         .On(kPlayed)
                         .Help("Every value hears the same sound, for one pass through the music. It records the room, "
                               "voices included."));
  visit(spec.params, Row{"params", "Settings", kAnyone}.AskedBy({kMultiSweep, kTune}));
  visit(spec.modes,
        Row{"modes", "Whole categories", kAnyone}.AskedBy({kMultiSweep, kTune}).Help("As in bayesian, rhythm."));
  visit(spec.values, Row{"values", "Values", kAnyone}
                         .AskedBy({kMultiSweep})
                         .Unset("each setting's suggestions")
                         .Help("A list, or a range such as 0:1:0.25. The default is always included."));
  visit(
      spec.race,
      Row{"race", "Race", kAnyone}.AskedBy({kMultiSweep}).Help("Drop values that are clearly losing, to save plays."));
  visit(spec.grid,
        Row{"grid", "Grid", kAnyone}.AskedBy({kMultiSweep}).Help("Cross the settings, to see how they interact."));
  visit(spec.a, Row{"a", "A", kAnyone}.AskedBy({kCompare}).Unset("the baseline"));
  visit(spec.b, Row{"b", "B", kAnyone}.AskedBy({kCompare}).Unset("the baseline"));
  visit(spec.a_image, Row{"a_image", "Image of A", kFile}.AskedBy({kCompare}).Unset("the devices' firmware"));
  visit(spec.b_image, Row{"b_image", "Image of B", kFile}.AskedBy({kCompare}).Unset("the devices' firmware"));
  visit(spec.a_command, Row{"a_command", "Program as A", kTerminal}.AskedBy({kCompare}));
  visit(spec.b_command, Row{"b_command", "Program as B", kTerminal}.AskedBy({kCompare}));
  visit(spec.command_timeout_s,
        Row{"command_timeout", "Time limit of a program (s)", kTerminal}.AskedBy({kCompare}).Unset("automatic"));
  visit(spec.baseline, Row{"baseline", "Baseline", kAnyone}.AskedBy({kCheck}).Help(
                           "Its name, or an experiment's number. The check has its rig and music."));
  visit(spec.image, Row{"image", "Image", kFile}.AskedBy({kCheck}).Unset("the devices' firmware"));
  visit(spec.max_loss, Row{"max_loss", "Largest loss that passes", kAnyone}.AskedBy({kCheck}).Unset("0.02"));
  visit(spec.a_model, Row{"a_model", "Model of A", kAnyone}.AskedBy({kCompare}).Unset("the baseline's"));
  visit(spec.b_model, Row{"b_model", "Model of B", kAnyone}.AskedBy({kCompare}).Unset("the baseline's"));
  visit(spec.budget, Row{"budget", "Budget of plays", kAnyone}.AskedBy({kTune}).Unset("automatic"));
  visit(spec.screen, Row{"screen", "Search on", kEquipment}
                         .AskedBy({kTune})
                         .On(kPlayed)
                         .Unset("the rig itself")
                         .OneOf("sim:4")
                         .BuiltIn(IsSimulatedPort));
  visit(spec.listen_s, Row{"listen", "Only listen (s)", kAnyone}
                           .AskedBy({kCapture})
                           .Unset("play the music")
                           .Help("Plays nothing, and records the room, as a crowd to learn from."));
  visit(spec.difference, Row{"difference", "Difference to plan for", kAnyone}
                             .AskedBy({kVariation})
                             .Unset("usual")
                             .Help("In F1. The report says what it takes to show it."));
  visit(spec.steps, Row{"steps", "Steps of learning", kAnyone}.AskedBy({kLearn}).Unset("by the amount of music"));
  visit(spec.afresh,
        Row{"afresh", "Begin from nothing", kAnyone}.For({kLearn}).Help("It takes hours, and thousands of tracks."));
  visit(spec.output, Row{"output", "Model file", kTerminal}.For({kLearn}).Help(
                         "Choose none to learn from here. The database keeps the model."));
}

template <typename T>
SpecField::Type TypeOfMember(const T& /*member*/) {
  using enum SpecField::Type;
  if constexpr (requires(T optional) { optional.has_value(); }) {
    return TypeOfMember(typename T::value_type());
  } else if constexpr (std::is_arithmetic_v<T>) {
    return std::is_same_v<T, bool> ? kFlag : std::is_integral_v<T> ? kInteger : kNumber;
  } else {
    return std::is_same_v<T, std::vector<std::string>> ? kList : kText;
  }
}

// Its text, or each item of its list; nothing for other types.
template <typename T>
auto TextsInMember(T& member) {
  using Text = std::conditional_t<std::is_const_v<T>, const std::string, std::string>;
  if constexpr (std::is_same_v<T, Text>) {
    return std::span<Text>(&member, 1);
  } else if constexpr (std::is_convertible_v<T&, std::span<Text>>) {
    return std::span<Text>(member);
  } else {
    return std::span<Text>();
  }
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

bool RunsAProgram(const ExperimentSpec& spec) { return !spec.a_command.empty() || !spec.b_command.empty(); }

bool TestsOtherFirmware(const ExperimentSpec& spec) {
  return RunsAProgram(spec) || !spec.a_image.empty() || !spec.b_image.empty() || !spec.image.empty();
}

std::vector<std::string> ModelsOf(const ExperimentSpec& spec) {
  std::vector<std::string> ids;
  for (const std::string& id : {spec.model, spec.a_model, spec.b_model}) {
    if (!id.empty() && std::ranges::count(ids, id) == 0) ids.push_back(id);
  }
  return ids;
}

ExperimentSpec WithResolvedPaths(ExperimentSpec spec) {
  ForEachSpecField(spec, [](auto& member, const SpecField& field) {
    for (std::string& text : TextsInMember(member)) {
      if (field.source == SpecField::Source::kFile && !field.IsOpenToAll(text)) text = std::filesystem::absolute(text);
    }
  });
  if (!spec.output.empty()) spec.output = std::filesystem::absolute(spec.output);
  for (std::string& port : spec.rig.ports) port = AbsolutePort(port);
  return spec;
}

std::string FlagOf(const SpecField& field) {
  std::string flag = fmt::format("--{}", field.key);
  std::ranges::replace(flag, '_', '-');
  return flag;
}

std::vector<FilledField> FieldsOf(const ExperimentSpec& spec) {
  std::vector<FilledField> fields;
  ForEachSpecField(spec, [&](const auto& member, SpecField field) {
    field.type = TypeOfMember(member);
    const auto texts = TextsInMember(member);
    fields.push_back({field, {texts.begin(), texts.end()}});
  });
  return fields;
}

void to_json(Json& json, const ExperimentSpec& spec) {
  ForEachSpecField(spec, [&](const auto& member, const SpecField& field) { json[std::string(field.key)] = member; });
}

void from_json(const Json& json, ExperimentSpec& spec) {
  if (!json.is_object()) throw InputError("an experiment must be a JSON object");
  std::vector<std::string> keys;
  ForEachSpecField(spec, [&](auto& member, const SpecField& field) {
    const std::string& key = keys.emplace_back(field.key);
    if (json.contains(key)) ReadSpecValue(key, json[key], member);
  });
  for (const auto& [key, value] : json.items()) {
    if (std::ranges::find(keys, key) == keys.end())
      throw InputError(fmt::format("unknown key '{}'.{}", key, DidYouMean(key, keys)));
  }
}

}  // namespace tactus
