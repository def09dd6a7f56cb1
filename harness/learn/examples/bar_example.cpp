#include "harness/learn/examples/bar_example.h"

#include <algorithm>

#include "harness/learn/examples/augment.h"

namespace tactus::learn {
namespace {

using fw::neural::BeatSummary;

constexpr size_t kBarBatchBeats = 40;
// A beat's place is read this long after it, when the target has surely moved on.
constexpr size_t kPlaceDelaySteps = 4;

int8_t PlaceOf(const Target& target) {
  if (target.beat_in_bar == kUnknown) return kUnknown;
  return static_cast<int8_t>(target.beat_in_bar + (target.beats_in_bar == 3 ? 4 : 0));
}

template <size_t Size>
std::array<int16_t, Size> Widened(const std::array<int8_t, Size>& values) {
  std::array<int16_t, Size> wide{};
  std::ranges::copy(values, wide.begin());
  return wide;
}

// `verdicts` has a row for each step.
BarExample Summarised(Dice& dice, const Example& example, ConstView verdicts) {
  using fw::neural::kStepFrames;
  const auto early_frames = static_cast<float>(0.7 * dice.Normal());  // as a tracker's beats are
  const auto phase_at = [&](size_t frame) {
    const Target& target = example.targets[frame / kStepFrames];
    const float frames_on = early_frames - static_cast<float>(kStepFrames - 1 - frame % kStepFrames);
    return target.phase < 0 ? -1 : fw::Fraction(target.phase + frames_on * target.bpm / 60 * fw::kFrameSeconds);
  };
  BarExample beats;
  BeatSummary summary;
  for (size_t frame = 1; frame / kStepFrames + kPlaceDelaySteps < kSceneSteps; ++frame) {
    const float phase = phase_at(frame);
    if (phase < 0) continue;
    const size_t step = (frame - 1) / kStepFrames;
    summary.Listen(Widened(example.features[frame]), Widened(example.notes[step]), verdicts[step][kAfterDownbeatColumn],
                   phase);
    if (phase_at(frame + 1) > phase - 0.5F) continue;
    beats.summaries.push_back(summary.Finish());
    beats.places.push_back(PlaceOf(example.targets[frame / kStepFrames + kPlaceDelaySteps]));
  }
  return beats;
}

// A beat is sometimes missed, as by a tracker. The beat network is less right on new music, so its word is blurred.
void PutBars(Dice& dice, const BarExample& example, size_t clip, BarBatch& batch) {
  std::array<float, BeatSummary::kPooled> gains{};
  for (float& gain : gains) gain = dice.Chance(0.1) ? 0 : fw::Exp(0.25F * NormalNumbers(dice, 1).front());
  const auto doubt = static_cast<float>(dice.Uniform(0, 0.7)), blur = static_cast<float>(dice.Uniform(0, 0.2));
  const size_t missed = dice.Below(6 * kBarBatchBeats);
  for (size_t beat = 0; beat < kBarBatchBeats; ++beat) {
    const size_t source = beat + (beat >= missed ? 1 : 0), row = beat * batch.clips + clip;
    if (source >= example.places.size()) break;
    batch.places[row] = example.places[source];
    const std::span<const float> noise = NormalNumbers(dice, BeatSummary::kCount + 1);
    float* values = batch.summaries[row];
    for (size_t i = 0; i < BeatSummary::kCount; ++i)
      values[i] = static_cast<float>(example.summaries[source][i]) / fw::neural::kFeatureStepsPerUnit;
    for (size_t quarter = 0; quarter < BeatSummary::kQuarters; ++quarter) {
      float* pooled = values + quarter * gains.size();
      for (size_t i = 0; i < gains.size(); ++i) pooled[i] *= gains[i];
      pooled[gains.size() - 1] += doubt * noise.back();
    }
    for (size_t i = 0; i < BeatSummary::kCount; ++i) values[i] += blur * noise[i];
  }
}

}  // namespace

std::vector<BarExample> BarExamplesOf(Dice& dice, const Layers& layers, const ExampleGroup& group) {
  BeatNetwork network;
  const ConstView verdicts = network.Forward(layers, BatchOf(group)).verdicts.view();
  std::vector<BarExample> examples;
  for (size_t clip = 0; clip < kGroupClips; ++clip) {
    BarExample beats =
        Summarised(dice, group[clip], verdicts.Rows(clip, verdicts.rows - clip).EveryNthRow(kGroupClips));
    if (std::ranges::any_of(beats.places, [](int8_t place) { return place != kUnknown; }))
      examples.push_back(std::move(beats));
  }
  return examples;
}

BarBatch DrawBarBatch(Dice& dice, const std::vector<BarExample>& examples, size_t clips) {
  const size_t rows = clips * kBarBatchBeats;
  BarBatch batch = {clips, Matrix(rows, BeatSummary::kCount), std::vector<int8_t>(rows, kUnknown)};
  for (size_t clip = 0; clip < clips; ++clip) PutBars(dice, dice.Pick(examples), clip, batch);
  return batch;
}

}  // namespace tactus::learn
