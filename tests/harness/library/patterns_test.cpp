#include <algorithm>
#include <cmath>

#include "harness/labels/intervals.h"
#include "harness/library/follow_tracks.h"
#include "harness/library/patterns/built_in.h"
#include "harness/library/patterns/synthesiser.h"
#include "harness/library/track_audio.h"
#include "tests/support/errors.h"
#include "tests/support/paths.h"
#include "tests/support/schema.h"

namespace tactus::testing {
namespace {

Sequence SequenceOf(const std::string& definition) { return SequencePattern(ParsePattern(definition, "p")); }

TEST(Patterns, AreTheDefaultLibraryAndMatchTheSchema) {
  const std::vector<Track> tracks = LoadLibrary({});
  EXPECT_EQ(tracks.size(), 16);
  for (const Track& track : tracks) {
    EXPECT_TRUE(MatchesSchema("pattern.schema.json", ReadText(SourceDir() / "music" / (track.id + ".json"))));
    const float peak = std::ranges::max(LoadAudio(track, 16000).samples);
    EXPECT_TRUE(track.id == "silence" ? peak == 0 : peak > 0.3 && peak < 1) << track.id << " peaks at " << peak;
    EXPECT_EQ(track.labels.beats_s.empty(), track.id == "silence");
    EXPECT_TRUE(FollowTracks({track}, {}).at(0).has_labels);
  }
}

TEST(Patterns, EveryStruckVoiceStartsOnItsOnset) {
  for (const std::string voice : {"kick", "snare", "clap", "tom", "hat", "open-hat", "bass", "lead", "stab"}) {
    const Sequence sequence = SequenceOf(R"({"parts":{"p":{"steps":"...9-...........","voice":")" + voice +
                                         R"("}},"sections":[{"bars":1,"bpm":113,"play":["p"]}]})");
    const Audio audio = Synthesise(sequence, 48000);
    const auto heard = std::ranges::find_if(audio.samples, [](float sample) { return std::abs(sample) > 0.005; });
    ASSERT_EQ(sequence.labels.onsets_s->size(), 1);
    EXPECT_NEAR((heard - audio.samples.begin()) / 48000.0, sequence.labels.onsets_s->front(), 0.001) << voice;
  }
}

TEST(Patterns, SectionsSetTempoMetrePhaseAndLabels) {
  const Labels labels = SequenceOf(R"({"parts":{"pad":{"steps":"9---"},"hat":{"steps":"9","onsets":false}},"sections":[
      {"bars":1,"bpm":60,"beats_per_bar":3,"play":["pad","hat"]},{"bars":1,"beat":false},
      {"bars":1,"bpm":120,"pause_beats":0.5}]})")
                            .labels;
  EXPECT_THAT(labels.beats_s, ::testing::ElementsAre(0.25, 1.25, 2.25, 6.5, 7, 7.5));
  EXPECT_THAT(*labels.downbeats_s, ::testing::ElementsAre(0.25, 6.5));
  EXPECT_TRUE(labels.onsets_s->empty());

  const std::vector<double> ramp_s = Intervals(BuiltInTrack("tempo-ramp").labels.beats_s);
  EXPECT_NEAR(60 / ramp_s.front(), 110, 0.01);
  EXPECT_NEAR(60 / ramp_s[48], 125, 0.3);
  EXPECT_NEAR(60 / ramp_s.back(), 140, 0.01);
}

TEST(Patterns, AWindowHoldsTheSamplesOfTheWhole) {
  Track track = BuiltInTrack("full-mix");
  const Audio whole = LoadAudio(track, 16000);
  track.window = {7.5, 9};
  EXPECT_TRUE(std::ranges::equal(LoadAudio(track, 16000).samples, std::span(whole.samples).subspan(120000, 24000)));
}

TEST(Patterns, MistakesInADefinitionAreNamed) {
  const auto reading = [](const char* definition) { return [definition] { SequenceOf(definition); }; };
  EXPECT_THAT(reading(R"({"sections":[{"bmp":99}]})"), Refuses("p: sections[0]: unknown key 'bmp'"));
  EXPECT_THAT(reading(R"({"sections":[{},{"bpm":0}]})"), Refuses("sections[1]: 'bpm' must be from 30"));
  EXPECT_THAT(reading(R"({"sections":[{"play":["kick"]}]})"), Refuses("no part 'kick'"));
  EXPECT_THAT(reading(R"({"parts":{"kik":{"steps":"9"}}})"), Refuses("Did you mean 'kick'?"));
  EXPECT_THAT(reading(R"({"sections":[{"bars":"two"}]})"), Refuses("must be number"));
}

}  // namespace
}  // namespace tactus::testing
