#include "firmware/app/button_control.h"

#include <algorithm>
#include <array>

#include "firmware/light/looks.h"

namespace tactus::fw {
namespace {

constexpr uint32_t kFramesBeforeKeeping = 125;
// For the two settings, and once more. Flash that keeps nothing is not tried for ever.
constexpr int kKeepingAttempts = 3;
// Each looks about as much darker than the last.
constexpr std::array kDimmerSteps = {1.0F, 0.6F, 0.35F, 0.2F, 0.1F};

}  // namespace

void ButtonControl::Update(bool held) {
  const Button::Event event = button_.Update(held);
  if (event == Button::Event::kPress) ChooseNextLook();
  if (event == Button::Event::kHold) StepBrightness();
  if (event == Button::Event::kStuck) settings_.Set("dimmer", dimmer_before_hold_);
  if (event != Button::Event::kNone) attempts_left_ = kKeepingAttempts;
  if (!button_.is_down()) dimmer_before_hold_ = settings_.Number("dimmer");
  const bool in_use = button_.is_down() || event != Button::Event::kNone;
  frames_left_alone_ = in_use ? 0 : std::min(frames_left_alone_ + 1, kFramesBeforeKeeping);
}

bool ButtonControl::Keep() {
  if (store_.Step()) return true;
  if (frames_left_alone_ < kFramesBeforeKeeping) return false;
  const auto keep = [&](bool& unkept, SettingName setting) {
    unkept = unkept && attempts_left_ > 0 && settings_.Number(setting) != store_.saved().settings.Number(setting);
    if (!unkept) return false;
    --attempts_left_;
    store_.BeginAmendment(setting.index, settings_.Number(setting));
    return true;
  };
  return keep(look_unkept_, "generator") || keep(dimmer_unkept_, "dimmer");
}

// Backwards through the list, so that the first press on a new device brings the show.
void ButtonControl::ChooseNextLook() {
  const size_t show = Looks().size();
  auto choice = static_cast<size_t>(settings_.Whole("generator"));
  do {
    choice = choice == 0 ? show : choice - 1;
  } while (choice != show && Looks()[choice].mood == Mood::kReading);
  settings_.Set("generator", static_cast<float>(choice));
  look_unkept_ = true;
}

void ButtonControl::StepBrightness() {
  const float dimmer = settings_.Number("dimmer");
  const auto* lower = std::ranges::find_if(kDimmerSteps, [&](float step) { return step < dimmer - 0.01F; });
  settings_.Set("dimmer", lower == kDimmerSteps.end() ? kDimmerSteps.front() : *lower);
  dimmer_unkept_ = true;
}

}  // namespace tactus::fw
