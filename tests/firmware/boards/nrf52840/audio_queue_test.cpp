#include "firmware/boards/nrf52840/audio_queue.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <random>

namespace tactus::fw::nrf {
namespace {

// Plays the DMA, which fills each block with its own number.
class AudioQueueTest : public ::testing::Test {
 protected:
  static constexpr int kDiscarded = 3;

  AudioQueueTest() : filling_(queue_.Start(kDiscarded)), next_(queue_.OnBlockStarted()) {}

  void Record(int blocks) {
    for (int i = 0; i < blocks; ++i) {
      std::fill_n(filling_, kFrameSamples, recorded_++);
      filling_ = std::exchange(next_, queue_.OnBlockStarted());
      filling_[0] = -1;  // it has begun on the next
    }
  }

  AudioQueue queue_;
  int16_t* filling_;
  int16_t* next_;
  int16_t recorded_ = -kDiscarded;
};

TEST_F(AudioQueueTest, TimeStartsAfterTheDiscardedBlocks) {
  Record(kDiscarded - 1);
  EXPECT_TRUE(queue_.IsDiscarding());
  Record(1);
  EXPECT_FALSE(queue_.IsDiscarding());
  EXPECT_TRUE(queue_.Take().samples.empty());
  Record(1);
  const AudioBlock block = queue_.Take();
  EXPECT_EQ(block.end, kFrameSamples);
  EXPECT_EQ(std::ranges::count(block.samples, 0), kFrameSamples);
}

TEST_F(AudioQueueTest, AStallAsLongAsAWholePageEraseLosesNothing) {
  constexpr int kBlocksIn90Ms = 6;
  Record(kDiscarded + kBlocksIn90Ms);
  for (size_t block = 1; block <= kBlocksIn90Ms; ++block) EXPECT_EQ(queue_.Take().end, block * kFrameSamples);
  EXPECT_FALSE(queue_.HasBlock());
}

TEST_F(AudioQueueTest, WhateverIsLostEachBlockIsWholeAndCarriesItsTime) {
  std::mt19937 random(1);
  Record(kDiscarded);
  SampleTime last_end = 0;
  int overruns = 0;
  for (int step = 0; step < 3000; ++step) {
    Record(random() % 8 == 0 ? static_cast<int>(random() % 12) : 0);
    const AudioBlock block = queue_.Take();
    if (block.samples.empty()) continue;
    Record(step % 100 == 0 ? 20 : 0);  // a block in use stays as it is
    ASSERT_GT(block.end, last_end);
    ASSERT_EQ(std::ranges::count(block.samples, block.end / kFrameSamples - 1), kFrameSamples);
    overruns += block.end - std::exchange(last_end, block.end) > kFrameSamples ? 1 : 0;
  }
  EXPECT_GT(overruns, 0);
}

}  // namespace
}  // namespace tactus::fw::nrf
