#include <array>

#include "firmware/base/fixed_text.h"
#include "firmware/base/json_writer.h"
#include "firmware/console/command.h"
#include "firmware/console/subsystems.h"

namespace tactus::fw {
namespace {

// `gen` and `effect` are short ways to read and set two choices, which replies name by their titles.
struct LightChoice {
  SettingName setting;
  std::string_view confirmation;

  constexpr const SettingSpec& spec() const { return kSettingTable[setting.index]; }
  FixedText<16> Title(const Settings& settings) const {
    std::string_view name = spec().ChoiceName(settings.Number(setting));
    if (name == "hue") return FixedText<16>("HueRotation");
    const auto capital = static_cast<char>(name.front() - 'a' + 'A');
    name.remove_prefix(1);
    FixedText<16> title({&capital, 1});
    title.Text(name);
    return title;
  }

  void WriteNames(TextWriter& out, std::string_view separator) const {
    for (std::string_view rest = spec().choices; !rest.empty();) {
      out.Text(TakeUntil(rest, ','));
      if (!rest.empty()) out.Text(separator);
    }
  }
};

constexpr LightChoice kGeneratorChoice = {"generator", "OK switched to "};
constexpr LightChoice kEffectChoice = {"effect", "OK effect: "};

Reply ListLightChoices(const Request& request, const LightChoice& choice) {
  request.out.Text("Available ").Text(choice.spec().name).Text("s:").EndLine();
  const std::string_view active = choice.spec().ChoiceName(request.device.settings.Number(choice.setting));
  for (std::string_view rest = choice.spec().choices; !rest.empty();) {
    const std::string_view name = TakeUntil(rest, ',');
    request.out.Text("  ").Text(name).Text(name == active ? " (active)" : "").EndLine();
  }
  return Reply::kDone;
}

Reply MakeLightChoice(const Request& request, const LightChoice& choice, std::string_view name) {
  if (name.empty() || name == "list") return ListLightChoices(request, choice);
  if (const std::optional<float> index = choice.spec().Parse(name)) {
    request.device.settings.Set(choice.setting, *index);
    request.out.Text(choice.confirmation);
    return Answer(request, choice.Title(request.device.settings).view());
  }
  request.out.Text("Unknown ").Text(choice.spec().name);
  AnswerQuoting(request, ": ", name);
  choice.WriteNames(request.out.Text("Use: "), ", ");
  return Answer(request, "");
}

Reply ChooseGenerator(const Request& request) { return MakeLightChoice(request, kGeneratorChoice, request.arguments); }

Reply ChooseEffect(const Request& request) {
  const std::string_view name = request.arguments;
  return MakeLightChoice(request, kEffectChoice, name == "off" ? "none" : name == "huerotation" ? "hue" : name);
}

Reply DescribeLights(const Request& request) {
  const Settings& settings = request.device.settings;
  if (!request.device.configured()) return Answer(request, R"({"error":"No device config"})");
  JsonWriter json(request.out);
  json.String("generator", kGeneratorChoice.Title(settings).view())
      .String("effect", kEffectChoice.Title(settings).view());
  kGeneratorChoice.WriteNames(json.Key("generators").Text("[\""), "\",\"");
  request.out.Text("\"]");
  kEffectChoice.WriteNames(json.Key("effects").Text("[\""), "\",\"");
  request.out.Text("\"]");
  json.EndLine();
  return Reply::kDone;
}

Reply DescribeLightsAtWork(const Request& request) {
  const LightsStatus& lights = request.device.lights;
  if (!request.device.configured()) return Answer(request, R"({"error":"No device config"})");
  JsonWriter json(request.out);
  json.String("look", lights.look).Bool("mapped", lights.mapped);
  json.Whole("plannedInstructions", static_cast<int64_t>(lights.planned_instructions));
  json.Whole("framesPerPicture", static_cast<int64_t>(lights.frames_per_picture));
  json.Whole("pictures", lights.pictures).Whole("picturesLate", lights.pictures_late);
  json.Whole("bars", lights.bars).Whole("beatInBar", lights.beat_in_bar).Fixed("energy", lights.energy, 2).EndLine();
  return Reply::kDone;
}

constexpr auto kLightCommands = std::to_array<ConsoleCommand>({
    {"gen", "[NAME]", "list the generators, or choose one", ChooseGenerator},
    {"effect", "[NAME]", "list the effects, or choose one", ChooseEffect},
    {"json state", "", "the generator and the effect", DescribeLights},
    {"json lights", "", "the look that is running, and its rate of pictures", DescribeLightsAtWork},
});

}  // namespace

std::span<const ConsoleCommand> LightCommands() { return kLightCommands; }

}  // namespace tactus::fw
