#include <fmt/core.h>

#include <cstdlib>
#include <thread>

#include "harness/library/follow_tracks.h"
#include "tests/harness/library/catalogue_fixture.h"

namespace tactus::testing {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Pair;

class CatalogueTest : public WithCatalogue {
 protected:
  // With 15 beats.
  void AddMendedIntro() {
    AddSong("A/01 Intro");
    labels_.Write("01 Intro.txt", kEightBeats);
    Do("01 Intro", {Deed::kDouble});
    Do("01 Intro", {Deed::kAccept});
  }
  void AddLabelled(const std::string& stem) {
    AddSong(stem);
    labels_.Write(stem + ".beats", kEightBeats);
  }
};

TEST_F(CatalogueTest, MendedLabelsStayWithTheirSongWhenANamesakeComesAndWhenItGoes) {
  AddMendedIntro();
  AddLabelled("other");
  AddSong("B/01 Intro");
  EXPECT_EQ(Played(), (Beats{{"A/01 Intro", 15}, {"other", 8}}));
  options_.track_ids = {"01 Intro"};
  EXPECT_EQ(Played(), (Beats{{"A/01 Intro", 15}}));
  options_.track_ids = {};
  std::filesystem::remove_all(music_ / "A");
  EXPECT_EQ(Played(), (Beats{{"other", 8}}));
  EXPECT_THAT(WhyNotPlayed("01 Intro"), HasSubstr("was made for other audio, then at A/01 Intro.wav"));
}

TEST_F(CatalogueTest, ANamesakeGetsAFileOfItsOwnAndMayBeGivenACopyOnRequest) {
  AddMendedIntro();
  const std::string theirs = ReadText(labels_ / "01 Intro.beats.json");
  Move("A/01 Intro.wav", "moved.wav");
  AddSong("B/01 Intro");
  Mending("01 Intro", [](Mender& mender) { mender.Adopt({}); });
  Do("01 Intro", {Deed::kHalve});
  EXPECT_EQ(Played(), (Beats{{"01 Intro", 8}, {"moved", 15}}));
  EXPECT_EQ(ReadText(labels_ / "01 Intro.beats.json"), theirs);
}

TEST_F(CatalogueTest, LabelsFollowASongThroughAnyShuffleOfNames) {
  for (const bool apart : {true, false}) {
    options_.labels_dir = apart ? labels_.path() : "";
    std::filesystem::remove_all(music_.path());
    std::vector<std::string> places = {"a", "x/a", "y/x/a", "b", "x/b", "c"};
    std::map<std::string, size_t> beats_of_sound;
    for (size_t song = 0; song < 3; ++song) {
      AddSong(places[song]);
      LabelEdit taps{Deed::kTap};
      for (size_t beat = 0; beat < 4 + song; ++beat) taps.taps_s.push_back(1 + 0.5 * beat);
      Do(places[song], taps);
      beats_of_sound[IdentifySound(music_ / (places[song] + ".wav")).sound] = 4 + song;
    }
    Random random(7);
    for (int round = 0; round < 12; ++round) {
      for (size_t song = 0; song < 3; ++song) Move(places[song] + ".wav", fmt::format("{}.tmp", song));
      random.Shuffle(places);
      for (size_t song = 0; song < 3; ++song) Move(fmt::format("{}.tmp", song), places[song] + ".wav");
      std::map<std::string, size_t> found;
      for (const Track& track : LoadLibrary(options_)) found[track.sound] = track.labels.beats_s.size();
      ASSERT_EQ(found, beats_of_sound) << "round " << round;
    }
  }
}

TEST_F(CatalogueTest, ARenamedSongAnswersToItsOldId) {
  AddMendedIntro();
  Move("A/01 Intro.wav", "sorted/Opening.wav");
  options_.track_ids = {"01 intro"};
  EXPECT_EQ(Played(), (Beats{{"Opening", 15}}));
}

TEST_F(CatalogueTest, AFileNamedForOneSongIsNotSharedWithAnother) {
  for (const char* stem : {"Disc 1/01 Intro", "X/Disc 1/01 Intro", "P/Outro", "Q/Outro"}) AddSong(stem);
  labels_.Write("Disc 1/01 Intro.beats", kEightBeats);
  labels_.Write("Outro.beats", kEightBeats);
  EXPECT_EQ(Played(), (Beats{{"Disc 1/01 Intro", 8}}));
  EXPECT_THAT(WhyNotPlayed("P/Outro"), HasSubstr("could as well be the labels of Q/Outro.wav"));
  std::filesystem::create_directories(labels_ / "X");
  std::filesystem::rename(labels_ / "Disc 1", labels_ / "X/Disc 1");
  EXPECT_EQ(Played(), (Beats{{"X/Disc 1/01 Intro", 8}}));
}

TEST_F(CatalogueTest, SomebodyElsesLabelsGoByNameAndTheirFolderIsLeftAlone) {
  AddLabelled("song");
  EXPECT_EQ(Played(), (Beats{{"song", 8}}));
  EXPECT_FALSE(std::filesystem::exists(labels_ / ".tactus-edits"));
  Do("song", {Deed::kAccept});
  music_.Write("song.wav", SongNamed("a better rip"));
  EXPECT_EQ(LoadLibrary(options_).at(0).labels.origin.review, LabelReview::kNone);
}

TEST_F(CatalogueTest, CopiesCountOnceWithTheBestOfTheirLabels) {
  const std::string song = music_.Write("c.wav", SongNamed("song", 10, 8000));
  for (const char* name : {"a.wav", "deep/b.wav"}) music_.Write(name, ReadText(song));
  Ffmpeg(song, {"-metadata", "artist=Björk", "-metadata", "album=Début"}, music_ / "d.flac");
  Ffmpeg(song, {}, music_ / "d.mp3");
  WriteLabels(labels_ / "a.beats.json", "a", 10, {.beats_s = {1, 2}, .origin = {LabelMaker::kModel}});
  labels_.Write("d.beats", kEightBeats);
  EXPECT_EQ(Played(), (Beats{{"d.flac", 8}}));
  for (const char* id : {"a", "d.mp3"}) EXPECT_EQ(WhyNotPlayed(id), "it is a copy of d.flac");
  EXPECT_EQ(LoadLibrary(options_)[0].artist + LoadLibrary(options_)[0].album, "BjörkDébut");
  EXPECT_LE(CountUsableTracks(options_), 2U);
  options_.sample = 5;
  EXPECT_EQ(Played().size(), 1U);
}

TEST(Sound, IsTheSameWhateverTheTagsAndAnotherForOtherAudio) {
  const TempDir dir;
  const std::string song = dir.Write("song.wav", SongNamed("song", 3, 48000));
  std::vector<std::string> outputs, names;
  for (const char* kind :
       {"mp3", "opus", "ogg", "m4a", "flac", "aiff", "wma", "webm", "mka", "wv", "caf", "mp2", "mp4"})
    outputs.push_back(dir / names.emplace_back(fmt::format("a.{}", kind)));
  Ffmpeg(song, outputs, dir / "b.wav");
  for (const std::string& name : names) {
    const SoundFacts facts = IdentifySound(dir / name);
    EXPECT_NEAR(facts.duration_s, MeasureDuration(dir / name), 0.1) << name;
    EXPECT_NEAR(facts.duration_s, 3, 0.1) << name;
    const bool is_lossless = name == "a.flac" || name == "a.aiff" || name == "a.caf";
    EXPECT_EQ(facts.sound == IdentifySound(song).sound, is_lossless) << name;
  }
  for (const std::string name : {"a.mp3", "a.opus", "a.m4a", "a.flac", "b.wav"}) {
    Ffmpeg(dir / name, {"-c", "copy", "-metadata", "artist=Sigur Rós"}, dir / ("tagged " + name));
    const SoundFacts tagged = IdentifySound(dir / ("tagged " + name));
    EXPECT_EQ(tagged.sound, IdentifySound(dir / name).sound) << name;
    EXPECT_EQ(tagged.artist, "Sigur Rós") << name;
  }
  dir.Write("old tag.mp3", ReadText(dir / "a.mp3") + "TAG" + std::string(125, 'x'));
  EXPECT_EQ(IdentifySound(dir / "old tag.mp3").sound, IdentifySound(dir / "a.mp3").sound);
  std::string altered = ReadText(song);
  altered[altered.size() / 2] ^= 1;
  EXPECT_NE(IdentifySound(dir.Write("altered.wav", altered)).sound, IdentifySound(song).sound);
}

// Label files hold it, so it may never change.
TEST(Sound, IsWorkedOutAsInTheReleaseThatBroughtIt) {
  const TempDir dir;
  EXPECT_EQ(IdentifySound(dir.Write("a.wav", EncodeWav({8000, {0, 0.5, -0.5, 0.25}}))).sound,
            "14559d4d377c6d3d3c07fdfd2c67b4f8");
}

TEST_F(CatalogueTest, ItsMemoryCanBeDeletedOrDamagedAndNoticesAChangedFile) {
  const TempDir cache;
  const std::string usual_cache = BuildDir() / "test-cache";
  ::setenv("TACTUS_CACHE", cache.path().c_str(), 1);
  AddMendedIntro();
  Move("A/01 Intro.wav", "renamed.wav");
  std::this_thread::sleep_for(std::chrono::milliseconds(30));
  const Beats expected = {{"renamed", 15}};
  EXPECT_EQ(Played(), expected);
  ASSERT_FALSE(std::filesystem::is_empty(cache / "catalogue"));
  for (const auto& file : std::filesystem::directory_iterator(cache / "catalogue"))
    cache.Write("catalogue/" + file.path().filename().string(), std::string(5000, 'x'));
  EXPECT_EQ(Played(), expected);
  std::filesystem::remove_all(cache / "catalogue");
  EXPECT_EQ(Played(), expected);
  const auto modified = std::filesystem::last_write_time(music_ / "renamed.wav");
  std::filesystem::last_write_time(music_.Write("renamed.wav", SongNamed("of the same size and time")), modified);
  EXPECT_THAT([&] { Played(); }, Refuses("no labels"));
  ::setenv("TACTUS_CACHE", usual_cache.c_str(), 1);
}

TEST_F(CatalogueTest, PassesOverBinsAndHiddenFilesButNotTitlesWithDotsAndCountsThem) {
  options_.labels_dir = "";
  for (const std::string stem : {"...Baby One More Time", ".38 Special/Hold On", "Recycler/Burger", "#recycle/a", ".b",
                                 "$RECYCLE.BIN/c", "x/@eaDir/d", ".snapshot/e", "@GMT-2026.01.01/f"}) {
    AddSong(stem);
    music_.Write(stem + ".beats", kEightBeats);
  }
  for (const char* name : {"locked.m4p", "cover.JPG", "Recycler/Burger.mp4"}) music_.Write(name, "x");
  EXPECT_EQ(Played(), (Beats{{"...Baby One More Time", 8}, {"Burger", 8}, {"Hold On", 8}}));
  LibraryGaps gaps;
  SurveyLibrary(options_, {}, &gaps);
  EXPECT_THAT(gaps.passed_over, ElementsAre(Pair(".jpg", 1), Pair(".m4p", 1), Pair("hidden", 3),
                                            Pair("recycle bin or snapshot", 4), Pair("video beside its song", 1)));
}

TEST_F(CatalogueTest, TrackListsAndTimedLyricsAreNotLabels) {
  AddSong("song");
  for (const char* text :
       {"1. One Band - First 00:00\n2. Two Band - Second 04:12\n", "00:00 Opening\n03:10 Éclair\n07:45 Closing\n",
        "[00:01.20] first words\n[00:03.40] more words\n[00:05.00] the end\n"}) {
    labels_.Write("song.txt", text);
    EXPECT_EQ(FilesOf("song").beats, "") << text;
  }
  for (const char* text :
       {"1.0\tNew Point\n1.5\tNew Point\n", "time label\n1.0 downbeat\n1.5 beat\n2 beat\n2.5 beat\n"}) {
    labels_.Write("song.txt", text);
    EXPECT_EQ(FilesOf("song").beats, "song.txt") << text;
  }
}

TEST_F(CatalogueTest, AFileWithTheLongestNameCanBeLabelled) {
  for (const size_t bytes : {241, 251}) {
    std::string stem = "x";
    while (stem.size() < bytes) stem += "é";
    AddSong(stem);
    Do(stem, {.action = Deed::kTap, .taps_s = {1, 2, 3, 4}});
    EXPECT_THAT(Played(), Contains(Pair(stem, 4)));
  }
}

TEST_F(CatalogueTest, FollowsStoredTracksWithOrWithoutTheirSound) {
  for (const char* stem : {"moved", "rejected", "replaced", "same", "vanished"}) AddLabelled(stem);
  const std::vector<Track> stored = LoadLibrary(options_);
  Do("moved", {Deed::kDouble});
  Move("moved.wav", "elsewhere/new name.wav");
  Do("rejected", {Deed::kReject});
  music_.Write("replaced.wav", SongNamed("another song"));
  labels_.Write("replaced.beats", "1\n2\n");
  AddSong("namesake/same");
  std::filesystem::remove(music_ / "vanished.wav");
  labels_.Write("vanished.beats", "1\n2\n3\n");
  for (const bool is_old : {false, true}) {
    std::vector<Track> tracks = stored;
    for (Track& track : tracks) track.sound = is_old ? "" : track.sound;
    const Relabelling relabelling = RelabelTracks(tracks, options_, false);
    EXPECT_THAT(relabelling.changed, ElementsAre("moved", "vanished"));
    EXPECT_EQ(tracks[0].audio_path, music_ / "elsewhere/new name.wav");
    EXPECT_TRUE(tracks[1].rejected());
    EXPECT_EQ(tracks[2].labels, stored[2].labels);
    ASSERT_EQ(relabelling.remarks.size(), 4U);
    EXPECT_TRUE(relabelling.remarks[1].skipped);
    EXPECT_THAT(relabelling.remarks[2].text, HasSubstr("its audio has changed"));
  }
}

}  // namespace
}  // namespace tactus::testing
