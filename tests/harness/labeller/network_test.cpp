#include "harness/labeller/network.h"

#include <algorithm>
#include <bit>
#include <sstream>

#include "tests/support/paths.h"

namespace tactus::labeller {
namespace {

// The sound, the frame and the answer are those of firmware/training/labeller/export.py.
TEST(LabellerNetwork, SaysWhatItSaidInTraining) {
  Spectrogram spectrogram;
  for (int sample = 0; sample < 4 * kRateHz; ++sample) {
    const int value = sample * (3 + sample / 8000) % 400 * (8000 - sample % 8000) / 100;
    const float scaled = static_cast<float>(value) / 32768;
    spectrogram.Add({&scaled, 1});
  }
  const std::vector<SpectrumRow> rows = spectrogram.Finish();
  ASSERT_EQ(rows.size(), 400U);
  const float loudness = SurroundingLoudness(rows).front();
  std::vector<Frame> frames(rows.size() / 2);
  for (size_t frame = 0; frame < frames.size(); ++frame) {
    std::ranges::transform(rows[2 * frame], frames[frame].begin(),
                           [&](uint8_t step) { return MagnitudeOf(step) / loudness; });
  }
  std::istringstream trained(testing::ReadText(testing::SourceDir() / "tests/harness/labeller/trained_answer.txt"));
  using Outputs = std::array<float, sizeof(Belief) / sizeof(float)>;
  for (const float output : std::bit_cast<Outputs>(RunNetwork(DescribeFrames(frames))[100])) {
    float expected = 0;
    ASSERT_TRUE(trained >> expected);
    EXPECT_NEAR(output, expected, 0.02);
  }
}

}  // namespace
}  // namespace tactus::labeller
