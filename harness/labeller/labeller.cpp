#include "harness/labeller/labeller.h"

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>
#include <vector>

#include "harness/audio/audio.h"
#include "harness/base/errors.h"
#include "harness/base/hash.h"
#include "harness/labeller/bars.h"
#include "harness/labeller/decoder.h"
#include "harness/labeller/firmware_opinion.h"
#include "harness/labeller/opinions.h"
#include "harness/labeller/rests.h"
#include "harness/labeller/trust.h"
#include "harness/labels/stretches.h"

namespace tactus::labeller {
namespace {

constexpr double kLeastTrustedConfidence = 0.45;
constexpr size_t kLeastTrustedBeats = 12;

struct FoundBeats {
  std::vector<int> rows;
  std::vector<float> sureness;  // of the interval after each but the last
};

FoundBeats FindBeats(const Opinion& own, const FirmwareOpinion& firmware) {
  Opinion other = own;
  firmware.AddEvidence(other);
  const std::vector<int> rows = DecodeBeats(other);
  std::ranges::fill(other, Belief{});
  firmware.AddBelief(other);
  return {rows, Sureness(rows, SupportFor(rows, own), SupportFor(rows, other))};
}

std::vector<double> TimesOf(std::span<const int> rows) {
  std::vector<double> times_s(rows.size());
  std::ranges::transform(rows, times_s.begin(), [](int row) { return static_cast<double>(row) / kRowsPerSecond; });
  return times_s;
}

// Over the time in which there is sound.
double MeanSureness(const FoundBeats& found, std::span<const Window> silences) {
  double sum = 0, rows = 0;
  for (size_t beat = 0; beat < found.sureness.size(); ++beat) {
    if (InStretches(silences, static_cast<double>(std::max(found.rows[beat], 0)) / kRowsPerSecond)) continue;
    const double length = found.rows[beat + 1] - found.rows[beat];
    sum += length * found.sureness[beat];
    rows += length;
  }
  return rows > 0 ? sum / rows : 0;
}

std::vector<Window> Joined(std::vector<Window> stretches, std::span<const Window> more) {
  stretches.insert(stretches.end(), more.begin(), more.end());
  return MergeStretches(std::move(stretches));
}

Labels LabelsOf(std::span<const SpectrumRow> rows, const Opinion& own, const FoundBeats& found, double duration_s) {
  std::vector<int> inside = found.rows;
  std::erase_if(inside, [&](int row) { return row < 0 || row >= std::ssize(rows); });
  const std::vector<Window> silences = SilentStretches(rows), beatless = BeatlessStretches(own);
  const std::vector<Window> rests = Joined(silences, beatless);

  Labels labels;
  labels.beats_s = TimesOutside(TimesOf(inside), rests);
  labels.downbeats_s = TimesOutside(TimesOf(FindDownbeats(own, inside)), rests);
  // That a stretch of sound has no beat is also only a model's word, so it is not counted against a device.
  labels.unscored = Joined(DoubtfulStretches(found.rows, found.sureness), beatless);
  for (Window& stretch : labels.unscored)
    stretch = {std::max(stretch.start_s, 0.0), std::min(stretch.end_s, duration_s)};
  std::erase_if(labels.unscored, [](const Window& stretch) { return stretch.duration_s() <= 0; });

  const size_t scored_beats = TimesOutside(labels.beats_s, labels.unscored).size();
  const double confidence =
      scored_beats < kLeastTrustedBeats ? 0 : std::round(1000 * MeanSureness(found, silences)) / 1000;
  labels.origin = {LabelMaker::kModel, LabellerName(), confidence, confidence >= kLeastTrustedConfidence};
  return labels;
}

}  // namespace
}  // namespace tactus::labeller

namespace tactus {

ModelLabels LabelTrack(const std::filesystem::path& audio_path, const std::stop_token& stop) {
  labeller::Spectrogram spectrogram;
  labeller::FirmwareOpinion firmware;
  StreamAudio(audio_path, labeller::kRateHz, [&](std::span<const float> samples) {
    if (stop.stop_requested()) throw Interrupted();
    spectrogram.Add(samples);
    firmware.Add(samples);
  });
  const std::vector<labeller::SpectrumRow> rows = spectrogram.Finish();
  if (rows.empty()) throw InputError(audio_path.string() + ": it holds no sound");
  const labeller::Opinion own = labeller::GatherOpinions(rows, stop);
  const double duration_s = spectrogram.duration_s();
  return {labeller::LabelsOf(rows, own, labeller::FindBeats(own, firmware), duration_s), duration_s};
}

std::string LabellerName() {
  static const std::string kName = "Tactus labeller " + HashBytes(labeller::NetworkWeights()).substr(0, 8);
  return kName;
}

}  // namespace tactus
