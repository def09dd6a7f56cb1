// The Viterbi path through a model whose states are beats, each with the interval that led to it. Like the model of
// Krebs, Böck and Widmer (2015), it lets the tempo change only on a beat, and at a cost that grows with the change.

#include "harness/labeller/decoder.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

namespace tactus::labeller {
namespace {

constexpr int kShortestRows = 27;  // 222 BPM
constexpr int kLongestRows = 130;  // 46 BPM
constexpr int kIntervals = kLongestRows - kShortestRows + 1;

// All in log odds of one row. Neighbouring rows say much the same, so the costs are large.
constexpr float kTempoWeight = 0.5F;
constexpr double kChangeCost = 4000;  // times the natural logarithm of the ratio of two intervals
constexpr double kJumpCost = 1000;    // the most that any change costs
constexpr float kUsualBpm = 115;
constexpr float kTempoPrior = 0.4F;  // times the square of the octaves from the usual tempo

using Scores = std::array<double, kIntervals>;
using Choices = std::array<uint8_t, kIntervals>;

// How well one beat of this length, from row `start` on, fits the rows that it covers.
float BeatFit(std::span<const Belief> opinion, int start, int length, float tempo_place) {
  const auto tempo = std::min(static_cast<size_t>(tempo_place), kTempos - 2);
  const float towards_next = tempo_place - static_cast<float>(tempo);
  float fit = 0;
  for (int phase = 0; phase < int{kPhases}; ++phase) {
    const int row = start + (phase * length + int{kPhases} / 2) / int{kPhases};
    if (row < 0 || row >= std::ssize(opinion)) continue;
    const Belief& belief = opinion[row];
    fit += belief.phase[phase] +
           kTempoWeight * (belief.tempo[tempo] + towards_next * (belief.tempo[tempo + 1] - belief.tempo[tempo]));
  }
  return fit * static_cast<float>(length) / kPhases;
}

// From the scores of the intervals that end on a beat to those of the intervals that begin there. The cost is linear
// in the logarithm of the interval, so two passes find every best predecessor.
void ChangeTempo(Scores& scores, Choices& choices) {
  const auto best = std::ranges::max_element(scores);
  const double after_jump = *best - kJumpCost;
  const auto best_interval = static_cast<uint8_t>(best - scores.begin());
  for (int i = 0; i < kIntervals; ++i) {
    choices[i] = scores[i] < after_jump ? best_interval : static_cast<uint8_t>(i);
    scores[i] = std::max(scores[i], after_jump);
  }
  const auto offer = [&](int from, int to) {
    const double score = scores[from] - kChangeCost / (kShortestRows + (from + to) / 2.0);
    if (score <= scores[to]) return;
    scores[to] = score;
    choices[to] = choices[from];
  };
  for (int i = 1; i < kIntervals; ++i) offer(i - 1, i);
  for (int i = kIntervals - 1; i > 0; --i) offer(i, i - 1);
}

}  // namespace

float TempoPlace(float interval_rows) {
  return std::clamp(std::log2(60 * kRowsPerSecond / interval_rows / kSlowestBpm) * kTemposPerOctave, 0.0F,
                    float{kTempos - 1});
}

std::vector<int> DecodeBeats(std::span<const Belief> opinion) {
  const auto rows = static_cast<int>(opinion.size());
  std::array<float, kIntervals> tempo_places, priors;
  for (int i = 0; i < kIntervals; ++i) {
    tempo_places[i] = TempoPlace(static_cast<float>(kShortestRows + i));
    const float octaves = (tempo_places[i] - TempoPlace(60 * kRowsPerSecond / kUsualBpm)) / kTemposPerOctave;
    priors[i] = -kTempoPrior * octaves * octaves;
  }

  std::vector<Scores> onward(kLongestRows);  // a ring, by the row on which the next beat begins
  std::vector<Choices> choices(rows);
  double best_score = -HUGE_VAL;
  int last_row = 0, last_interval = 0;
  for (int row = 1; row < rows + kLongestRows; ++row) {
    Scores scores;
    for (int i = 0; i < kIntervals; ++i) {
      const int length = kShortestRows + i, start = row - length;
      if (start >= rows) continue;
      scores[i] = (start > 0 ? onward[start % kLongestRows][i] : 0) + BeatFit(opinion, start, length, tempo_places[i]) +
                  priors[i] * static_cast<float>(std::min(row, rows) - std::max(start, 0));
      if (row < rows || scores[i] <= best_score) continue;
      best_score = scores[i];
      last_row = row;
      last_interval = i;
    }
    if (row >= rows) continue;
    ChangeTempo(scores, choices[row]);
    onward[row % kLongestRows] = scores;
  }

  std::vector<int> beats = {last_row};
  for (int interval = last_interval; beats.back() > 0;) {
    beats.push_back(beats.back() - kShortestRows - interval);
    if (beats.back() > 0) interval = choices[beats.back()][interval];
  }
  std::ranges::reverse(beats);
  return beats;
}

}  // namespace tactus::labeller
