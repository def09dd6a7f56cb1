// The part of DeviceClient that reads, sets and saves settings.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <iterator>

#include "harness/base/errors.h"
#include "harness/base/host_clock.h"
#include "harness/base/text.h"
#include "harness/device/device_client.h"
#include "harness/device/device_error.h"
#include "harness/device/dialect.h"

namespace tactus {
namespace {

constexpr int kClientAttempts = 3;

// For a setting whose device suggests none: every choice, or the default among values spread over the range.
std::vector<std::string> SpreadOfValues(const SettingInfo& setting) {
  if (setting.type == SettingInfo::Type::kChoice) return setting.choices;
  if (setting.type == SettingInfo::Type::kBool) return {"off", "on"};
  std::vector<double> numbers = {ParseNumber(setting.default_value).value_or(setting.min)};
  for (const double share : {0.0, 0.25, 0.5, 1.0}) numbers.push_back(std::lerp(setting.min, setting.max, share));
  std::ranges::sort(numbers);
  std::vector<std::string> values;
  for (const double number : numbers) {
    std::string value = ValueFromNumber(setting, number);
    if (values.empty() || values.back() != value) values.push_back(std::move(value));
  }
  return values;
}

std::string WithoutTrailingZeros(const std::string& printed) {
  const std::optional<double> number = ParseNumber(printed);
  return number ? fmt::format("{}", *number == 0 ? 0.0 : *number) : printed;
}

// The table's settings among those printed, in canonical text.
Configuration CanonicalValues(const SettingsTable& table, const Configuration& printed) {
  Configuration values;
  for (const SettingInfo& setting : table) {
    const auto found = printed.find(setting.name);
    if (found != printed.end()) values[setting.name] = WithoutTrailingZeros(found->second);
  }
  return values;
}

// To the last decimal that was printed.
bool HoldsValue(const Configuration& printed, const std::string& name, const std::string& wanted) {
  const auto found = printed.find(name);
  if (found == printed.end()) return false;
  const std::string& text = found->second;
  const std::optional<double> held = ParseNumber(text);
  const std::optional<double> number = ParseNumber(wanted);
  if (!held || !number) return text == wanted;
  const size_t point = text.find('.');
  const double last_digit = point == std::string::npos ? 0 : std::pow(0.1, text.size() - point - 1);
  constexpr double kFloatPrecision = 2e-7;
  return std::abs(*held - *number) <= last_digit / 2 + std::abs(*number) * kFloatPrecision;
}

}  // namespace

void DeviceClient::LearnSettings(const DeviceStatus& status) {
  SettingsReport report = AskSettings(console_);
  info_.settings = std::move(report.table);
  info_.found = std::move(report.values);
  dialect_->Describe(console_, status, info_);
  info_.found = CanonicalValues(info_.settings, info_.found);
  believed_ = info_.found;
  if (info_.capabilities.loads_models) {
    const HeldModels models = ReadModels();
    info_.found_model = models.in_use;
    info_.default_model = models.own;
  }
  for (SettingInfo& setting : info_.settings) {
    if (setting.default_value.empty()) {
      const std::string& found = info_.found[setting.name];
      setting.default_is_known = false;
      setting.default_value = found == "nan" ? ValueFromNumber(setting, setting.min) : found;
    }
    if (setting.sweep_values.empty()) setting.sweep_values = SpreadOfValues(setting);
  }
}

Configuration DeviceClient::ReadSettings() {
  for (int attempt = 0; attempt < kClientAttempts; ++attempt) {
    Configuration values = CanonicalValues(info_.settings, dialect_->ReadPrintedValues(console_, info_));
    if (values.size() == info_.settings.size()) return values;
  }
  throw DeviceError("the device no longer reports all of its settings");
}

void DeviceClient::Apply(const Configuration& wanted, FlashWrites flash_writes) {
  Configuration pending = wanted;
  std::erase_if(pending, [&](const auto& entry) { return believed_[entry.first] == entry.second; });
  CheckFlashWrites(pending, flash_writes);
  for (int attempt = 1;; ++attempt) {
    const std::vector<std::string> replies = SendValues(pending, flash_writes);
    const Configuration printed = dialect_->ReadPrintedValues(console_, info_);
    pending = wanted;
    std::erase_if(pending, [&](const auto& entry) { return HoldsValue(printed, entry.first, entry.second); });
    if (pending.empty()) break;
    if (attempt < kClientAttempts) continue;
    const auto& [name, value] = *pending.begin();
    const auto error = std::ranges::find_if(replies, [](const std::string& line) { return line.starts_with("ERROR"); });
    throw SettingMismatch(fmt::format("{} was set to {} but reads back as {}{}", name, value,
                                      printed.contains(name) ? WithoutTrailingZeros(printed.at(name)) : "nothing",
                                      error != replies.end() ? " (" + Printable(*error) + ")" : ""));
  }
  for (const auto& [name, value] : wanted) believed_[name] = value;
}

void DeviceClient::Doubt(const std::set<std::string>& names) {
  for (const std::string& name : names) believed_.erase(name);
}

bool DeviceClient::SetWritesFlash(const std::string& name) const {
  return FindSetting(info_.settings, name).storage == SettingInfo::Storage::kOnSet;
}

void DeviceClient::CheckFlashWrites(const Configuration& values, FlashWrites flash_writes) const {
  const auto writer = std::ranges::find_if(values, [&](const auto& entry) { return SetWritesFlash(entry.first); });
  if (writer == values.end()) return;
  if (flash_writes == FlashWrites::kForbidden) {
    throw InputError(fmt::format("{} cannot be changed on {}, which would save it to flash", writer->first,
                                 info_.port.empty() ? "this device" : info_.port));
  }
  Configuration whole = values;
  whole.insert(believed_.begin(), believed_.end());
  if (const std::optional<std::string> reason = WhyMustNotSave(whole)) throw SettingMismatch(*reason);
}

// A write holds all that is in RAM at that moment, so the values that set one off go last.
std::vector<std::string> DeviceClient::SendValues(const Configuration& values, FlashWrites flash_writes) {
  constexpr size_t kBatch = 16;          // the replies must fit in the device's buffer
  constexpr double kWriteSeconds = 0.7;  // erasing and writing a few pages, with room to spare
  std::vector<std::string> commands;
  std::vector<std::string> writers;
  for (const auto& [name, value] : values) {
    const bool writes = SetWritesFlash(name);
    if (writes && flash_writes == FlashWrites::kForbidden) continue;
    believed_.erase(name);
    (writes ? writers : commands).push_back(dialect_->SetCommand(name, value));
  }
  commands.insert(commands.end(), writers.begin(), writers.end());
  std::vector<std::string> replies;
  for (auto first = commands.begin(); first != commands.end();) {
    const auto last = first + std::min<ptrdiff_t>(kBatch, commands.end() - first);
    std::ranges::move(console_.ExchangeFully({first, last}), std::back_inserter(replies));
    first = last;
  }
  if (!writers.empty()) flash_settled_at_s_ = HostSeconds() + info_.capabilities.autosave_delay_s + kWriteSeconds;
  return replies;
}

void DeviceClient::AwaitFlash() { console_.Idle(std::exchange(flash_settled_at_s_, 0) - HostSeconds()); }

std::optional<std::string> DeviceClient::WhyMustNotSave(const Configuration& values) const {
  if (!info_.capabilities.saves_settings) return "its firmware cannot save settings";
  return dialect_->WhyMustNotSave(values);
}

Configuration DeviceClient::Save() {
  if (const std::optional<std::string> reason = WhyMustNotSave(ReadSettings())) throw DeviceError(*reason);
  const std::vector<std::string> reply = Command("save");
  if (std::ranges::find(reply, "OK") == reply.end()) {
    throw DeviceError(fmt::format("'save' answered '{}'", Printable(Join(reply, " "))));
  }
  return CanonicalValues(info_.settings, dialect_->ReadSaved(console_, info_));
}

std::optional<Configuration> DeviceClient::ReadSaved() {
  if (!info_.capabilities.shows_flash) return std::nullopt;
  return CanonicalValues(info_.settings, dialect_->ReadSaved(console_, info_));
}

}  // namespace tactus
