#include "harness/base/json.h"
#include "tests/harness/library/catalogue_fixture.h"
#include "tests/support/schema.h"

namespace tactus::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

class MendingTest : public WithCatalogue {
 protected:
  MendingTest() { AddSong("song"); }

  Json Saved() const { return ParseJson(ReadText(labels_ / "song.beats.json"), "saved"); }
  bool SaveByAProgram(LabelKind kind, const Labels& labels, const std::function<void()>& meanwhile = [] {}) const {
    return WithEntry("song", [&](Catalogue& catalogue, const CatalogueEntry& entry) {
      meanwhile();
      return SaveProgramsLabels(catalogue, entry, kind, labels, 10);
    });
  }
  static Labels Doubted() {
    Labels labels{.unscored = {{0, 10}}, .origin = {LabelMaker::kModel, "a model", 0.2, false}};
    for (int beat = 6; beat < 20; ++beat) labels.beats_s.push_back(beat / 2.0);
    return labels;
  }
};

TEST_F(MendingTest, AUsersOwnKeysSurviveAVerdictAndAnEdit) {
  const std::string mine = R"({"bpm":119,"genre":"dub","origin":{"by":"me"},"hits":[
      {"time":1,"type":"low","instrument":"kick","strength":0.9}, {"time":1.25,"type":"high","expectTrigger":false},
      {"time":1.5,"instrument":"snare"}, {"time":2}, {"time":2.5}]})";
  labels_.Write("song.beats.json", mine);
  Do("song", {Deed::kAccept});
  EXPECT_EQ(Saved()["hits"], ParseJson(mine, "mine")["hits"]);
  Do("song", {.action = Deed::kNudge, .nudge_ms = 10});
  const Json saved = Saved();
  EXPECT_TRUE(MatchesSchema("beats.schema.json", DumpJson(saved)));
  EXPECT_EQ(saved["bpm"], 119);
  EXPECT_EQ(saved["genre"], "dub");
  EXPECT_EQ(DumpJson(saved["origin"]), R"({"by":"me","maker":"person","review":"accepted"})");
  EXPECT_EQ(DumpJson(saved["hits"][0]), R"({"time":1.01,"type":"low","instrument":"kick","strength":0.9})");
  EXPECT_EQ(saved["hits"][1]["time"], 1.25);
  Do("song", {Deed::kDouble});
  EXPECT_EQ(Saved()["bpm"], 240);
  EXPECT_EQ(Played(), (Beats{{"song", 7}}));
  for (int step = 0; step < 3; ++step) Mending("song", &Mender::Undo);
  EXPECT_EQ(ReadText(labels_ / "song.beats.json"), mine);
}

TEST_F(MendingTest, AnAcceptedTextFileGoesOnCountingUntilAnEditOverridesIt) {
  labels_.Write("song.txt", kEightBeats);
  Do("song", {Deed::kAccept});
  labels_.Write("song.txt", "1\n2\n3\n");
  Move("song.wav", "renamed.wav");
  EXPECT_EQ(Played(), (Beats{{"renamed", 3}}));
  EXPECT_EQ(LoadLibrary(options_)[0].labels.origin.review, LabelReview::kAccepted);
  Do("renamed", {Deed::kDouble});
  EXPECT_EQ(FilesOf("renamed").beats, "song.beats.json");
  EXPECT_THAT(FilesOf("renamed").overridden, ElementsAre("song.txt"));
  std::filesystem::last_write_time(labels_ / "song.txt",
                                   std::filesystem::file_time_type::clock::now() + std::chrono::hours(1));
  Played();
  EXPECT_THAT(remarks_.at(0).text, HasSubstr("song.txt, which was changed later"));
}

TEST_F(MendingTest, ARejectedFileCanBeMendedByHandAndAccepted) {
  for (const auto& [name, mended] :
       {std::pair("song.txt", "1\n2\n3\n"), std::pair("song.beats.json", R"({"hits":[1,2,3]})")}) {
    labels_.Write(name, "1\n{spoilt\n3\n");
    Do("song", {Deed::kReject});
    EXPECT_EQ(ReadText(labels_ / name), "1\n{spoilt\n3\n");
    EXPECT_THAT([&] { Do("song", {Deed::kAccept}); }, Refuses(name));
    labels_.Write(name, mended);
    EXPECT_THAT([&] { Played(); }, Refuses("rejected"));
    Do("song", {Deed::kAccept});
    EXPECT_EQ(Played(), (Beats{{"song", 3}}));
  }
}

TEST_F(MendingTest, RejectedDamagedAudioStopsNothing) {
  labels_.Write("song.beats", kEightBeats);
  labels_.Write("torn.beats", kEightBeats);
  music_.Write("torn.wav", SongNamed("torn").substr(0, 5000));
  EXPECT_THAT([&] { Played(); }, Refuses("torn.wav"));
  Do("torn", {Deed::kReject});
  EXPECT_EQ(Played(), (Beats{{"song", 8}}));
  EXPECT_EQ(WhyNotPlayed("torn"), "its labels were rejected");
  EXPECT_EQ(SurveyLibrary(options_).size(), 1U);
}

