#include <SQLiteCpp/SQLiteCpp.h>
#include <gmock/gmock.h>

#include <csignal>
#include <filesystem>
#include <map>

#include "harness/audio/audio.h"
#include "harness/base/json.h"
#include "harness/library/mending/mender.h"
#include "tests/support/process.h"

namespace tactus::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

// With `true`, tracks are stored as in database format 4: with a hash of the whole file, and no sound.
class StoredTracks : public ::testing::TestWithParam<bool> {
 protected:
  StoredTracks() {
    RunHarness({"music", "render", "-o", music_.path(), "--rate=16000", "--patterns=bass-line,full-mix,strong-beats"});
  }

  std::vector<std::string> Stored(std::vector<std::string> words) const {
    words.insert(words.end(), {"--db", dir_ / "db", "--json"});
    return words;
  }
  std::vector<std::string> Playing(std::vector<std::string> words) const {
    words.insert(words.end(), {"--ports=sim:1", "--duration=12", "--music", music_.path()});
    return Stored(words);
  }
  void ForgetSoundsIfOld() const {
    if (GetParam())
      SQLite::Database(dir_ / "db", SQLite::OPEN_READWRITE).exec("UPDATE experiment_tracks SET sound = ''");
  }
  void Mend(const std::string& id, LabelEdit::Action action) const {
    Catalogue catalogue(music_.path(), "");
    catalogue.Refresh();
    Mender(catalogue, catalogue.Look(catalogue.Named(id, {}).at(0), {})).Edit({action}, {});
  }
  static std::map<std::string, double> F1ByTrack(const Json& report) {
    std::map<std::string, double> scores;
    for (const Json& track : report.at("tracks")) {
      if (track["f1"].is_number()) scores[track["id"]] = track["f1"];
    }
    return scores;
  }

  TempDir music_, dir_;
};

TEST_P(StoredTracks, RescoringAndReplayingFollowTheSoundAndSayWhatChanged) {
  const auto before = F1ByTrack(RunHarness(Playing({"capture"})).json());
  ForgetSoundsIfOld();
  Mend("strong-beats", LabelEdit::Action::kHalfBeat);
  std::filesystem::rename(music_ / "strong-beats.wav", music_ / "renamed.wav");
  Mend("bass-line", LabelEdit::Action::kReject);
  music_.Write("full-mix.wav", EncodeWav({16000, std::vector<float>(320000)}));
  music_.Write("full-mix.beats.json", R"({"hits":[6, 7, 8]})");
  for (const auto& command : {Stored({"evaluate", "--ports=replay:1"}), Stored({"rescore", "1"})}) {
    const Json report = RunHarness(command).json();
    const auto after = F1ByTrack(report);
    EXPECT_FALSE(after.contains("bass-line")) << command[0];
    EXPECT_EQ(after.at("full-mix"), before.at("full-mix")) << command[0];
    EXPECT_LT(after.at("strong-beats"), before.at("strong-beats") - 0.5) << command[0];
    EXPECT_EQ(DumpJson(report["skipped_tracks"]), R"([{"id":"bass-line","cause":"its labels were rejected"}])");
    EXPECT_THAT(DumpJson(report["track_warnings"]),
                ::testing::AllOf(HasSubstr("its audio has changed"), HasSubstr("its labels have changed")));
  }
  Mend("bass-line", LabelEdit::Action::kAccept);
  const Json again = RunHarness(Stored({"rescore", "1"})).json();
  EXPECT_EQ(F1ByTrack(again).at("bass-line"), before.at("bass-line"));
  EXPECT_TRUE(again["skipped_tracks"].empty());
}

TEST_P(StoredTracks, ACheckKeepsItsBaselinesLabelsUntilThatIsRescored) {
  RunHarness(Playing({"capture"}));
  RunHarness(Playing({"evaluate"}));
  ForgetSoundsIfOld();
  Mend("bass-line", LabelEdit::Action::kReject);
  for (const std::string baseline : {"1", "2"}) {
    const Finished before = RunHarness(Stored({"check", "--baseline", baseline}));
    ASSERT_EQ(before.status, 0) << before.err;
    EXPECT_THAT(DumpJson(before.json()["track_warnings"]), HasSubstr("harness rescore " + baseline));
    RunHarness(Stored({"rescore", baseline}));
    const Finished after = RunHarness(Stored({"check", "--baseline", baseline}));
    ASSERT_EQ(after.status, 0) << after.err;
    EXPECT_EQ(after.json()["skipped_tracks"].size(), 1U);
  }
  // The first check scored that track, whatever has become of its capture since.
  EXPECT_TRUE(RunHarness(Stored({"show", "3"})).json()["skipped_tracks"].empty());
}

TEST_P(StoredTracks, ResumingPlaysNoRejectedTrackAndMindsNoNamesake) {
  Process first(Harness(Playing({"evaluate", "--repeats=30"})), {"TACTUS_THREADS=1"});
  ASSERT_TRUE(WaitUntil([&] {
    const Finished shown = RunHarness(Stored({"show", "1"}));
    return shown.status == 0 && shown.json()["plays"] > 0;
  }));
  first.Signal(SIGINT);
  ASSERT_NE(first.Wait().status, 0);
  const int played = RunHarness(Stored({"show", "1"})).json()["plays"];
  ForgetSoundsIfOld();
  Mend("bass-line", LabelEdit::Action::kReject);
  music_.Write("B/full-mix.wav", EncodeWav({16000, std::vector<float>(16000)}));
  std::filesystem::rename(music_ / "strong-beats.wav", dir_ / "away.wav");
  EXPECT_THAT(RunHarness(Stored({"resume", "1"})).err, HasSubstr("the audio of strong-beats has gone"));
  std::filesystem::rename(dir_ / "away.wav", music_ / "B/moved.wav");
  const Finished resumed = RunHarness(Stored({"resume", "1"}));
  ASSERT_EQ(resumed.status, 0) << resumed.err;
  const Json report = resumed.json();
  EXPECT_EQ(report["plays"], 60 + (played + 2) / 3);
  EXPECT_THAT(F1ByTrack(report), ElementsAre(::testing::Key("full-mix"), ::testing::Key("strong-beats")));
  EXPECT_EQ(report["skipped_tracks"].at(0)["id"], "bass-line");
}

INSTANTIATE_TEST_SUITE_P(WithoutSounds, StoredTracks, ::testing::Bool());

}  // namespace
}  // namespace tactus::testing
