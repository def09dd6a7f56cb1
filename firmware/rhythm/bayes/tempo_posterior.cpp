#include "firmware/rhythm/bayes/tempo_posterior.h"

#include <algorithm>

namespace tactus::fw {
namespace {

// The chance, at each estimate, of a new piece at any tempo. It is what lets the belief leave a tempo that has gone.
constexpr float kChanceOfLeap = 0.02F;
// Another metrical level must fit this much better to take over.
constexpr float kLevelHysteresis = 1.1F;
// Half, two thirds and three quarters of a tempo, and their inverses, in bins.
constexpr std::array kRelatedTempoSteps = {-48, -28, -20, 20, 28, 48};
static_assert(kTempoBinsPerOctave == 48);

float PriorOfBin(const Settings& settings, size_t bin) {
  // The prior is applied anew at every estimate, so each helping of it is wider than `priorwidth`.
  constexpr float kWidening = 1.8F;
  return TempoPrior(kBinBpm[bin], settings.Number("bayesprior"), kWidening * settings.Number("priorwidth"));
}

// Music repeats at half and double its tempo, and nearly as well at other simple ratios, so the belief can settle on
// any of them. Among those, the one that people would tap is the one that evidence and prior favour together.
size_t PreferredLevel(const Settings& settings, const TempoCurve& likelihood, size_t bin) {
  size_t best = bin;
  float best_salience = kLevelHysteresis * likelihood[bin] * PriorOfBin(settings, bin);
  for (const int step : kRelatedTempoSteps) {
    for (int slip = -1; slip <= 1; ++slip) {
      const size_t rival = bin + static_cast<size_t>(step + slip);
      if (rival >= kTempoBins) continue;
      const float salience = likelihood[rival] * PriorOfBin(settings, rival);
      if (salience <= best_salience) continue;
      best = rival;
      best_salience = salience;
    }
  }
  return best;
}

}  // namespace

float TempoPosterior::Update(const Settings& settings, const TempoCurve& likelihood) {
  Drift(settings.Number("bayeslambda"));
  const TempoRange range(settings);
  const size_t first = range.first_bin();
  const size_t last = range.last_bin();
  const float prior_weight = settings.Number("bayespriorw");
  size_t best = first;
  for (size_t bin = first; bin <= last; ++bin) {
    const float prior = PriorOfBin(settings, bin);
    belief_[bin] = (belief_[bin] + kChanceOfLeap * prior) * likelihood[bin];
    if (prior_weight > 0) belief_[bin] *= Pow(prior, prior_weight);
    if (belief_[bin] > belief_[best]) best = bin;
  }
  const float scale = 1 / (belief_[best] + 1e-30F);
  for (size_t bin = 0; bin < kTempoBins; ++bin)
    belief_[bin] = bin < first || bin > last ? 0 : FlushTiny(belief_[bin] * scale);

  const float offset = PeakOffset(belief_[best - 1], belief_[best], belief_[best + 1]);
  const size_t preferred = PreferredLevel(settings, likelihood, best);
  if (preferred != best) Move(best, preferred);
  return range.Limit(BinToBpm(static_cast<float>(preferred) + offset));
}

// The transition prior, in Viterbi's form: each tempo inherits from its most plausible predecessor.
void TempoPosterior::Drift(float lambda) {
  // `lambda` is the relative drift in a few seconds; this is the part of it that falls to one estimate.
  constexpr float kSharePerEstimate = 0.3F;
  const float sigma_bins = lambda * kSharePerEstimate * kTempoBinsPerOctave / kLn2;
  const size_t reach = std::min(static_cast<size_t>(3 * sigma_bins) + 1, kTempoBinsPerOctave / 2);
  const TempoCurve before = belief_;
  for (size_t gap = 1; gap <= reach; ++gap) {
    const float weight = Gaussian(static_cast<float>(gap) / sigma_bins);
    for (size_t bin = gap; bin < kTempoBins; ++bin) belief_[bin] = Max(belief_[bin], weight * before[bin - gap]);
    for (size_t bin = gap; bin < kTempoBins; ++bin) belief_[bin - gap] = Max(belief_[bin - gap], weight * before[bin]);
  }
}

void TempoPosterior::Move(size_t from_bin, size_t to_bin) {
  const TempoCurve before = belief_;
  for (size_t bin = 0; bin < kTempoBins; ++bin) {
    const size_t source = bin + from_bin - to_bin;
    belief_[bin] = source < kTempoBins ? before[source] : 0;
  }
}

}  // namespace tactus::fw
