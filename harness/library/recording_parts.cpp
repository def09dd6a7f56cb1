// Each five seconds are described by which semitones stand out from their neighbours. That follows a song's key and
// instruments, and not the loudness or the room. Neighbouring stretches are then joined, the least different first
// (Ward's criterion), while one is short or the two are alike. In doubt it joins, which only costs evidence.

#include "harness/library/recording_parts.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <memory>
#include <new>
#include <numbers>
#include <numeric>

extern "C" {
#include <libavutil/tx.h>
}

#include "harness/audio/audio.h"
#include "harness/base/errors.h"

namespace tactus {
namespace {

constexpr int kPartsRateHz = 8000;
constexpr size_t kPartsFrameSamples = 2048;
constexpr size_t kPartsHopSamples = 2000;
constexpr size_t kFramesPerBlock = 20;
constexpr double kBlockS = 5;
constexpr size_t kShortestPartBlocks = 18;
// Among 18 songs, the two halves of one had a likeness of 0.8 or more, and nine in ten pairs of songs under 0.5.
constexpr double kSamePieceLikeness = 0.75;
// Their 20 s stretches matched the same song again at 0.91 or more, and the best of all other songs at 0.87 or less.
constexpr double kRepeatLikeness = 0.9;
constexpr size_t kRepeatBlocks = 4;

using PitchProfile = std::array<double, 60>;  // five octaves from 110 Hz

void AddProfile(PitchProfile& sum, const PitchProfile& more) {
  std::ranges::transform(sum, more, sum.begin(), std::plus());
}

// The cosine. Two silences are alike.
double ProfileLikeness(const PitchProfile& a, const PitchProfile& b) {
  constexpr double kSilent = 1e-6;
  const auto dot = [](const PitchProfile& x, const PitchProfile& y) {
    return std::inner_product(x.begin(), x.end(), y.begin(), kSilent);
  };
  return dot(a, b) / std::sqrt(dot(a, a) * dot(b, b));
}

class PitchProfiler {
 public:
  PitchProfiler() {
    AVTXContext* context = nullptr;
    const float scale = 1;
    if (av_tx_init(&context, &transform_, AV_TX_FLOAT_FFT, 0, kPartsFrameSamples, &scale, AV_TX_UNALIGNED) < 0)
      throw std::bad_alloc();
    context_.reset(context);
    for (size_t i = 0; i < kPartsFrameSamples; ++i)
      window_[i] = static_cast<float>(0.5 - 0.5 * std::cos(2 * std::numbers::pi * i / kPartsFrameSamples));
    for (size_t band = 0; band < first_bins_.size(); ++band)
      first_bins_[band] = std::ceil(110 * std::exp2((band - 0.5) / 12) * kPartsFrameSamples / kPartsRateHz);
  }

  void Add(std::span<const float> samples) {
    waiting_.insert(waiting_.end(), samples.begin(), samples.end());
    size_t start = 0;
    for (; start + kPartsFrameSamples <= waiting_.size(); start += kPartsHopSamples) AddFrame(&waiting_[start]);
    waiting_.erase(waiting_.begin(), waiting_.begin() + static_cast<ptrdiff_t>(start));
  }

  const std::vector<PitchProfile>& blocks() const { return blocks_; }

 private:
  void AddFrame(const float* samples) {
    constexpr double kFloor = 1e-6;
    constexpr int kNearBands = 2;
    for (size_t i = 0; i < kPartsFrameSamples; ++i) frame_[i] = samples[i] * window_[i];
    transform_(context_.get(), spectrum_.data(), frame_.data(), sizeof frame_[0]);
    PitchProfile levels{};
    for (size_t band = 0; band < levels.size(); ++band) {
      for (size_t bin = first_bins_[band]; bin < first_bins_[band + 1]; ++bin)
        levels[band] += std::norm(spectrum_[bin]);
      levels[band] = std::log(kFloor + levels[band] / static_cast<double>(first_bins_[band + 1] - first_bins_[band]));
    }
    if (frames_++ % kFramesPerBlock == 0) blocks_.emplace_back();
    const int last = static_cast<int>(levels.size()) - 1;
    for (int band = 0; band <= last; ++band) {
      for (int other = band - kNearBands; other <= band + kNearBands; ++other)
        blocks_.back()[band] += levels[band] - levels[std::clamp(other, 0, last)];
    }
  }

