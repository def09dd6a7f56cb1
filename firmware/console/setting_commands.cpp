#include <algorithm>
#include <array>

#include "firmware/base/fixed_text.h"
#include "firmware/console/command.h"
#include "firmware/console/setting_text.h"
#include "firmware/console/subsystems.h"

namespace tactus::fw {
namespace {

// Every setting is in the empty category.
bool IsInCategory(const SettingSpec& spec, std::string_view category) {
  return category.empty() || EqualsIgnoringCase(spec.category, category);
}

size_t FirstInCategory(std::string_view category) {
  size_t index = 0;
  while (index < kSettingTable.size() && !IsInCategory(kSettingTable[index], category)) ++index;
  return index;
}

// Also by the second names that v22 has for a few settings.
std::optional<size_t> FindTypedSetting(std::string_view name) {
  constexpr std::array<std::array<std::string_view, 2>, 4> kAliases = {{{"adaptbandweight", "adaptivebandweight"},
                                                                        {"ensemble_cooldown", "enscooldown"},
                                                                        {"ensemble_minconf", "ensminconf"},
                                                                        {"ensemble_minlevel", "ensminlevel"}}};
  for (const auto& [alias, own_name] : kAliases) {
    if (EqualsIgnoringCase(name, alias)) return FindSetting(own_name);
  }
  return FindSetting(name);
}

// Removes a setting's name from `text`. v22's `detector_weight hfc` is our hfc_weight.
FixedText<64> TakeSettingName(std::string_view& text) {
  constexpr std::string_view kDetector = "detector";
  std::string_view word = TakeWord(text);
  if (!word.starts_with("detector_") || text.find(' ') == std::string_view::npos) return FixedText<64>(word);
  word.remove_prefix(kDetector.size());
  FixedText<64> name(TakeWord(text));
  name.Text(word);
  return name;
}

Reply AnswerWithSetting(const Request& request, size_t index) {
  WriteSettingLine(request.out, kSettingTable[index], request.device.settings.At(index));
  return Reply::kDone;
}

Reply RefuseOutOfRange(const Request& request, const SettingSpec& spec) {
  request.out.Text("ERROR: Valid range of ").Text(spec.name).Text(" is ");
  if (spec.type == SettingType::kChoice) return Answer(request, spec.choices);
  WriteValueAsText(request.out, spec, spec.min);
  WriteValueAsText(request.out.Text(" to "), spec, spec.max);
  return Answer(request, "");
}

Reply GetSetting(const Request& request) {
  if (request.arguments.empty()) return Answer(request, "Usage: get <name>");
  const std::optional<size_t> index = FindTypedSetting(request.arguments);
  return index ? AnswerWithSetting(request, *index) : AnswerQuoting(request, "Unknown setting: ", request.arguments);
}

Reply SetSetting(const Request& request) {
  std::string_view text = request.arguments;
  const FixedText name = TakeSettingName(text);
  if (text.empty()) return Answer(request, "Usage: set <name> <value>");
  const std::optional<size_t> index = FindTypedSetting(name.view());
  if (!index) return AnswerQuoting(request, "Unknown setting: ", name.view());
  const SettingSpec& spec = kSettingTable[*index];
  const std::optional<float> value = spec.Parse(text);
  if (!value && spec.type != SettingType::kChoice) return AnswerQuoting(request, "Invalid value: ", text);
  if (!value || *value < spec.min || *value > spec.max) return RefuseOutOfRange(request, spec);
  request.device.settings.SetAt(*index, RoundToShownDecimals(*value));
  return AnswerWithSetting(request, *index);
}

Reply RestoreDefaults(const Request& request) {
  request.device.settings.RestoreDefaults();
  request.device.UseModel({});
  return Answer(request, "OK");
}

Reply ListSettingsAsJson(const Request& request) {
  const size_t index = request.piece;
  if (index == 0) request.out.Text("{\"settings\":[");
  if (index == kSettingTable.size()) return Answer(request, "]}");
  if (IsInCategory(kSettingTable[index], request.arguments)) {
    if (index != FirstInCategory(request.arguments)) request.out.Text(",");
    WriteSettingEntry(request.out, index, request.device.settings.At(index));
  }
  return Reply::kMore;
}

Reply ListCategory(const Request& request) {
  const size_t index = request.piece;
  const std::string_view category = request.arguments;
  if (index == 0) request.out.Text("=== ").Text(category.empty() ? "ALL" : category).Text(" SETTINGS ===").EndLine();
  if (index == kSettingTable.size()) return Reply::kDone;
  if (IsInCategory(kSettingTable[index], category)) AnswerWithSetting(request, index);
  return Reply::kMore;
}

// A word may name both a topic of the listener and a category; then both are shown.
Reply ShowAnything(const Request& request) {
  const std::string_view word = request.arguments;
  const bool was_topic = request.piece == 0 && request.device.listener.Show(word, request.out);
  if (FirstInCategory(word) != kSettingTable.size()) return ListCategory(request);
  if (was_topic) return Reply::kDone;
  if (const std::optional<size_t> index = FindTypedSetting(word)) return AnswerWithSetting(request, *index);
  return AnswerQuoting(request, "No settings in category: ", word);
}

Reply ShowMusic(const Request& request) { return ShowAnything({request.device, "beat", request.piece, request.out}); }

Reply ListCategories(const Request& request) {
  const size_t index = request.piece;
  if (index == 0) request.out.Text("=== CATEGORIES ===").EndLine();
  if (index == kSettingTable.size()) return Answer(request, "Use 'show <category>' to see settings in a category");
  const std::string_view category = kSettingTable[index].category;
  if (index == FirstInCategory(category)) {
    const auto count = std::ranges::count_if(kSettingTable, [&](auto& spec) { return IsInCategory(spec, category); });
    request.out.Text("  ").Text(category).Text(" (").Whole(count).Text(" settings)").EndLine();
  }
  return Reply::kMore;
}

constexpr auto kSettingCommands = std::to_array<ConsoleCommand>({
    {"get", "NAME", "read a setting", GetSetting},
    {"set", "NAME VALUE", "change a setting at once; flash is not written", SetSetting},
    {"defaults", "", "give every setting, and the model, its default; flash is not written", RestoreDefaults},
    {"categories", "", "list the categories of settings", ListCategories},
    {"show", "[CATEGORY|NAME|TOPIC]", "settings, or a topic such as beat", ShowAnything},
    {"music", "", "", ShowMusic},
    {"list", "", "", ListCategory},
    {"json settings", "[CATEGORY]", "settings with their ranges and help", ListSettingsAsJson},
});

}  // namespace

std::span<const ConsoleCommand> SettingCommands() { return kSettingCommands; }

}  // namespace tactus::fw
