#include "firmware/rhythm/bayes/bayes_tracker.h"

#include "firmware/rhythm/comb_bank.h"

namespace tactus::fw {

BeatEstimate BayesTracker::Update(const TrackerInput& input) {
  const Settings& settings = input.settings;
  autocorrelation_.Update(input.onsets.centred().values(), 5);
  ms_since_tempo_ += 1000 * kFrameSeconds;
  if (ms_since_tempo_ >= settings.Number("autocorrperiod")) UpdateTempo(settings);
  cbss_.Update(input.onsets.strength()[0], BpmToFrames(bpm_),
               {settings.Number("cbssalpha"), settings.Number("cbsstight")});

  BeatEstimate estimate;
  estimate.period_frames = BpmToFrames(bpm_);
  estimate.phase = cbss_.phase();
  estimate.periodicity = periodicity_;
  estimate.confidence = Ramp(periodicity_, 0.05F, 0.4F);
  estimate.muted = cbss_.contrast() < settings.Number("cbssthresh");
  estimate.tempo_spectrum = posterior_;
  return estimate;
}

void BayesTracker::UpdateTempo(const Settings& settings) {
  ms_since_tempo_ = 0;
  const TempoRange range(settings);
  size_t best = range.first_bin();
  for (size_t bin = range.first_bin(); bin <= range.last_bin(); ++bin) {
    const float period = kBinPeriodFrames[bin];
    const float evidence = settings.Number("bayesacf") * autocorrelation_.At(period) +
                           settings.Number("bayescomb") * CombResonance(autocorrelation_, period, 0.92F);
    posterior_[bin] = Clamp01(evidence * TempoPrior(kBinBpm[bin], 128, 70));
    if (posterior_[bin] > posterior_[best]) best = bin;
  }
  bpm_ = range.Limit(
      BinToBpm(static_cast<float>(best) + PeakOffset(posterior_[best - 1], posterior_[best], posterior_[best + 1])));
  periodicity_ = posterior_[best];
}

}  // namespace tactus::fw
