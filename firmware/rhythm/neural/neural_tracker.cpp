// A recurrent network decoded online by a hidden Markov model, after Böck, Krebs and Widmer, "A multi-model approach to
// beat tracking" (2014). This network gives the model evidence on phase and tempo, where theirs gives only an
// activation.

#include "firmware/rhythm/neural/neural_tracker.h"

#include "firmware/base/math.h"
#include "firmware/rhythm/tempo.h"

namespace tactus::fw {
namespace {

// On music that it was not trained on, the network is surer than it is right.
constexpr float kTrustInEvidence = 0.65F;
// What each kind of evidence weighs in a step when its setting is 1. Training assumes the first two, with full trust.
constexpr float kPhaseEvidenceGain = 0.125F;
constexpr float kTempoEvidenceGain = 0.03125F;
constexpr float kPhaseBeliefGain = 0.03F;
constexpr float kOnsetEvidenceGain = 0.2F;
constexpr float kOnsetHarmonicRatio = 0.8F;
constexpr float kStrongestOnset = 3;
constexpr float kFaintOnsetStrength = 1e-6F;
constexpr float kNeuralJumpChance = 3e-4F;
// A rival tempo or phase must be this much likelier to take over.
constexpr float kNeuralLoyalty = 1.3F;
// The flywheel is measured while the network is surer of a rhythm than this, and followed in a lull.
constexpr float kFlywheelTrustLogOdds = 2;

neural::Opinion WeighOpinions(const Settings& settings, const neural::Verdict& verdict) {
  const float evidence = kTrustInEvidence * settings.Number("neuralevidence");
  const float belief = kPhaseBeliefGain * settings.Number("neuralbelief");
  neural::Opinion sum = verdict.evidence;
  for (size_t h = 0; h < neural::kHarmonics; ++h) {
    sum.cosines[h] = evidence * kPhaseEvidenceGain * sum.cosines[h] + belief * verdict.belief.cosines[h];
    sum.sines[h] = evidence * kPhaseEvidenceGain * sum.sines[h] + belief * verdict.belief.sines[h];
  }
  for (float& knot : sum.tempos) knot *= evidence * kTempoEvidenceGain;
  return sum;
}

// The network trusts its patterns too far on music unlike its corpus. That strong onsets tend to be beats is weaker
// evidence, but holds everywhere.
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

// The network's evidence contradicts any tempo but its own, so one well outside the range is followed all the same,
// and then halved or doubled. Those just outside are ruled out, lest the beat flicker between two octaves.
float FoldingFactor(const TempoRange& range, float bpm) {
  constexpr float kMargin = 1.12F;
  return bpm > range.fastest_bpm * kMargin ? 0.5F : bpm * kMargin < range.slowest_bpm ? 2 : 1;
}

neural::FilterModel FilterModelFrom(const Settings& settings, const OnsetPeriodicity& periodicity) {
  constexpr float kRuledOut = -12;
  static constexpr auto kPeriods = Tabulate<neural::kTempos>([](float t) { return BpmToFrames(neural::GridBpm(t)); });
  const TempoRange range(settings);
  const float preferred = neural::GridTempo(settings.Number("neuralbpm"));
  const float strength = settings.Number("neuralprior") / Square(neural::kTemposPerOctave);
  return {settings.Number("neuraldrift"), kNeuralJumpChance, Tabulate<neural::kTempos>([&](float tempo) {
            const float period = kPeriods[static_cast<size_t>(tempo)];
            const float shown_bpm = FramesToBpm(period) * FoldingFactor(range, FramesToBpm(period));
            if (Abs(range.Limit(shown_bpm) - shown_bpm) > 0.018F * shown_bpm) return kRuledOut;
            return settings.Number("neuralacf") * periodicity.MetricalSupport(period) -
                   strength * Square(tempo - preferred);
          })};
}

}  // namespace

BeatEstimate NeuralTracker::Update(const TrackerInput& input) {
  if (period_frames_ > 0) guess_.phase = Fraction(guess_.phase + 1 / period_frames_);
  flywheel_.Advance();
  periodicity_.Update(input.onsets, period_frames_);
  in_lull_ = input.in_lull;
  gate_.Hear(input.front_end.microphone().rms(), input.front_end.microphone().sample_step());
  // As early as can be, which is a frame in which the network has little to do.
  if (filter_.between_strides()) filter_.Predict(FilterModelFrom(input.settings, periodicity_));
  if (input.activation.verdict != nullptr) Step(input, *input.activation.verdict);

  BeatEstimate estimate;
  estimate.period_frames = IsCoasting() ? flywheel_.period_frames() : period_frames_;
  estimate.phase = IsCoasting() ? flywheel_.phase() : guess_.phase;
  estimate.delay_frames = 0;  // the network has learnt its own delay
  estimate.confidence = confidence_;
  estimate.periodicity = gate_.rhythmic();
  estimate.muted = !gate_.IsOpen(estimate.period_frames);
  estimate.tempo_spectrum = filter_.tempo_masses();
  if (period_frames_ > 0) FoldIntoRange(TempoRange(input.settings), estimate);
  return estimate;
}

void NeuralTracker::FoldIntoRange(const TempoRange& range, BeatEstimate& estimate) {
  const float bpm = FramesToBpm(estimate.period_frames), factor = FoldingFactor(range, bpm);
  pair_phase_ = Fraction(pair_phase_ + WrapTurns(estimate.phase - 2 * pair_phase_) / 2);
  estimate.phase = factor < 1 ? pair_phase_ : Fraction(estimate.phase * factor);
  estimate.period_frames = BpmToFrames(range.Limit(bpm * factor));
}

void NeuralTracker::Step(const TrackerInput& input, const neural::Verdict& verdict) {
  const Settings& settings = input.settings;
  neural::Opinion opinion = WeighOpinions(settings, verdict);
  if (period_frames_ > 0) AddOnsetEvidence(input, period_frames_, opinion);
  filter_.Observe(opinion);
  guess_ = filter_.Guess(guess_, kNeuralLoyalty);
  period_frames_ = BpmToFrames(neural::GridBpm(guess_.tempo));
  confidence_ = Lerp(confidence_, guess_.probability, 0.1F);
  gate_.Judge(settings, verdict, confidence_, input.front_end.repetition());
  if (filter_.between_strides()) EndStride(verdict);
}

void NeuralTracker::EndStride(const neural::Verdict& verdict) {
  if (!gate_.holding()) flywheel_ = {};
  if (verdict.rhythmic > kFlywheelTrustLogOdds && !in_lull_)
    flywheel_.Measure(guess_.phase, period_frames_, neural::kStrideSteps * neural::kStepFrames);
}

bool NeuralTracker::IsCoasting() const { return flywheel_.steady() && in_lull_; }

}  // namespace tactus::fw
