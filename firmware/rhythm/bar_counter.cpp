#include "firmware/rhythm/bar_counter.h"

#include <algorithm>

#include "firmware/rhythm/neural/verdict.h"

namespace tactus::fw {

void BarCounter::Listen(const FrontEnd& front_end, const Activation& activation, float phase) {
  network_running_ = !activation.features.empty();
  if (activation.verdict != nullptr) after_downbeat_ = activation.verdict->after_downbeat;
  if (network_running_) summary_.Listen(activation.features, activation.notes, after_downbeat_, phase);
  clues_.Listen(front_end, phase);
}

uint8_t BarCounter::OnBeat(const Settings& settings, neural::Model model) {
  constexpr int kBeatsBeforeCounting = 6;
  const auto choice = static_cast<MeterChoice>(settings.Whole("meter"));
  const uint8_t by_rule = clues_.OnBeat(choice);
  const uint8_t place = network_running_ ? AskNetwork(model, choice) : by_rule;
  beats_heard_ = std::min(beats_heard_ + 1, kBeatsBeforeCounting);
  return beats_heard_ < kBeatsBeforeCounting ? 0 : place;
}

// Its earlier answers are counted on and added, so that the count does not jump between two near rivals. The clues have
// a say too, because they hold for music unlike any that it was trained on.
uint8_t BarCounter::AskNetwork(neural::Model model, MeterChoice choice) {
  constexpr float kEarlierShare = 0.6F;
  constexpr float kClueWeight = 4;
  constexpr std::array<size_t, neural::kBarPlaces> kPlaceBefore = {3, 0, 1, 2, 6, 4, 5};
  const auto log_odds = network_.Update(model, summary_.Finish());
  const auto earlier = scores_;
  for (size_t place = 0; place < scores_.size(); ++place)
    scores_[place] = log_odds[place] + kClueWeight * clues_.Support(place < 4 ? 4 : 3, place % 4) +
                     kEarlierShare * earlier[kPlaceBefore[place]];
  const std::span<const float> all = scores_;
  const auto allowed = choice == MeterChoice::kFour ? all.first(4) : choice == MeterChoice::kThree ? all.last(3) : all;
  const auto best = std::ranges::max_element(allowed);
  margin_ = 99;
  for (auto rival = allowed.begin(); rival != allowed.end(); ++rival) {
    if (rival != best) margin_ = Min(margin_, *best - *rival);
  }
  return static_cast<uint8_t>((best - allowed.begin()) % 4 + 1);
}

}  // namespace tactus::fw
