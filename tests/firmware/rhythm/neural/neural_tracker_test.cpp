#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>
#include <vector>

#include "firmware/rhythm/listener.h"
#include "harness/audio/audio.h"
#include "harness/library/patterns/built_in.h"
#include "harness/library/track_audio.h"
#include "harness/score/matching.h"

namespace tactus::fw {
namespace {

class NeuralTrackerTest : public ::testing::Test {
 protected:
  NeuralTrackerTest() { settings_.Set("tracker", kSettingTable[SettingName("tracker").index].Parse("neural").value()); }

  void Play(const char* pattern, float gain) {
    track_ = BuiltInTrack(pattern);
    const Audio audio = LoadAudio(track_, kSampleRateHz);
    const auto listener = std::make_unique<Listener>(settings_);
    listener->LockGain(40);
    for (size_t end = kFrameSamples; end <= audio.samples.size(); end += kFrameSamples) {
      std::array<int16_t, kFrameSamples> frame{};
      for (size_t i = 0; i < kFrameSamples; ++i)
        frame[i] = static_cast<int16_t>(std::lround(audio.samples[end - kFrameSamples + i] * gain * 32000));
      const MusicState& state = listener->Process(frame);
      fastest_bpm_ = std::max(fastest_bpm_, state.bpm);
      if (!state.beat) continue;
      beats_s_.push_back(static_cast<double>(end + state.beat_delay_samples) / kSampleRateHz);
      if (state.beat_in_bar == 1) downbeats_s_.push_back(beats_s_.back());
    }
  }

  Settings settings_;
  Track track_;
  std::vector<double> beats_s_;
  std::vector<double> downbeats_s_;
  float fastest_bpm_ = 0;
};

TEST_F(NeuralTrackerTest, FindsTheSameBeatsFortyDecibelsLower) {
  Play("full-mix", 1);
  const std::vector<double> loud_s = std::exchange(beats_s_, {});
  EXPECT_GT(FMeasure(track_.labels.beats_s, loud_s, 0.03), 0.9);
  Play("full-mix", 0.01F);
  EXPECT_GT(FMeasure(loud_s, beats_s_, 0.01), 0.95);
}

TEST_F(NeuralTrackerTest, FindsDownbeats) {
  Play("strong-beats", 0.1F);
  EXPECT_GT(FMeasure(track_.labels.downbeats_s.value(), downbeats_s_), 0.8);
}

TEST_F(NeuralTrackerTest, CarriesTheBeatThroughABreakdown) {
  Play("breakdown", 0.1F);
  EXPECT_GT(FMeasure(track_.labels.beats_s, beats_s_), 0.95);
}

TEST_F(NeuralTrackerTest, HalvesATempoThatIsTooFastForTheRange) {
  settings_.Set("bpmmax", 100);
  Play("strong-beats", 0.1F);
  EXPECT_LE(fastest_bpm_, 100.01F);
  EXPECT_NEAR(FMeasure(track_.labels.beats_s, beats_s_), 2.0 / 3, 0.05);
}

}  // namespace
}  // namespace tactus::fw
