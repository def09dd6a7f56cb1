#include "harness/library/library.h"

#include "harness/library/follow_tracks.h"
#include "tests/harness/library/songs.h"
#include "tests/support/errors.h"
#include "tests/support/paths.h"
#include "tests/support/schema.h"

namespace tactus::testing {
namespace {

using ::testing::ElementsAre;

class LibraryTest : public ::testing::Test {
 protected:
  LibraryTest() { options_.music_dir = music_.path(); }

  void AddAudio(const std::string& name, size_t seconds = 10) { music_.Write(name, SongNamed(name, seconds)); }
  void AddTrack(const std::string& stem, size_t seconds = 10) {
    AddAudio(stem + ".wav", seconds);
    music_.Write(stem + ".beats", "1\n2\n");
  }
  std::vector<std::string> Ids() const {
    std::vector<std::string> ids;
    for (const Track& track : LoadLibrary(options_)) ids.push_back(track.id);
    return ids;
  }
  auto Loading() const {
    return [this] { LoadLibrary(options_); };
  }

  TempDir music_, labels_;
  LibraryOptions options_;
};

TEST_F(LibraryTest, FindsTracksInSubfoldersInAnyCaseAndOnlyOnce) {
  AddTrack("b");
  AddAudio("deep/er/A Song.v2.WAV");
  music_.Write("deep/er/a song.V2.Beats.JSON", R"({"hits":[{"time":3}]})");
  music_.Write("deep/er/A Song.v2.txt", "lyrics");
  music_.Write("._b.wav", "left by macOS");
  AddAudio("unlabelled.wav");
  std::filesystem::create_directory_symlink(music_.path(), music_ / "deep/loop");
  std::filesystem::create_directory_symlink(music_ / "deep", music_ / "alias");
  EXPECT_THAT(Ids(), ElementsAre("A Song.v2", "b"));
  EXPECT_THAT(LoadLibrary(options_)[0].labels.beats_s, ElementsAre(3));
}

TEST_F(LibraryTest, ClashingNamesGetLongerIds) {
  AddTrack("x/intro");
  AddTrack("y/intro");
  AddTrack("y/twice");
  AddAudio("y/twice.aif");
  EXPECT_THAT(Ids(), ElementsAre("x/intro", "y/intro", "y/twice.aif"));
}

TEST_F(LibraryTest, AnotherLabelsFolderReplacesThoseBesideTheAudio) {
  for (const char* stem : {"x/intro", "y/intro", "y/song", "y/other"}) AddTrack(stem);
  labels_.Write("y/intro.csv", "4\n");
  labels_.Write("elsewhere/SONG.txt", "5\n");
  const std::vector<Track> before = LoadLibrary(options_);
  options_.labels_dir = labels_.path();
  const std::vector<Track> after = LoadLibrary(options_);
  ASSERT_THAT(Ids(), ElementsAre("song", "y/intro"));
  EXPECT_THAT(after[0].labels.beats_s, ElementsAre(5));
  EXPECT_THAT(after[1].labels.beats_s, ElementsAre(4));
  const std::vector<FollowedTrack> followed = FollowTracks(before, options_);
  EXPECT_FALSE(followed[0].has_labels) << before[0].id;
  EXPECT_EQ(followed[1].track.labels_hash, after[0].labels_hash);
  EXPECT_FALSE(followed[2].has_labels) << before[2].id;
  EXPECT_EQ(followed[3].track.labels_hash, after[1].labels_hash);
}

TEST_F(LibraryTest, OnsetsAloneAreNotTakenForMusicWithoutABeat) {
  AddAudio("a.wav");
  music_.Write("a.onsets_consensus.json", R"({"onsets":[{"time":2,"systems":3},{"time":1}],"count":2})");
  music_.Write("a.onsets_human.json", R"({"edits":{"0":{"removed":true}},"created":[{"time":0.5}]})");
  const Labels labels = LoadLibrary(options_)[0].labels;
  EXPECT_FALSE(labels.beats_labelled);
  EXPECT_THAT(*labels.onsets_s, ElementsAre(0.5, 1));
}

TEST_F(LibraryTest, TheManifestChoosesTheWindowUnlessStartDoes) {
  AddTrack("edm/a", 30);
  const std::string manifest = R"({"_comment":"x","a":{"file":"a.wav","seekOffset":12.5,"valid":true}})";
  EXPECT_TRUE(MatchesSchema("track-manifest.schema.json", manifest));
  music_.Write("edm/track_manifest.json", manifest);
  options_.duration_s = 20;
  EXPECT_EQ(LoadLibrary(options_)[0].window.start_s, 12.5);
  EXPECT_EQ(LoadLibrary(options_)[0].window.end_s, 30);
  options_.start_s = 0;
  EXPECT_EQ(LoadLibrary(options_)[0].window.end_s, 20);
}

TEST_F(LibraryTest, ATrackThatEndsBeforeTheStartIsSkippedUnlessNamedOrAlone) {
  AddTrack("long", 30);
  AddTrack("short");
  options_.start_s = 20;
  EXPECT_THAT(Ids(), ElementsAre("long"));
  options_.track_ids = {"long", "short"};
  EXPECT_THAT(Loading(), Refuses("short: --start of 20 s is past its end"));
  options_.start_s = -1;
  EXPECT_THAT(Loading(), Refuses("--start"));
}

TEST_F(LibraryTest, ChoosesByIdAndSuggests) {
  AddTrack("trance-party");
  AddTrack("other");
  options_.track_ids = {"Trance-Party"};
  EXPECT_THAT(Ids(), ElementsAre("trance-party"));
  options_.track_ids = {"trance-prty"};
  EXPECT_THAT(Loading(), Refuses("Did you mean 'trance-party'?"));
}

TEST_F(LibraryTest, NamesPairInAnyUnicodeFormAndKeepIdsOfTheirOwn) {
  AddAudio("cafe\xCC\x81.wav");
  music_.Write("CAF\xC3\x89.beats", "1\n");
  AddTrack("n\xE9");
  AddTrack("n\xE8");
  EXPECT_THAT(Ids(), ElementsAre("cafe\xCC\x81", "n\xC3\xA8", "n\xC3\xA9"));
  options_.track_ids = {"Caf\xC3\xA9"};
  EXPECT_THAT(Ids(), ElementsAre("cafe\xCC\x81"));
}

TEST_F(LibraryTest, AnIdWithCommasIsFoundInItsPieces) {
  for (const char* stem : {"Hello", "Hello, Goodbye", "Help"}) AddTrack(stem);
  options_.track_ids = {"Hello", "Goodbye", "Help"};
  EXPECT_THAT(Ids(), ElementsAre("Hello, Goodbye", "Help"));
  options_.track_ids = {"Hello", "Help"};
  EXPECT_THAT(Ids(), ElementsAre("Hello", "Help"));
}

TEST_F(LibraryTest, FindsTheNamesThatDataSetsUseAndNamesThoseItPassesOver) {
  AddAudio("a.wav");
  music_.Write("a.TextGrid", "1\n");
  music_.Write("a.txt", "la la\nla la\nsing\nalong\n");
  music_.Write("a.jpg", "");
  EXPECT_THAT(Loading(), Refuses("a.wav (passed over a.TextGrid, a.txt:"));
  for (const char* name :
       {"a.lab", "a.BEAT.TXT", "a_beats.csv", "a_2_1_1_a.txt", "a_vamp_qm_tracker_beats.csv", "a.wav.jams"}) {
    const TempDir apart;
    apart.Write(std::string("deep/") + name, "[3, 4]");
    music_.Write(name, "[1, 2]");
    options_.labels_dir = "";
    EXPECT_THAT(LoadLibrary(options_)[0].labels.beats_s, ElementsAre(1, 2)) << name;
    options_.labels_dir = apart.path();
    EXPECT_THAT(LoadLibrary(options_)[0].labels.beats_s, ElementsAre(3, 4)) << name;
    std::filesystem::remove(music_ / name);
  }
}

TEST_F(LibraryTest, BadTracksAreSkippedOnRequestUnlessAllAre) {
  for (const char* stem : {"a", "b"}) AddTrack(stem);
  music_.Write("a.wav", "junk");
  EXPECT_THAT(Loading(), Refuses("--skip-bad"));
  options_.skip_bad = true;
  EXPECT_THAT(Ids(), ElementsAre("b"));
  music_.Write("b.wav", "junk");
  EXPECT_THAT(Loading(), Refuses("b.wav"));
}

TEST_F(LibraryTest, NamesEveryBadFile) {
  EXPECT_THAT(Loading(), Refuses("holds no MP3"));
  for (const char* stem : {"a", "b", "c"}) AddTrack(stem);
  music_.Write("a.wav", "junk");
  music_.Write("b.beats", "500\n");
  EXPECT_THAT(Loading(), ::testing::AllOf(Refuses("a.wav"), Refuses("b.beats: every beat is past the end")));
  EXPECT_EQ(SurveyLibrary(options_)[2].error, "");
  options_.music_dir = music_ / "nowhere";
  EXPECT_THAT(Loading(), Refuses("nowhere: cannot list"));
}

}  // namespace
}  // namespace tactus::testing
