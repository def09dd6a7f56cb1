#include "harness/score/statistics/response_surface.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <numbers>
#include <numeric>
#include <utility>

namespace tactus {
namespace {

// Prior standard deviations, in F1. The scores soon overrule them.
constexpr double kPriorCurve = 0.05;
constexpr double kPriorPair = 0.04;
constexpr double kPriorDevice = 0.1;
constexpr double kPriorNoise = 0.1;
constexpr double kTrackToNoiseRatio = 3;
constexpr double kPriorStrength = 2;  // in observations

constexpr size_t kCurveOrders = 6;
constexpr int kFitPasses = 3;
constexpr int kClimbs = 4;
// Full-size draws spend a small budget on the corners of the space.
constexpr double kDrawScale = 0.7;

// Pairs grow as the square of the factors, so each gets fewer terms when there are many.
size_t PairOrders(size_t factors) { return factors <= 4 ? 3 : factors <= 10 ? 2 : factors <= 24 ? 1 : 0; }

// Cosines sampled at the levels are orthonormal, for choices as well as for numbers.
std::vector<std::vector<double>> CosineWaves(const Factor& factor) {
  const size_t orders = factor.is_ordered ? std::min(kCurveOrders, factor.levels - 1) : factor.levels - 1;
  std::vector<std::vector<double>> waves(orders + 1, std::vector<double>(factor.levels, 1));
  for (size_t order = 1; order <= orders; ++order) {
    for (size_t level = 0; level < factor.levels; ++level) {
      waves[order][level] = std::numbers::sqrt2 * std::cos(std::numbers::pi * order * (level + 0.5) / factor.levels);
    }
  }
  return waves;
}

double WaveVariance(const Factor& factor, size_t order) {
  return factor.is_ordered ? std::pow(order, -2.5) : 1.0 / (factor.levels - 1);
}

double DotProduct(std::span<const double> x, std::span<const double> y) {
  return std::inner_product(x.begin(), x.end(), y.begin(), 0.0);
}

// Each row ends with its score. Taking most of a track's mean from its rows is the same as fitting it a random offset.
void CentreOnTrack(std::vector<std::vector<double>>& rows) {
  const double share = 1 - 1 / std::sqrt(1 + rows.size() * kTrackToNoiseRatio * kTrackToNoiseRatio);
  for (size_t column = 0; column < rows.front().size(); ++column) {
    double mean = 0;
    for (const auto& row : rows) mean += row[column] / rows.size();
    for (auto& row : rows) row[column] -= share * mean;
  }
}

}  // namespace

ResponseSurface::ResponseSurface(std::vector<Factor> factors, std::span<const SurfaceSample> samples)
    : factors_(std::move(factors)), terms_of_factor_(factors_.size()), noise_variance_(kPriorNoise * kPriorNoise) {
  for (const Factor& factor : factors_) waves_.push_back(CosineWaves(factor));
  AddTerms();
  size_t devices = 0;
  for (const SurfaceSample& sample : samples) devices = std::max(devices, sample.device + 1);
  unknowns_ = terms_.size() + devices + 1;
  Fit(samples);
}

void ResponseSurface::AddTerms() {
  const size_t count = factors_.size();
  const auto in_pairs = [&](size_t factor) {
    const size_t all = waves_[factor].size() - 1;
    return factors_[factor].is_ordered ? std::min(all, PairOrders(count)) : all;
  };
  const double pair_variance = kPriorPair * kPriorPair / std::max(1.0, count - 1.0);
  for (size_t a = 0; a < count; ++a) {
    for (size_t i = 1; i < waves_[a].size(); ++i) {
      terms_.push_back({a, i, a, 0, group_scales_.size(), kPriorCurve * kPriorCurve * WaveVariance(factors_[a], i)});
    }
    group_scales_.push_back(1);
    for (size_t b = 0; b < a; ++b) {
      for (size_t i = 1; i <= in_pairs(a); ++i) {
        for (size_t j = 1; j <= in_pairs(b); ++j) {
          const double variance = pair_variance * WaveVariance(factors_[a], i) * WaveVariance(factors_[b], j);
          terms_.push_back({a, i, b, j, group_scales_.size(), variance});
        }
      }
      group_scales_.push_back(1);
    }
  }
  for (size_t term = 0; term < terms_.size(); ++term) {
    terms_of_factor_[terms_[term].first].push_back(term);
    if (terms_[term].second_order > 0) terms_of_factor_[terms_[term].second].push_back(term);
  }
}

void ResponseSurface::Fit(std::span<const SurfaceSample> samples) {
  std::map<size_t, std::vector<std::vector<double>>> rows_by_track;
  for (const SurfaceSample& sample : samples) {
    std::vector<double>& row = rows_by_track[sample.track].emplace_back(RowAt(sample.levels));
    row[terms_.size() + sample.device] = row.back() = 1;
    row.push_back(sample.score);
  }
  SymmetricMatrix products(unknowns_);
  std::vector<double> right_side(unknowns_);
  double score_squares = 0;
  for (auto& [track, rows] : rows_by_track) {
    CentreOnTrack(rows);
    for (const std::vector<double>& row : rows) {
      products.AddOuterProduct(row);
      for (size_t i = 0; i < unknowns_; ++i) right_side[i] += row[i] * row.back();
      score_squares += row.back() * row.back();
    }
  }
  for (int pass = 1;; ++pass) {
    std::vector<double> priors(unknowns_, kPriorDevice * kPriorDevice);
    priors.back() = 1;
    for (size_t i = 0; i < terms_.size(); ++i) priors[i] = terms_[i].prior_variance * group_scales_[terms_[i].group];
    SymmetricMatrix normal = products;
    for (size_t i = 0; i < unknowns_; ++i) normal.AddToDiagonal(i, noise_variance_ / priors[i]);
    weights_ = fit_.emplace(std::move(normal)).Solve(right_side);
    weight_variances_ = fit_->InverseDiagonal();
    for (double& variance : weight_variances_) variance *= noise_variance_;
    if (pass == kFitPasses) return;

    double residual_squares = score_squares - DotProduct(weights_, right_side);
    double freedom = samples.size();
    for (size_t i = 0; i < unknowns_; ++i) {
      residual_squares -= weights_[i] * weights_[i] * noise_variance_ / priors[i];
      freedom -= 1 - weight_variances_[i] / priors[i];
    }
    noise_variance_ = (residual_squares + kPriorStrength * kPriorNoise * kPriorNoise) / (freedom + kPriorStrength);
    Reweigh();
  }
}

// MacKay's update: a group's prior grows or shrinks to the size of the weights that the scores have pinned down.
void ResponseSurface::Reweigh() {
  std::vector<double> squares(group_scales_.size(), kPriorStrength);
  std::vector<double> pinned(group_scales_.size(), kPriorStrength);
  for (size_t i = 0; i < terms_.size(); ++i) {
    const Term& term = terms_[i];
    squares[term.group] += weights_[i] * weights_[i] / term.prior_variance;
    pinned[term.group] += 1 - weight_variances_[i] / (term.prior_variance * group_scales_[term.group]);
  }
  for (size_t group = 0; group < group_scales_.size(); ++group) group_scales_[group] = squares[group] / pinned[group];
}

double ResponseSurface::TermAt(const Term& term, const Levels& levels) const {
  return waves_[term.first][term.first_order][levels[term.first]] *
         waves_[term.second][term.second_order][levels[term.second]];
}

std::vector<double> ResponseSurface::RowAt(const Levels& levels) const {
  std::vector<double> row(unknowns_);
  for (size_t i = 0; i < terms_.size(); ++i) row[i] = TermAt(terms_[i], levels);
  return row;
}

ResponseSurface::Gain ResponseSurface::GainOver(const Levels& levels, const Levels& reference) const {
  std::vector<double> contrast = RowAt(levels);
  for (size_t i = 0; i < terms_.size(); ++i) contrast[i] -= TermAt(terms_[i], reference);
  return {DotProduct(contrast, weights_), std::sqrt(noise_variance_ * fit_->InverseForm(contrast))};
}

// Moves one factor at a time to its best level until none moves, and returns the height reached.
double ResponseSurface::Climb(std::span<const double> weights, Levels& levels) const {
  const auto height_at = [&](size_t factor, size_t level) {
    levels[factor] = level;
    double height = 0;
    for (const size_t term : terms_of_factor_[factor]) height += weights[term] * TermAt(terms_[term], levels);
    return height;
  };
  for (Levels before; before != levels;) {
    before = levels;
    for (size_t factor = 0; factor < factors_.size(); ++factor) {
      size_t best = levels[factor];
      double best_height = height_at(factor, best);
      for (size_t level = 0; level < factors_[factor].levels; ++level) {
        if (const double height = height_at(factor, level); height > best_height + 1e-9) {
          best = level;
          best_height = height;
        }
      }
      levels[factor] = best;
    }
  }
  return DotProduct(RowAt(levels), weights);
}

Levels ResponseSurface::PeakOf(std::span<const double> weights, const Levels& start, Random& random) const {
  Levels best = start;
  double best_height = Climb(weights, best);
  for (int climb = 0; climb < kClimbs; ++climb) {
    Levels levels;
    for (const Factor& factor : factors_) levels.push_back(random.Below(factor.levels));
    if (const double height = Climb(weights, levels); height > best_height + 1e-9) {
      best = std::move(levels);
      best_height = height;
    }
  }
  return best;
}

Levels ResponseSurface::Peak(const Levels& start) const {
  Random random(0);
  Levels peak = start;
  for (int round = 0; round < kClimbs; ++round) peak = PeakOf(weights_, peak, random);
  return peak;
}

Levels ResponseSurface::DrawPeak(const Levels& start, Random& random) const {
  std::vector<double> normals(unknowns_);
  for (double& normal : normals) normal = random.Normal();
  std::vector<double> weights = fit_->Correlate(std::move(normals));
  for (size_t i = 0; i < unknowns_; ++i)
    weights[i] = weights_[i] + kDrawScale * std::sqrt(noise_variance_) * weights[i];
  return PeakOf(weights, start, random);
}

ResponseSurface::Influence ResponseSurface::InfluenceOf(size_t factor) const {
  double alone = 0;
  double with_others = 0;
  double doubt = 0;
  for (const size_t term : terms_of_factor_[factor]) {
    (terms_[term].second_order == 0 ? alone : with_others) += weights_[term] * weights_[term];
    doubt += weight_variances_[term];
  }
  return {std::sqrt(alone), std::sqrt(with_others), alone + with_others > 1.5 * doubt};
}

}  // namespace tactus
