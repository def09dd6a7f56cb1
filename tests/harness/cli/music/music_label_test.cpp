#include <gmock/gmock.h>

#include <csignal>
#include <filesystem>
#include <map>

#include "harness/audio/audio.h"
#include "harness/base/json.h"
#include "harness/labels/intervals.h"
#include "harness/labels/labels.h"
#include "harness/labels/stretches.h"
#include "harness/library/patterns/built_in.h"
#include "harness/library/track_audio.h"
#include "harness/score/matching.h"
#include "harness/simulation/room/talk.h"
#include "tests/support/process.h"

namespace tactus::testing {
namespace {

using ::testing::HasSubstr;
using namespace std::string_literals;

constexpr int kLabelTestRateHz = 16000;

std::vector<float> BandPlaying(double seconds) {
  Track track = BuiltInTrack("full-mix");
  track.window.end_s = seconds;
  return LoadAudio(track, kLabelTestRateHz).samples;
}

std::string WavOf(const std::vector<std::vector<float>>& parts) {
  Audio audio{kLabelTestRateHz, {}};
  for (const std::vector<float>& part : parts) audio.samples.insert(audio.samples.end(), part.begin(), part.end());
  return EncodeWav(audio);
}

std::map<std::string, Json> LabelMusic(const TempDir& music, std::vector<std::string> flags = {}) {
  flags.insert(flags.begin(), {"music", "label", "--json", "--music", music.path()});
  const Finished run = RunHarness(flags);
  EXPECT_EQ(run.status, 0) << run.err;
  const Json document = run.json();
  std::map<std::string, Json> tracks;
  for (const Json& track : document.at("tracks")) tracks[track.at("id")] = track;
  return tracks;
}

TEST(MusicLabel, WritesTheBeatsAndBarsOfMusicAndNothingForTalkOrSilence) {
  const TempDir music;
  music.Write("rock/band.wav", WavOf({BandPlaying(20)}));
  music.Write("podcast.wav", WavOf({SynthesiseTalk(15, 2, 1)}));
  music.Write("silence.wav", WavOf({std::vector<float>(80000)}));
  music.Write("blip.wav", WavOf({std::vector<float>(100, 0.5F)}));
  auto tracks = LabelMusic(music);
  EXPECT_EQ(tracks["band"]["trusted"], true);
  for (const std::string id : {"podcast", "silence", "blip"}) {
    EXPECT_EQ(tracks[id]["trusted"], false) << id;
    EXPECT_FALSE(std::filesystem::exists(music / (id + ".beats.json"))) << id;
  }
  const Labels made = ReadLabels(music / "rock/band.beats.json"), truth = BuiltInTrack("full-mix").labels;
  const auto first_20_s = [](const std::vector<double>& times_s) {
    const auto within = TimesBetween(times_s, 0, 20);
    return std::vector<double>(within.begin(), within.end());
  };
  EXPECT_GT(FMeasure(first_20_s(truth.beats_s), made.beats_s), 0.97);
  EXPECT_GT(FMeasure(first_20_s(truth.downbeats_s.value()), made.downbeats_s.value()), 0.9);
  EXPECT_EQ(made.origin.maker, LabelMaker::kModel);
  EXPECT_EQ(tracks["band"]["confidence"], made.origin.confidence.value());

  const Finished again = RunHarness({"music", "label", "--music", music.path()});
  EXPECT_THAT(again.out, HasSubstr("4 tracks: 0 model-labelled now, 3 doubted, 1 labelled already"));
  EXPECT_EQ(again.err, "") << "it listened to a track again";

  tracks = LabelMusic(music, {"--all"});
  EXPECT_EQ(tracks["band"]["state"], "kept");
  EXPECT_EQ(ReadLabels(music / "podcast.beats.json").origin.trusted, false);
  EXPECT_THAT(ReadLabels(music / "silence.beats.json").beats_s, ::testing::IsEmpty());
}

TEST(MusicLabel, LeavesOutTalkBetweenSongsUnlessAskedForAllAndKnowsSilence) {
  const TempDir music, everything;
  music.Write("show.wav",
              WavOf({std::vector<float>(48000), BandPlaying(25), SynthesiseTalk(12, 1, 2), BandPlaying(25)}));
  LabelMusic(music);
  const Labels made = ReadLabels(music / "show.beats.json");
  EXPECT_GT(made.beats_s.at(0), 2.9);
  for (const double time_s : {32, 34, 36}) EXPECT_TRUE(InStretches(made.unscored, time_s)) << time_s;
  for (const double time_s : {8, 20, 46, 60}) EXPECT_FALSE(InStretches(made.unscored, time_s)) << time_s;

  LabelMusic(music, {"--all", "--labels", everything / "new"});
  EXPECT_THAT(ReadLabels(everything / "new/show.beats.json").unscored, ::testing::IsEmpty());
}

TEST(MusicLabel, KeepsLabelsNamesUnreadableFilesAndGoesOnAfterAnInterruption) {
  const TempDir music;
  std::string song = WavOf({BandPlaying(12)});
  // Each is a sound of its own, by one bit. The longest name leaves no room for ".beats.json".
  for (const std::string& name : {"a"s, "b"s, std::string(251, 'c'), "d"s, "mine"s}) {
    ++song[song.size() - 2];
    music.Write(name + ".wav", song);
  }
  const std::string mine = music.Write("mine.beats", "1\n2\n");
  music.Write("torn.mp3", "not music");

  Process first(Harness({"music", "label", "--music", music.path()}), {"TACTUS_THREADS=1"});
  ASSERT_TRUE(WaitUntil([&] { return std::filesystem::exists(music / "a.beats.json"); }));
  first.Signal(SIGINT);
  first.Wait();
  const auto written_at = std::filesystem::last_write_time(music / "a.beats.json");

  const Finished second = RunHarness({"music", "label", "--all", "--music", music.path(), "--json"});
  EXPECT_EQ(second.status, 0);
  EXPECT_THAT(second.err, HasSubstr("torn.mp3"));
  const Json document = second.json();
  EXPECT_EQ(document["tracks"].size(), 4U);
  EXPECT_EQ(document["unreadable"][0]["id"], "torn");
  EXPECT_EQ(document["labelled_by_others"], Json::array({"mine"}));
  EXPECT_TRUE(std::filesystem::last_write_time(music / "a.beats.json") == written_at);
  EXPECT_EQ(ReadText(mine), "1\n2\n");
  EXPECT_FALSE(std::filesystem::exists(music / "mine.beats.json"));
  EXPECT_EQ(ReadLabels(music / "d.beats.json").beats_s, ReadLabels(music / "a.beats.json").beats_s);
}

TEST(MusicLabel, RefusesAFolderWithoutMusic) {
  const TempDir empty;
  const Finished run = RunHarness({"music", "label", "--music", empty.path()});
  EXPECT_EQ(run.status, 2);
  EXPECT_THAT(run.err, HasSubstr("no audio files"));
}

}  // namespace
}  // namespace tactus::testing
