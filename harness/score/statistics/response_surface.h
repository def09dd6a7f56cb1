#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "harness/base/random.h"
#include "harness/score/statistics/cholesky.h"

namespace tactus {

struct Factor {
  size_t levels = 0;
  bool is_ordered = true;  // neighbouring levels then tend to score alike
};

// A level of each factor.
using Levels = std::vector<size_t>;

struct SurfaceSample {
  Levels levels;
  size_t track = 0;
  size_t device = 0;  // from 0
  double score = 0;
};

// What noisy scores say about the score at every combination of levels.
//
// It is a Bayesian linear model: a smooth curve for each factor, a smooth surface for each pair, and an offset for each
// track and device. The noise, and how much each curve and surface matters, are estimated from the scores.
class ResponseSurface {
 public:
  struct Gain {
    double mean = 0;
    double standard_error = 0;
  };
  // Standard deviations of the score over the whole space.
  struct Influence {
    double alone = 0;
    double with_others = 0;
    bool is_clear = false;  // it is larger than the doubt about it
  };

  ResponseSurface(std::vector<Factor> factors, std::span<const SurfaceSample> samples);

  Gain GainOver(const Levels& levels, const Levels& reference) const;
  // Where the expected score is highest.
  Levels Peak(const Levels& start) const;
  // The peak of one surface drawn from those that the scores allow (Thompson sampling).
  Levels DrawPeak(const Levels& start, Random& random) const;
  Influence InfluenceOf(size_t factor) const;

 private:
  // The product of two factors' waves. A curve has the same factor twice, and order 0 for the second.
  struct Term {
    size_t first, first_order;
    size_t second, second_order;
    size_t group;  // its curve or surface
    double prior_variance;
  };

  void AddTerms();
  void Fit(std::span<const SurfaceSample> samples);
  void Reweigh();
  double TermAt(const Term& term, const Levels& levels) const;
  std::vector<double> RowAt(const Levels& levels) const;
  double Climb(std::span<const double> weights, Levels& levels) const;
  Levels PeakOf(std::span<const double> weights, const Levels& start, Random& random) const;

  std::vector<Factor> factors_;
  std::vector<std::vector<std::vector<double>>> waves_;  // by factor, order and level
  std::vector<Term> terms_;
  std::vector<std::vector<size_t>> terms_of_factor_;
  std::vector<double> group_scales_;
  size_t unknowns_ = 0;  // the terms, the devices, then the mean
  double noise_variance_;
  std::vector<double> weights_;
  std::vector<double> weight_variances_;
  std::optional<Cholesky> fit_;
};

}  // namespace tactus