TEST_F(MendingTest, UndoAndRedoLeaveAFileThatWasEditedByHand) {
  labels_.Write("song.txt", kEightBeats);
  Do("song", {Deed::kDouble});
  EXPECT_EQ(Mending("song", &Mender::Undo), "doubled the tempo of song");
  EXPECT_EQ(Played(), (Beats{{"song", 8}}));
  Mending("song", &Mender::Redo);
  const std::string by_hand = ReadText(labels_ / "song.beats.json") + "\n";
  labels_.Write("song.beats.json", by_hand);
  EXPECT_THAT([&] { Mending("song", &Mender::Undo); }, Refuses("has been changed by something else"));
  Do("song", {Deed::kHalve});
  Mending("song", &Mender::Undo);
  EXPECT_EQ(ReadText(labels_ / "song.beats.json"), by_hand);
  Do("song", {Deed::kAccept});
  EXPECT_THAT([&] { Mending("song", &Mender::Redo); }, Refuses("no edit to redo"));
}

TEST_F(MendingTest, AProgramNeverOverwritesWhatAPersonDidWhileItWorked) {
  const Labels grid{.beats_s = {1, 2, 3, 4, 5}, .origin = {LabelMaker::kDjProgram}};
  EXPECT_FALSE(
      SaveByAProgram(LabelKind::kBeats, grid, [&] { Do("song", {.action = Deed::kTap, .taps_s = {1, 2, 3, 4}}); }));
  EXPECT_EQ(Played(), (Beats{{"song", 4}}));
  Mending("song", &Mender::Undo);
  EXPECT_TRUE(SaveByAProgram(LabelKind::kBeats, grid));
  EXPECT_TRUE(SaveByAProgram(LabelKind::kBeats, grid));
  EXPECT_FALSE(SaveByAProgram(LabelKind::kBeats, grid, [&] { Do("song", {Deed::kDouble}); }));
  EXPECT_EQ(Played(), (Beats{{"song", 9}}));
}

TEST_F(MendingTest, ADraftIsLeftOutAndSaidToBeUntilAPersonVouchesForItsBeats) {
  AddSong("other");
  labels_.Write("other.beats", kEightBeats);
  SaveByAProgram(LabelKind::kDraft, Doubted());
  EXPECT_EQ(Played().size(), 1U);
  EXPECT_THAT(WhyNotPlayed("song"), HasSubstr("the labeller doubted it"));
  Do("song", {.action = Deed::kNudge, .nudge_ms = 10});
  Do("song", {.action = Deed::kUnscored, .stretch = Window{8, 9}});
  Do("song", {Deed::kAccept});
  EXPECT_THAT(LoadLibrary(options_).at(1).labels.unscored, ElementsAre(Window{0, 2.375}, Window{8, 9}));
}

// The folder was written through the daemon of commit 795d636. "01 Intro" was doubled, nudged and accepted. "accepted"
// was accepted. "spoilt" was rejected for its bad text file. "noise" has a draft.
class LabelsOfRelease100 : public WithCatalogue {
 protected:
  LabelsOfRelease100() {
    std::filesystem::copy(SourceDir() / "tests/harness/library/labels_795d636", labels_.path(),
                          std::filesystem::copy_options::recursive);
    for (double seconds = 10; const char* stem : {"A/01 Intro", "accepted", "spoilt", "noise"})
      AddSong(stem, seconds++);
  }
};

TEST_F(LabelsOfRelease100, CountAsTheyDidAndFromThenOnFollowTheirSongs) {
  EXPECT_EQ(Played(), (Beats{{"01 Intro", 15}, {"accepted", 8}}));
  EXPECT_EQ(WhyNotPlayed("spoilt"), "its labels were rejected");
  EXPECT_THAT(WhyNotPlayed("noise"), HasSubstr("doubted"));
  Move("A/01 Intro.wav", "renamed.wav");
  AddSong("B/01 Intro");
  EXPECT_EQ(Played(), (Beats{{"renamed", 15}, {"accepted", 8}}));
}

TEST_F(LabelsOfRelease100, GoToTheNamesakeOfTheirLength) {
  AddSong("B/01 Intro", 20);
  EXPECT_EQ(Played(), (Beats{{"A/01 Intro", 15}, {"accepted", 8}}));
}

TEST_F(LabelsOfRelease100, CanBeUndoneToTheirBeginningAndRedone) {
  const std::string mended = ReadText(labels_ / "01 Intro.beats.json");
  Do("01 Intro", {Deed::kHalve});
  for (int step = 0; step < 4; ++step) Mending("01 Intro", &Mender::Undo);
  EXPECT_EQ(FilesOf("01 Intro").beats, "01 Intro.txt");
  EXPECT_THAT([&] { Mending("01 Intro", &Mender::Undo); }, Refuses("no edit to undo"));
  for (int step = 0; step < 3; ++step) Mending("01 Intro", &Mender::Redo);
  EXPECT_EQ(ReadText(labels_ / "01 Intro.beats.json"), mended);
}

TEST_F(LabelsOfRelease100, ARejectionOfABadFileGivesWayToTheMendedOne) {
  labels_.Write("spoilt.txt", "1\n1.5\n2\n");
  Do("spoilt", {Deed::kAccept});
  EXPECT_EQ(Played()["spoilt"], 3U);
}

}  // namespace
}  // namespace tactus::testing
