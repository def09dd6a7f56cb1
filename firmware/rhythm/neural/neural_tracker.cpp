#include "firmware/rhythm/neural/neural_tracker.h"

#include "firmware/base/math.h"
#include "firmware/rhythm/tempo.h"

namespace tactus::fw {
namespace {

// What each of the network's opinions weighs in a step when its setting is 1. Training assumes the first two.
constexpr float kPhaseEvidenceGain = 0.125F;
constexpr float kTempoEvidenceGain = 0.03125F;
constexpr float kPhaseBeliefGain = 0.1F;
constexpr float kTempoBeliefGain = 0.0F;
constexpr float kOnsetEvidenceGain = 0.2F;
constexpr float kOnsetHarmonicRatio = 0.8F;
constexpr float kStrongestOnset = 3;
constexpr float kFaintOnsetStrength = 1e-6F;
constexpr float kNeuralJumpChance = 3e-4F;
// A rival tempo or phase must be this much likelier to take over.
constexpr float kNeuralLoyalty = 1.3F;
// The flywheel is measured while the network is surer of a rhythm than the first, and followed below the second.
constexpr float kFlywheelTrustLogOdds = 2;
constexpr float kCoastBelowRhythmic = 0.8F;

neural::Opinion WeighOpinions(const Settings& settings, const neural::Verdict& verdict) {
  const float evidence = settings.Number("neuralevidence"), belief = settings.Number("neuralbelief");
  const auto weigh = [&](auto terms, float evidence_gain, float belief_gain) {
    auto sum = verdict.evidence.*terms;
    for (size_t i = 0; i < sum.size(); ++i)
      sum[i] = evidence * evidence_gain * sum[i] + belief * belief_gain * (verdict.belief.*terms)[i];
    return sum;
  };
  return {weigh(&neural::Opinion::cosines, kPhaseEvidenceGain, kPhaseBeliefGain),
          weigh(&neural::Opinion::sines, kPhaseEvidenceGain, kPhaseBeliefGain),
          weigh(&neural::Opinion::tempos, kTempoEvidenceGain, kTempoBeliefGain)};
}

// The network learnt from rendered music, and trusts its patterns too far on records. That strong onsets tend to be
// beats is weaker evidence, but holds everywhere.
void AddOnsetEvidence(const TrackerInput& input, float period_frames, neural::Opinion& opinion) {
  const OnsetHistory& onsets = input.onsets;
  float weight = kOnsetEvidenceGain * input.settings.Number("neuralflux") *
                 Min(onsets.centred()[0] / (onsets.mean() + kFaintOnsetStrength), kStrongestOnset);
  const float phase = onsets.delay_frames() / period_frames;
  for (size_t h = 0; h < neural::kHarmonics; ++h, weight *= kOnsetHarmonicRatio) {
    opinion.cosines[h] += weight * CosTurns(static_cast<float>(h + 1) * phase);
    opinion.sines[h] += weight * SinTurns(static_cast<float>(h + 1) * phase);
  }
}

neural::FilterModel FilterModelFrom(const Settings& settings, const OnsetPeriodicity& periodicity) {
  constexpr float kRuledOut = -12;
  static constexpr auto kPeriods = Tabulate<neural::kTempos>([](float t) { return BpmToFrames(neural::GridBpm(t)); });
  const TempoRange range(settings);
  const float slowest = neural::GridTempo(range.slowest_bpm) - 1, fastest = neural::GridTempo(range.fastest_bpm) + 1;
  const float preferred = neural::GridTempo(settings.Number("neuralbpm"));
  const float strength = settings.Number("neuralprior") / Square(neural::kTemposPerOctave);
  return {settings.Number("neuraldrift"), kNeuralJumpChance, Tabulate<neural::kTempos>([&](float tempo) {
            if (tempo < slowest || tempo > fastest) return kRuledOut;
            return settings.Number("neuralacf") * periodicity.MetricalSupport(kPeriods[static_cast<size_t>(tempo)]) -
                   strength * Square(tempo - preferred);
          })};
}

}  // namespace

BeatEstimate NeuralTracker::Update(const TrackerInput& input) {
  if (period_frames_ > 0) guess_.phase = Fraction(guess_.phase + 1 / period_frames_);
  flywheel_.Advance();
  periodicity_.Update(input.onsets, period_frames_);
  gate_.Hear(input.front_end.microphone().rms(), input.front_end.microphone().sample_step());
  if (input.activation.verdict != nullptr) Step(input, *input.activation.verdict);

  BeatEstimate estimate;
  estimate.period_frames = IsCoasting() ? flywheel_.period_frames() : period_frames_;
  estimate.phase = phase();
  estimate.delay_frames = 0;  // the network has learnt its own delay
  estimate.confidence = confidence_;
  estimate.periodicity = gate_.rhythmic();
  estimate.muted = !gate_.IsOpen(estimate.period_frames);
  estimate.self_gated = true;
  estimate.beat_in_bar = bar_.beat_in_bar();
  estimate.tempo_spectrum = filter_.tempo_masses();
  return estimate;
}

void NeuralTracker::Step(const TrackerInput& input, const neural::Verdict& verdict) {
  const Settings& settings = input.settings;
  if (filter_.between_strides()) filter_.Predict(FilterModelFrom(settings, periodicity_));
  neural::Opinion opinion = WeighOpinions(settings, verdict);
  if (period_frames_ > 0) AddOnsetEvidence(input, period_frames_, opinion);
  filter_.Observe(opinion);
  guess_ = filter_.Guess(guess_, kNeuralLoyalty);
  period_frames_ = BpmToFrames(neural::GridBpm(guess_.tempo));
  confidence_ = Lerp(confidence_, guess_.probability, 0.1F);
  gate_.Judge(verdict, confidence_, settings.Number("neuralthresh"), settings.Number("neuralhold"));
  if (filter_.between_strides()) EndStride(verdict);
  CountBar(IsCoasting() ? neural::BarFilter::kUsualLogOdds : verdict.after_downbeat);
}

void NeuralTracker::EndStride(const neural::Verdict& verdict) {
  if (!gate_.holding()) flywheel_ = {};
  if (verdict.rhythmic > kFlywheelTrustLogOdds)
    flywheel_.Measure(guess_.phase, period_frames_, neural::kStrideSteps * neural::kStepFrames);
}

bool NeuralTracker::IsCoasting() const { return flywheel_.steady() && gate_.rhythmic() < kCoastBelowRhythmic; }

// The network's word on a beat is taken when half of it has been heard, which is when the next becomes the nearest.
void NeuralTracker::CountBar(float after_downbeat) {
  if (phase() < 0.5F) {
    counted_ = counted_ && phase() > 0.3F;
  } else if (!counted_ && phase() < 0.85F) {
    bar_.Advance(after_downbeat);
    counted_ = true;
  }
}

}  // namespace tactus::fw
