#include "harness/device/reports.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "harness/base/errors.h"
#include "harness/base/json.h"
#include "harness/base/text.h"
#include "harness/device/blinky/blinky_dialect.h"
#include "harness/device/console.h"
#include "harness/device/device_error.h"

namespace tactus {
namespace {

// v22 prints floats that are not finite as bare words.
std::string WithNullForNonNumbers(std::string_view text) {
  std::string repaired(text);
  for (const std::string_view word : {"\":nan", "\":-nan", "\":inf", "\":-inf", "\":ovf"}) {
    for (size_t at = repaired.find(word); at != std::string::npos; at = repaired.find(word, at)) {
      repaired.replace(at, word.size(), "\":null");
    }
  }
  return repaired;
}

// The object that has this key: the one that begins with it, whatever debris comes before, or else the whole line.
// Null when the line has no such key. Throws InputError for bad JSON.
Json ParseReplyWith(std::string_view line, std::string_view key) {
  const std::string quoted = fmt::format(R"("{}":)", key);
  size_t start = line.rfind("{" + quoted);
  if (start == std::string_view::npos && line.find(quoted) != std::string_view::npos) start = line.find('{');
  if (start == std::string_view::npos) return nullptr;
  return ParseJson(WithNullForNonNumbers(line.substr(start)), "the line");
}

const Json& ReplyMember(const Json& object, const char* key) {
  static const Json kAbsent;
  const auto found = object.find(key);
  return found != object.end() ? *found : kAbsent;
}

std::string ReplyText(const Json& object, const char* key) {
  const Json& value = ReplyMember(object, key);
  return value.is_string() ? Printable(value.get_ref<const std::string&>()) : "";
}

// A value as it would be typed, whether the device sent it as text, as a number or as true or false.
std::string ReplyWord(const Json& value) {
  return value.is_string() ? Printable(value.get_ref<const std::string&>()) : DumpJson(value);
}

// An array, or text with commas.
std::vector<std::string> ReplyList(const Json& object, const char* key) {
  const Json& list = ReplyMember(object, key);
  if (!list.is_array()) return Split(ReplyText(object, key), ',');
  std::vector<std::string> words;
  words.reserve(list.size());
  for (const Json& item : list) words.push_back(ReplyWord(item));
  return words;
}

template <typename T>
std::optional<T> ReplyCount(const Json& object, const char* key) {
  const Json& value = ReplyMember(object, key);
  return value.is_number_unsigned() ? std::optional(static_cast<T>(value.get<uint64_t>())) : std::nullopt;
}

double ReplyLimit(const Json& object, const char* key) {
  constexpr double kWidestLimit = 1e9;
  const Json& value = ReplyMember(object, key);
  return value.is_number() ? std::clamp(value.get<double>(), -kWidestLimit, kWidestLimit) : 0;
}

SettingInfo::Type SettingTypeNamed(std::string_view name) {
  if (name == "float") return SettingInfo::Type::kFloat;
  if (name == "bool") return SettingInfo::Type::kBool;
  return name == "choice" ? SettingInfo::Type::kChoice : SettingInfo::Type::kInteger;
}

// Throws InputError when the entry contradicts itself.
SettingInfo ReadSettingEntry(const Json& entry) {
  SettingInfo setting;
  setting.name = ReplyText(entry, "name");
  setting.type = SettingTypeNamed(ReplyText(entry, "type"));
  setting.min = ReplyLimit(entry, "min");
  setting.max = ReplyLimit(entry, "max");
  setting.choices = ReplyList(entry, "choices");
  if (setting.name.empty()) throw InputError("a setting has no name");
  if (setting.min > setting.max) throw InputError(fmt::format("the min of {} is above its max", setting.name));
  if (setting.type == SettingInfo::Type::kChoice && setting.choices.empty()) {
    throw InputError(fmt::format("{} is a choice, but has no choices", setting.name));
  }
  setting.unit = ReplyText(entry, "unit");
  setting.help = ReplyText(entry, "desc");
  setting.category = ReplyText(entry, "cat");
  setting.trackers = ReplyList(entry, "trackers");
  setting.needs = ReplyText(entry, "needs");
  setting.affects_hearing = ReplyMember(entry, "light") != true;
  if (entry.contains("default")) setting.default_value = CanonicalValue(setting, ReplyWord(entry.at("default")));
  for (const std::string& value : ReplyList(entry, "sweep")) {
    setting.sweep_values.push_back(CanonicalValue(setting, value));
  }
  return setting;
}

std::string ReadSettingValue(const SettingInfo& setting, const Json& value) {
  if (value.is_boolean()) return value == true ? "on" : "off";
  if (value.is_string()) return Printable(value.get_ref<const std::string&>());
  if (!value.is_number()) return "nan";
  if (setting.type == SettingInfo::Type::kBool) return value != 0 ? "on" : "off";
  return fmt::format("{:.{}f}", value.get<double>(), setting.type == SettingInfo::Type::kFloat ? 4 : 0);
}

std::optional<DeviceStatus> ReadStatusReply(std::string_view line) {
  const Json reply = ParseReplyWith(line, "version");
  const Json& device = ReplyMember(reply, "device");
  DeviceStatus status;
  status.dialect = ReplyText(reply, "dialect");
  if (status.dialect.empty() && !device.is_object()) {
    if (reply.is_null()) return std::nullopt;
    throw InputError(R"(it has no "dialect")");
  }
  if (status.dialect.empty()) status.dialect = BlinkyDialect::kName;  // the one that is older than the key
  status.build =
      ReplyWord(ReplyMember(reply, reply.contains("build") && reply.contains("dialect") ? "build" : "version"));
  status.name = ReplyText(device.is_object() ? device : reply, "name");
  status.configured = ReplyMember(device, "configured") == true;
  status.serial_number = ReplyText(reply, "sn");
  // Later Blinky builds have it in their version: b202-7efb29a8-dirty.
  const std::string commit = reply.contains("commit")                 ? ReplyText(reply, "commit")
                             : status.dialect == BlinkyDialect::kName ? status.build.substr(status.build.find('-') + 1)
                                                                      : "";
  status.commit = Commit::Parse(commit, ReplyCount<uint32_t>(reply, "commitTime").value_or(0));
  status.settings_version = ReplyCount<int>(reply, "settingsVersion");
  status.simulated = ReplyMember(reply, "simulated") == true;
  status.gain_lock = ReplyCount<int>(reply, "gainLock");
  status.uptime_ms = ReplyCount<uint32_t>(reply, "millis");
  status.overruns = ReplyCount<uint32_t>(reply, "audioOverruns");
  status.lines_dropped = ReplyCount<uint32_t>(reply, "linesDropped");
  status.captures_audio = ReplyMember(reply, "capture") == true;
  status.loads_models = ReplyMember(reply, "model").is_string();
  status.clock_hz = ReplyCount<uint32_t>(reply, "clockHz");
  status.offers = ReplyList(reply, "can");
  return status;
}

std::optional<SettingsReport> ReadSettingsReply(std::string_view line) {
  const Json reply = ParseReplyWith(line, "settings");
  const Json& entries = ReplyMember(reply, "settings");
  if (!entries.is_array()) return std::nullopt;
  SettingsReport report;
  for (const Json& entry : entries) {
    SettingInfo setting = ReadSettingEntry(entry);
    const bool is_new =
        report.values.try_emplace(setting.name, ReadSettingValue(setting, ReplyMember(entry, "value"))).second;
    if (is_new) report.table.push_back(std::move(setting));
  }
  return report;
}

template <typename Reply>
using ReplyReader = std::optional<Reply> (*)(std::string_view);

template <typename Reply>
std::optional<Reply> TryToRead(ReplyReader<Reply> read, std::string_view line, std::string& complaint) {
  try {
    return read(line);
  } catch (const InputError& error) {
    complaint = error.what();
    return std::nullopt;
  }
}

// A reply that was damaged on its way is asked for again; one that is wrong every time is the firmware's fault.
template <typename Reply>
Reply AskFor(Console& console, std::string_view command, ReplyReader<Reply> read) {
  std::optional<Reply> reply;
  std::string complaint;
  try {
    console.Ask(command, [&](std::string_view line) { return (reply = TryToRead(read, line, complaint)).has_value(); });
  } catch (const DeviceError&) {
    if (complaint.empty()) throw;
  }
  if (!reply) throw DeviceError(fmt::format("its answer to '{}' cannot be read: {}", command, complaint));
  return std::move(*reply);
}

}  // namespace

std::optional<DeviceStatus> ParseStatusReply(std::string_view line) {
  std::string complaint;
  return TryToRead(ReadStatusReply, line, complaint);
}

std::optional<SettingsReport> ParseSettingsReply(std::string_view line) {
  std::string complaint;
  return TryToRead(ReadSettingsReply, line, complaint);
}

DeviceStatus AskStatus(Console& console) { return AskFor(console, "json info", ReadStatusReply); }

SettingsReport AskSettings(Console& console) { return AskFor(console, "json settings", ReadSettingsReply); }

}  // namespace tactus
