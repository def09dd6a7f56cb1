#include <gmock/gmock.h>

#include <map>

#include "harness/base/json.h"
#include "tests/support/process.h"
#include "tests/support/schema.h"

namespace tactus::testing {
namespace {

using ::testing::Contains;
using ::testing::HasSubstr;
using WarningsById = std::map<std::string, std::vector<std::string>>;

WarningsById CheckMusic(std::vector<std::string> flags) {
  flags.insert(flags.begin(), {"music", "check", "--json"});
  const Finished finished = RunHarness(flags);
  EXPECT_EQ(finished.status, 0) << finished.err;
  WarningsById warnings;
  const Json document = finished.json();
  for (const Json& track : document.at("tracks")) track.at("warnings").get_to(warnings[track.at("id")]);
  return warnings;
}

TEST(ScoreCommand, ScoresFilesOfDifferentForms) {
  const TempDir folder;
  const std::string reference = folder.Write("ref.beats.json", R"({"hits":[{"time":1},{"time":6},{"time":7}]})");
  const std::string estimate = folder.Write("est.csv", "Zeit;Name\r\n6,05;a\r\n");
  const Json scores = RunHarness({"score", reference, estimate, "--json"}).json();
  EXPECT_EQ(scores.at("precision"), 1);
  EXPECT_EQ(scores.at("recall"), 0.5);
  EXPECT_THAT(RunHarness({"score", reference, estimate}).out, ::testing::ContainsRegex("\nf1 +0.667"));
  EXPECT_EQ(RunHarness({"score", folder.Write("none.txt", ""), estimate, "--json"}).json().at("f1"), 0);

  const Finished refused = RunHarness({"score", reference, folder.Write("ms.txt", "6000\n7000\n")});
  EXPECT_EQ(refused.status, 2);
  EXPECT_THAT(refused.err, HasSubstr("ms.txt: the times look like milliseconds"));
}

TEST(SkipBad, ListsWhatItLeftOutInTheStoredReport) {
  const TempDir folder;
  ASSERT_EQ(
      RunHarness({"music", "render", "--patterns", "tempo-ramp", "--rate", "16000", "-o", folder / "music"}).status, 0);
  folder.Write("music/broken.mp3", "junk");
  folder.Write("music/broken.beats", "1\n");
  std::vector<std::string> evaluate = {"evaluate", "--ports",        "sim:1", "--duration", "7",
                                       "--music",  folder / "music", "--db",  folder / "db"};
  EXPECT_EQ(RunHarness(evaluate).status, 2);
  evaluate.emplace_back("--skip-bad");
  EXPECT_THAT(RunHarness(evaluate).out, HasSubstr("Skipped broken: "));
  const Json shown = RunHarness({"show", "1", "--db", folder / "db", "--json"}).json();
  EXPECT_EQ(shown.at("skipped_tracks").at(0).at("id"), "broken");
  EXPECT_EQ(shown.at("music").size(), 1U);
}

TEST(MusicImport, WritesLabelsThatTheLibraryThenUses) {
  const TempDir folder;
  ASSERT_EQ(
      RunHarness({"music", "render", "--patterns", "tempo-ramp", "--rate", "16000", "-o", folder / "music"}).status, 0);
  const std::string xml =
      folder.Write("rekordbox.xml", R"(<DJ_PLAYLISTS><COLLECTION><TRACK Location="file://localhost/x/tempo-ramp.wav">)"
                                    R"(<TEMPO Inizio="0.1" Bpm="99"/></TRACK></COLLECTION></DJ_PLAYLISTS>)");
  EXPECT_THAT(RunHarness({"music", "import", xml, "--music", folder / "music"}).out,
              HasSubstr("0 of 1 track from Rekordbox; 1 already labelled"));
  EXPECT_EQ(RunHarness({"music", "import", xml, "--music", folder / "music", "--labels", folder / "new"}).status, 0);
  const Json track = RunHarness({"music", "list", "--music", folder / "music", "--labels", folder / "new", "--json"})
                         .json()
                         .at("tracks")
                         .at(0);
  EXPECT_NEAR(track.at("bpm").get<double>(), 99, 0.01);
  EXPECT_EQ(track.at("labels_origin").at("maker"), "dj-program");
}

TEST(MusicRender, ReadsBackAsTheSameLibraryAndOverwritesNothing) {
  const TempDir folder;
  std::vector<std::string> render = {"music", "render", "--patterns", "tempo-ramp,silence", "-o", folder / "out"};
  ASSERT_EQ(RunHarness(render).status, 0);
  const Json generated = RunHarness({"music", "list", "--patterns", "tempo-ramp,silence", "--json"}).json();
  const Json rendered = RunHarness({"music", "list", "--music", folder / "out", "--json"}).json();
  for (const int i : {0, 1}) {
    EXPECT_EQ(rendered.at("tracks").at(i).at("labels_hash"), generated.at("tracks").at(i).at("labels_hash"));
  }
  EXPECT_TRUE(MatchesSchema("beats.schema.json", ReadText(folder / "out/tempo-ramp.beats.json")));
  EXPECT_TRUE(MatchesSchema("onsets.schema.json", ReadText(folder / "out/tempo-ramp.onsets_consensus.json")));

  EXPECT_EQ(RunHarness(render).status, 0);
  const std::string edited = folder.Write("out/silence.beats.json", "[1]");
  EXPECT_EQ(RunHarness(render).status, 2);
  EXPECT_EQ(ReadText(edited), "[1]");
  render.emplace_back("--force");
  EXPECT_EQ(RunHarness(render).status, 0);
}

TEST(MusicCommands, OneBadFileDoesNotHideTheRest) {
  const TempDir folder;
  ASSERT_EQ(RunHarness({"music", "render", "--patterns", "bass-line", "-o", folder.path()}).status, 0);
  folder.Write("bad.mp3", "junk");
  folder.Write("bad.beats", "1\n");
  folder.Write("unlabelled.flac", "");
  for (const char* command : {"list", "check"}) {
    const Finished finished = RunHarness({"music", command, "--music", folder.path(), "--json"});
    EXPECT_EQ(finished.status, 2);
    EXPECT_EQ(finished.json().at("tracks").at(1).at("id"), "bass-line");
    EXPECT_THAT(finished.err, ::testing::AllOf(HasSubstr("bad.mp3"), HasSubstr("skipping unlabelled: it has no")));
  }
}

TEST(MusicCheck, PassesTheGeneratedPatterns) {
  const WarningsById warnings = CheckMusic({});
  EXPECT_FALSE(warnings.empty());
  for (const auto& [id, messages] : warnings) EXPECT_THAT(messages, ::testing::IsEmpty()) << id;
}

TEST(MusicCheck, FindsTheFaultsOfTheLibrosaLabels) {
  SKIP_WITHOUT_SHARED();
  const WarningsById warnings = CheckMusic({"--music", SharedDir() / "music/edm"});
  EXPECT_THAT(warnings.at("trance-party"), Contains(::testing::ContainsRegex("late by about (36|40|44) ms")));
  for (const char* id : {"techno-deep-ambience", "trance-goa-mantra", "trance-infected-vibes"}) {
    EXPECT_THAT(warnings.at(id), Contains(HasSubstr("run late"))) << id;
  }
  EXPECT_THAT(warnings.at("techno-minimal-01"), Contains(HasSubstr("bass falls between")));
}

TEST(MusicCheck, TellsTheErraticConsensusLabelsFromTheSteady) {
  SKIP_WITHOUT_SHARED();
  const WarningsById warnings =
      CheckMusic({"--music", SharedDir() / "music/edm", "--labels", SharedDir() / "labels/blinky-march"});
  EXPECT_EQ(warnings.size(), 8);
  for (const auto& [id, messages] : warnings) {
    if (id == "techno-dub-groove" || id == "edm-trap-electro" || id == "techno-minimal-01") {
      EXPECT_THAT(messages, Contains(HasSubstr("erratic"))) << id;
    } else {
      EXPECT_THAT(messages, ::testing::IsEmpty()) << id;
    }
  }
}

TEST(MusicCheck, FlagsFewWellLabelledClips) {
  SKIP_WITHOUT_SHARED();
  const WarningsById warnings = CheckMusic({"--music", SharedDir() / "music/spcup"});
  EXPECT_EQ(warnings.size(), 25);
  EXPECT_LE(std::ranges::count_if(warnings, [](const auto& track) { return !track.second.empty(); }), 5);
}

}  // namespace
}  // namespace tactus::testing