  std::unique_ptr<AVTXContext, void (*)(AVTXContext*)> context_{nullptr,
                                                                [](AVTXContext* context) { av_tx_uninit(&context); }};
  av_tx_fn transform_ = nullptr;
  std::array<float, kPartsFrameSamples> window_{};
  std::array<std::complex<float>, kPartsFrameSamples> frame_{}, spectrum_{};
  std::array<size_t, std::tuple_size_v<PitchProfile> + 1> first_bins_{};
  std::vector<float> waiting_;
  size_t frames_ = 0;
  std::vector<PitchProfile> blocks_;
};

struct BlockRun {
  size_t first = 0;
  size_t count = 0;
  PitchProfile sum = {};
};

// Infinite for two that are to stay apart.
double CostOfJoining(const BlockRun& a, const BlockRun& b) {
  if (std::min(a.count, b.count) >= kShortestPartBlocks && ProfileLikeness(a.sum, b.sum) <= kSamePieceLikeness)
    return INFINITY;
  const double n = a.count, m = b.count;
  double squares = 0;
  for (size_t band = 0; band < a.sum.size(); ++band) squares += std::pow(a.sum[band] / n - b.sum[band] / m, 2);
  return squares * n * m / (n + m);
}

std::vector<BlockRun> JoinBlocks(const std::vector<PitchProfile>& blocks) {
  std::vector<BlockRun> runs;
  std::vector<double> costs;  // of each run with the next
  runs.reserve(blocks.size());
  costs.reserve(blocks.size());
  for (const PitchProfile& block : blocks) runs.push_back({runs.size(), 1, block});
  for (size_t i = 1; i < runs.size(); ++i) costs.push_back(CostOfJoining(runs[i - 1], runs[i]));
  while (!costs.empty()) {
    const ptrdiff_t at = std::ranges::min_element(costs) - costs.begin();
    if (std::isinf(costs[at])) break;
    runs[at].count += runs[at + 1].count;
    AddProfile(runs[at].sum, runs[at + 1].sum);
    runs.erase(runs.begin() + at + 1);
    costs.erase(costs.begin() + at);
    if (at > 0) costs[at - 1] = CostOfJoining(runs[at - 1], runs[at]);
    if (at < std::ssize(costs)) costs[at] = CostOfJoining(runs[at], runs[at + 1]);
  }
  return runs;
}

// The block from which the run's typical stretch was heard before, if most of it was.
std::optional<size_t> FindEarlierHearing(const std::vector<PitchProfile>& stretches, const BlockRun& run) {
  std::vector<std::pair<double, size_t>> matches;
  for (size_t block = run.first; block + kRepeatBlocks <= run.first + run.count; ++block) {
    std::pair<double, size_t>& best = matches.emplace_back();
    for (size_t earlier = 0; earlier + kRepeatBlocks <= run.first; ++earlier)
      best = std::max(best, {ProfileLikeness(stretches[block], stretches[earlier]), earlier});
  }
  std::ranges::sort(matches);
  if (matches.empty() || matches[matches.size() / 2].first < kRepeatLikeness) return std::nullopt;
  return matches[matches.size() / 2].second;
}

// The start of each part, and the number of the one that it repeats or -1.
Memo::Fields CutRecording(const std::string& path, const std::stop_token& stop) {
  PitchProfiler profiler;
  StreamAudio(path, kPartsRateHz, [&](std::span<const float> samples) {
    if (stop.stop_requested()) throw Interrupted();
    profiler.Add(samples);
  });
  const std::vector<PitchProfile>& blocks = profiler.blocks();
  std::vector<PitchProfile> stretches(blocks.size());
  for (size_t block = 0; block < blocks.size(); ++block) {
    for (size_t more = block; more < std::min(blocks.size(), block + kRepeatBlocks); ++more)
      AddProfile(stretches[block], blocks[more]);
  }
  const std::vector<BlockRun> runs = JoinBlocks(blocks);
  Memo::Fields fields;
  for (const BlockRun& run : runs) {
    const std::optional<size_t> block = FindEarlierHearing(stretches, run);
    const ptrdiff_t part = block ? std::ranges::upper_bound(runs, *block, {}, &BlockRun::first) - runs.begin() - 1 : -1;
    fields.insert(fields.end(), {NumberField(kBlockS * run.first), std::to_string(part)});
  }
  return fields;
}

}  // namespace

std::vector<RecordingPart> FindRecordingParts(Catalogue& catalogue, const AudioFile& audio, double duration_s,
                                              const std::stop_token& stop) {
  std::optional<Memo::Fields> fields = catalogue.memo().Recall(Memo::Topic::kParts, audio.path, audio.stamp);
  if (!fields) {
    fields = CutRecording(catalogue.AudioPath(audio), stop);
    catalogue.memo().Remember(Memo::Topic::kParts, audio.path, audio.stamp, *fields);
  }
  std::vector<RecordingPart> parts;
  for (size_t i = 0; i + 1 < fields->size(); i += 2) {
    const double start_s = FieldNumber(fields->at(i)), earlier = FieldNumber(fields->at(i + 1));
    if (!parts.empty()) parts.back().window.end_s = start_s;
    parts.push_back({{start_s, duration_s}});
    if (earlier >= 0) parts.back().repeats = parts.at(static_cast<size_t>(earlier)).repeats.value_or(earlier);
  }
  return parts;
}

std::string MinutesAndSeconds(double time_s) {
  const auto seconds = static_cast<int>(time_s);
  return fmt::format("{:02}:{:02}", seconds / 60, seconds % 60);
}

std::string PartId(const std::string& recording, double start_s) {
  return recording + '@' + MinutesAndSeconds(start_s);
}

}  // namespace tactus
