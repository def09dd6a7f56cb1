#include "harness/score/statistics/variance.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "harness/base/averages.h"
#include "harness/score/statistics/distributions.h"

namespace tactus {
namespace {

double SampleVariance(std::span<const double> values) { return std::pow(EstimateMean(values).deviation, 2); }

// The mean at each level of the factor whose level changes every `stride` cells.
std::vector<double> FactorMeans(std::span<const double> grid, size_t levels, size_t stride) {
  std::vector<double> means(levels);
  for (size_t cell = 0; cell < grid.size(); ++cell) means[cell / stride % levels] += grid[cell] * levels / grid.size();
  return means;
}

std::vector<double> WithoutMainEffects(std::vector<double> grid, std::span<const size_t> levels) {
  size_t stride = grid.size();
  for (const size_t count : levels) {
    stride /= count;
    const std::vector<double> means = FactorMeans(grid, count, stride);
    for (size_t cell = 0; cell < grid.size(); ++cell) grid[cell] -= means[cell / stride % count];
  }
  return grid;
}

}  // namespace

VarianceComponents SplitVariance(std::span<const Observation> observations) {
  std::map<size_t, std::map<size_t, std::vector<double>>> scores;
  std::set<size_t> device_set;
  for (const Observation& observation : observations) {
    scores[observation.track][observation.device].push_back(observation.score);
    device_set.insert(observation.device);
  }
  const size_t devices = device_set.size();
  std::vector<double> grid;
  std::vector<double> inverse_counts;
  double within_squares = 0;
  double within_freedom = 0;
  for (const auto& [track, row] : scores) {
    if (row.size() < devices) continue;
    for (const auto& [device, repeats] : row) {
      grid.push_back(MeanOf(repeats));
      inverse_counts.push_back(1.0 / repeats.size());
      within_squares += SampleVariance(repeats) * (repeats.size() - 1.0);
      within_freedom += repeats.size() - 1.0;
    }
  }
  if (grid.empty()) return {};
  const size_t tracks = grid.size() / devices;

  VarianceComponents parts;
  if (within_freedom > 0) parts.unexplained = parts.repeat = within_squares / within_freedom;
  double cell_noise = parts.repeat.value_or(0) * MeanOf(inverse_counts);
  if (tracks > 1 && devices > 1) {
    double squares = 0;
    for (const double rest : WithoutMainEffects(grid, std::vector{tracks, devices})) squares += rest * rest;
    const double residual = squares / ((tracks - 1.0) * (devices - 1.0));
    const double beyond_repeats = std::max(0.0, residual - cell_noise);
    if (parts.repeat) parts.device_by_track = beyond_repeats;
    parts.unexplained = parts.repeat.value_or(0) + beyond_repeats;
    cell_noise = residual;
  }
  if (devices > 1) parts.device = std::max(0.0, SampleVariance(FactorMeans(grid, devices, 1)) - cell_noise / tracks);
  if (tracks > 1)
    parts.track = std::max(0.0, SampleVariance(FactorMeans(grid, tracks, devices)) - cell_noise / devices);
  return parts;
}

Interaction TestInteraction(std::span<const std::vector<double>> rows, std::span<const size_t> levels) {
  if (rows.empty()) return {};
  const size_t cells = rows.front().size();
  std::vector<std::vector<double>> rests_by_cell(cells);
  for (const std::vector<double>& row : rows) {
    const std::vector<double> rests = WithoutMainEffects(row, levels);
    for (size_t cell = 0; cell < cells; ++cell) rests_by_cell[cell].push_back(rests[cell]);
  }
  double signal = 0;
  double noise = 0;
  for (const std::vector<double>& rests : rests_by_cell) {
    const Estimate rest = EstimateMean(rests, kScoreResolution);
    signal += rest.mean * rest.mean;
    noise += rest.standard_error * rest.standard_error;
  }
  double freedom = cells - 1.0;
  for (const size_t count : levels) freedom -= count - 1.0;
  const bool testable = rows.size() > 1 && freedom > 0;
  return {std::sqrt(signal / cells), testable ? FisherP(signal / noise, freedom, freedom * (rows.size() - 1.0)) : 1};
}

}  // namespace tactus
