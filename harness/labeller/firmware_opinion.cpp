#include "harness/labeller/firmware_opinion.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

#include "firmware/boards/host/microphone.h"
#include "firmware/rhythm/neural/beat_grid.h"
#include "firmware/rhythm/neural/neural_activation.h"
#include "harness/audio/resampler.h"

namespace tactus::labeller {
namespace {

namespace neural = fw::neural;

// Sound resampled to one of these, and taken to be at 16 kHz, is faster or slower.
constexpr std::array kEarRatesHz = {14250, kRateHz, 18000};
// Against the log odds of the labeller's own network, which weigh 1.
constexpr float kPhaseEvidenceWeight = 4;
constexpr float kTempoEvidenceWeight = 2;
constexpr uint8_t kEarGain = fw::kUnityMicGain - 12;  // 6 dB of headroom

template <float (*Wave)(float)>
constexpr auto kHarmonicWaves = [] {
  std::array<std::array<float, kPhases>, neural::kHarmonics> waves{};
  for (size_t h = 0; h < waves.size(); ++h)
    waves[h] = fw::Tabulate<kPhases>([&](float phase) { return Wave(static_cast<float>(h + 1) * phase / kPhases); });
  return waves;
}();

}  // namespace

class FirmwareOpinion::Ear {
 public:
  explicit Ear(int rate_hz)
      : resampler_(kRateHz, rate_hz), speed_(static_cast<float>(kRateHz) / static_cast<float>(rate_hz)) {
    front_end_.microphone().gain_control().Lock(fw::kUnityMicGain);
    for (size_t tempo = 0; tempo < kTempos; ++tempo) {
      constexpr float kLastKnot = neural::kTempoKnots - 1;
      const float bpm = kSlowestBpm * std::exp2(static_cast<float>(tempo) / kTemposPerOctave) * speed_;
      knots_[tempo] = std::clamp(neural::GridTempo(bpm) * kLastKnot / neural::kTempos, 0.0F, kLastKnot);
    }
  }

  void Add(std::span<const float> samples) {
    resampler_.Push(samples, waiting_);
    std::span<const float> unheard = waiting_;
    for (; unheard.size() >= fw::kFrameSamples; unheard = unheard.subspan(fw::kFrameSamples)) {
      std::array<int16_t, fw::kFrameSamples> frame;
      fw::DigitizeSound(unheard.first(frame.size()), kEarGain, frame);
      front_end_.Process(settings_, frame);
      if (const neural::Verdict* verdict = network_.Update(front_end_).verdict) verdicts_.push_back(*verdict);
    }
    waiting_.erase(waiting_.begin(), waiting_.end() - std::ssize(unheard));
  }

  void AddTo(std::span<Belief> opinion, neural::Opinion neural::Verdict::* part, float phase_weight,
             float tempo_weight) const {
    if (verdicts_.size() < 2) return;
    for (size_t row = 0; row < opinion.size(); ++row) {
      // A verdict is of the end of its step.
      const double place = std::clamp(static_cast<double>(row) / kRowsPerSecond / speed_ / neural::kStepSeconds - 1,
                                      0.0, static_cast<double>(verdicts_.size() - 1));
      const size_t step = std::min(static_cast<size_t>(place), verdicts_.size() - 2);
      const neural::Opinion &before = verdicts_[step].*part, &after = verdicts_[step + 1].*part;
      const auto later = static_cast<float>(place - static_cast<double>(step));
      for (size_t h = 0; h < neural::kHarmonics; ++h) {
        const float cosine = phase_weight * fw::Lerp(before.cosines[h], after.cosines[h], later);
        const float sine = phase_weight * fw::Lerp(before.sines[h], after.sines[h], later);
        for (size_t phase = 0; phase < kPhases; ++phase) {
          opinion[row].phase[phase] +=
              cosine * kHarmonicWaves<fw::CosTurns>[h][phase] + sine * kHarmonicWaves<fw::SinTurns>[h][phase];
        }
      }
      for (size_t tempo = 0; tempo < kTempos; ++tempo)
        opinion[row].tempo[tempo] += tempo_weight * ValueBetween((later < 0.5F ? before : after).tempos, knots_[tempo]);
    }
  }

 private:
  Resampler resampler_;
  float speed_;
  std::array<float, kTempos> knots_{};  // where each of the labeller's tempos lies among the firmware's
  std::vector<float> waiting_;
  fw::Settings settings_;
  fw::FrontEnd front_end_;
  fw::NeuralActivation network_;
  std::vector<neural::Verdict> verdicts_;
};

FirmwareOpinion::FirmwareOpinion() {
  ears_.reserve(kEarRatesHz.size());
  for (const int rate_hz : kEarRatesHz) ears_.push_back(std::make_unique<Ear>(rate_hz));
}

FirmwareOpinion::~FirmwareOpinion() = default;

void FirmwareOpinion::Add(std::span<const float> samples) {
  for (const auto& ear : ears_) ear->Add(samples);
}

void FirmwareOpinion::AddEvidence(std::span<Belief> opinion) const {
  constexpr float kShare = 1.0F / kEarRatesHz.size();
  for (const auto& ear : ears_)
    ear->AddTo(opinion, &neural::Verdict::evidence, kShare * kPhaseEvidenceWeight, kShare * kTempoEvidenceWeight);
}

void FirmwareOpinion::AddBelief(std::span<Belief> opinion) const {
  constexpr float kShare = 1.0F / kEarRatesHz.size();
  for (const auto& ear : ears_) ear->AddTo(opinion, &neural::Verdict::belief, kShare, kShare);
}

}  // namespace tactus::labeller
