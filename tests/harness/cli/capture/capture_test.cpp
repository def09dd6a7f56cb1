#include <gmock/gmock.h>

#include <csignal>
#include <fstream>

#include "harness/base/json.h"
#include "harness/base/text.h"
#include "harness/store/sql.h"
#include "tests/support/process.h"

namespace tactus::testing {
namespace {

using ::testing::HasSubstr;

const std::string kSmallRig = " --ports sim:2 --room club --patterns strong-beats,full-mix --duration 9";

class Captures : public ::testing::Test {
 protected:
  std::vector<std::string> Words(const std::string& line) const { return Split(line + " --db " + database_, ' '); }
  Finished Run(const std::string& line) const { return RunHarness(Words(line)); }

  Json RunForJson(const std::string& line) const {
    const Finished run = Run(line + " --json");
    EXPECT_EQ(run.status, 0) << line << ": " << run.err;
    return run.json();
  }

  void ExpectRefusal(const std::string& line, const std::string& cause) const {
    const Finished run = Run(line);
    EXPECT_EQ(run.status, 2) << line;
    EXPECT_THAT(run.err, HasSubstr(cause)) << line;
  }

  // By track, repeat and device.
  std::map<std::string, Json> EventsOf(int id) const {
    std::map<std::string, Json> events;
    const Json exported = RunForJson("export " + std::to_string(id));
    for (const Json& take : exported["takes"])
      events[Json::array({take["track"], take["repeat"], take["device"], take["settings"]}).dump()] = take["events"];
    return events;
  }

  void Tamper(const std::string& sql) const { Database(database_, Database::Access::kWrite).sql().exec(sql); }

  TempDir dir_;
  std::string database_ = dir_ / "results.db";
};

TEST_F(Captures, AnEvaluationOfTheReplayIsTheCapturesOwn) {
  const Json capture = RunForJson("capture --repeats 2" + kSmallRig);
  EXPECT_EQ(capture["plays"], 4);
  const Json replay = RunForJson("evaluate --ports replay:1");
  EXPECT_GT(capture["f1"], 0.2);
  EXPECT_EQ(replay["f1"], capture["f1"]);
  EXPECT_EQ(replay["capture_id"], 1);
  EXPECT_EQ(replay["simulated"], true);
  EXPECT_EQ(EventsOf(1).size(), 8);
  EXPECT_EQ(EventsOf(2), EventsOf(1));
  EXPECT_EQ(RunForJson("rescore 2")["f1"], capture["f1"]);
  EXPECT_THAT(Run("show 2").out, HasSubstr("Replayed from capture 1"));
  EXPECT_THAT(Run("history").out, HasSubstr("simulated, replay of 1"));
  EXPECT_EQ(RunForJson("evaluate --ports replay:1 --patterns full-mix")["f1"], replay["tracks"][0]["f1"]);
}

TEST_F(Captures, EveryValueHearsEveryTakeForOnePlayOfEachTrack) {
  const std::string sweep = "multi-sweep --params beatoffset --values 3,5,7,9,11";
  const Json both = RunForJson(sweep + " --replay" + kSmallRig);
  EXPECT_EQ(both["plays"], 2);
  EXPECT_EQ(both["replayed_plays"], 10);
  EXPECT_EQ(EventsOf(1).size(), 20);
  EXPECT_EQ(RunForJson(sweep + " --ports replay:2")["sweeps"], both["sweeps"]);
  EXPECT_LT(RunForJson("compare --b beatoffset=13 --ports replay:2")["delta"], 0);
  EXPECT_EQ(RunForJson("variation --ports replay:2")["devices"].size(), 2);
  EXPECT_TRUE(RunForJson("tune --params beatoffset,neuralflux --budget 12 --ports replay:2").contains("validation"));
  EXPECT_GT(RunForJson("tune --ports replay:2 --dry-run")["replayed_plays"], 0);
}

TEST_F(Captures, AReplayNeedsNoMusicAndTakesOtherLabels) {
  ASSERT_EQ(RunHarness({"music", "render", "--patterns", "strong-beats", "-o", dir_ / "music"}).status, 0);
  const Json capture = RunForJson("capture --ports sim:1 --start 2 --duration 9 --music " + dir_ / "music");
  std::filesystem::remove_all(dir_ / "music");
  EXPECT_GT(capture["f1"], 0.8);
  EXPECT_EQ(RunForJson("evaluate --ports replay:1")["f1"], capture["f1"]);
  dir_.Write("labels/strong-beats.beats", "1\n8.01\n");
  EXPECT_LT(RunForJson("evaluate --ports replay:1 --labels " + dir_ / "labels")["f1"], 0.4);
  ExpectRefusal("captures compare 2 3", "different labels");
}

TEST_F(Captures, ThePlanTellsOfTheRoomTheSpaceAndTheSaving) {
  const Json plan = RunForJson("capture --dry-run" + kSmallRig);
  EXPECT_THAT(plan["notes"].dump(), HasSubstr("voices included"));
  EXPECT_THAT(Run("multi-sweep --params bayesacf --dry-run" + kSmallRig).out,
              HasSubstr("With --replay it would take 2 plays"));
  EXPECT_FALSE(std::filesystem::exists(database_));
  RunForJson("capture" + kSmallRig);
  EXPECT_NEAR(RunForJson("captures list")["captures"][0]["bytes"].get<double>() / plan["disk_bytes"].get<double>(), 1,
              0.3);
}

TEST_F(Captures, WhatCannotBeReplayedIsRefusedByNameBeforeAnyPlay) {
  ExpectRefusal("multi-sweep --params bayesacf,HWtarget --replay" + kSmallRig, "hwtarget cannot be replayed");
  EXPECT_EQ(RunForJson("history")["total"], 0);
  const Json capture = RunForJson("capture --set hwtarget=0.1" + kSmallRig);
  EXPECT_EQ(RunForJson("evaluate --ports replay:1 --set hwtarget=0.1")["f1"], capture["f1"]);
  RunForJson("evaluate" + kSmallRig);
  ExpectRefusal("evaluate --ports replay:1 --set hwtarget=0.2", "hwtarget cannot be replayed");
  ExpectRefusal("compare --ports replay:1 --b fastagc=off", "fastagc cannot be replayed");
  ExpectRefusal("multi-sweep --ports replay:1 --modes agc", "fastagctau, fastagcthresh, hwtarget");
  ExpectRefusal("evaluate --ports replay:1 --gain 40", "--gain cannot be changed");
  ExpectRefusal("evaluate --ports replay:1 --sample 1", "--sample cannot be changed");
  ExpectRefusal("evaluate --ports replay:1 --start 1", "--start cannot be changed");
  ExpectRefusal("evaluate --ports replay:1 --patterns ful-mix", "Did you mean 'full-mix'");
  ExpectRefusal("evaluate --ports replay:3", "experiment 3 is not a capture");
  ExpectRefusal("evaluate --ports replay:9", "no experiment 9");
  ExpectRefusal("evaluate --ports replay:one", "needs the number of a capture");
  ExpectRefusal("evaluate --ports replay:1,sim:2", "stands alone");
  ExpectRefusal("capture --ports replay:1", "cannot be a replay");
}

TEST_F(Captures, ATakeThatLosesLinesIsRedoneOnAnotherDeviceAndStillReplays) {
  const Json capture = RunForJson("capture --sim-fault 1:lost-lines" + kSmallRig);
  ASSERT_EQ(capture["invalid_takes"].size(), 4);
  EXPECT_THAT(capture["invalid_takes"][0]["fault"].get<std::string>(), HasSubstr("lost"));
  EXPECT_EQ(RunForJson("captures list")["captures"][0]["takes"], 4);
  EXPECT_EQ(RunForJson("evaluate --ports replay:1")["f1"], capture["f1"]);
}

TEST_F(Captures, AKilledRunResumesInEitherStepAndEndsAsAnUnbrokenOne) {
  const std::string sweep = "multi-sweep --params neuralflux --values 0:2:0.25 --replay --repeats 4" + kSmallRig;
  const auto kill_after_a_play_of = [&](const std::string& line, int id) {
    Process process(Harness(Words(line)), {"TACTUS_THREADS=1"});
    ASSERT_TRUE(WaitUntil([&] {
      if (process.err().find("left") == std::string::npos) return false;
      Database database(database_, Database::Access::kRead);
      Sql plays(database, "SELECT 1 FROM plays WHERE experiment_id = ?", id);
      return plays.NextRow();
    }));
    process.Signal(SIGKILL);
    process.Wait();
  };
  kill_after_a_play_of(sweep, 2);
  EXPECT_EQ(RunForJson("show 1")["planned_plays"], 8);
  kill_after_a_play_of("resume 1", 1);
  const Json resumed = RunForJson("resume 1");
  EXPECT_EQ(resumed["plays"], 8);
  EXPECT_EQ(resumed["replayed_plays"], 72);
  EXPECT_EQ(RunForJson(sweep)["sweeps"], resumed["sweeps"]);
}

TEST_F(Captures, AFullDiskLosesNothing) {
  // A limit on the size of files stands in for the disk: in blocks of 512 bytes, room for about two plays.
  std::vector<std::string> limited = {"/bin/sh", "-c", "trap '' XFSZ; ulimit -f 2600; exec \"$@\"", "sh"};
  for (const std::string& word : Harness(Words("capture --repeats 3" + kSmallRig))) limited.push_back(word);
  const Finished stopped = Process(limited).Wait();
  EXPECT_EQ(stopped.status, 1);
  EXPECT_THAT(stopped.err, HasSubstr("The disk may be full"));
  EXPECT_GE(RunForJson("show 1")["plays"], 1);
  ExpectRefusal("evaluate --ports replay:1", "harness resume 1");
  const Json capture = RunForJson("resume 1");
  EXPECT_EQ(capture["plays"], 6);
  EXPECT_EQ(RunForJson("evaluate --ports replay:1")["f1"], capture["f1"]);
}

TEST_F(Captures, DeletingErasesTheSoundAndKeepsTheScores) {
  const Json capture = RunForJson("capture" + kSmallRig);
  RunForJson("evaluate --ports replay:1");
  EXPECT_EQ(RunForJson("captures list")["captures"][0]["replays"], Json::array({2}));
  EXPECT_NE(ReadText(database_).find("fLaC"), std::string::npos);
  const uintmax_t before = std::filesystem::file_size(database_);
  ExpectRefusal("captures delete 2", "it replays capture 1");
  const Json erased = RunForJson("captures delete 1");
  EXPECT_EQ(ReadText(database_).find("fLaC"), std::string::npos);
  EXPECT_LT(std::filesystem::file_size(database_), before - erased["bytes"].get<uintmax_t>() * 9 / 10);
  EXPECT_EQ(RunForJson("captures list")["captures"], Json::array());
  EXPECT_EQ(RunForJson("show 1")["f1"], capture["f1"]);
  EXPECT_EQ(EventsOf(2), EventsOf(1));
  ExpectRefusal("evaluate --ports replay:1", "has been deleted");
  Tamper("UPDATE experiments SET status = 'interrupted' WHERE id = 1");
  ExpectRefusal("resume 1", "has been deleted");
}

TEST_F(Captures, DeletingSaysThatNothingIsErasedWhileAnotherProgramReads) {
  RunForJson("capture" + kSmallRig);
  Database reader(database_, Database::Access::kRead);
  reader.sql().exec("BEGIN; SELECT count(*) FROM takes");
  ExpectRefusal("captures delete 1", "None of it has been erased");
  EXPECT_EQ(RunForJson("captures list")["captures"][0]["status"], "finished");
  reader.sql().exec("COMMIT");
  RunForJson("captures delete 1");
  // The reader is still connected, so no closing checkpoint has done the work.
  EXPECT_EQ((ReadText(database_) + ReadText(database_ + "-wal")).find("fLaC"), std::string::npos);
}

TEST_F(Captures, ADeletionThatWasCutShortIsListedSoAndCanBeFinished) {
  RunForJson("capture" + kSmallRig);
  Tamper("DELETE FROM sound_pieces WHERE take_id = 1 AND position = 0");
  EXPECT_EQ(RunForJson("captures list")["captures"][0]["status"], "partly-erased");
  ExpectRefusal("evaluate --ports replay:1", "has been deleted");
  RunForJson("captures delete 1");
  EXPECT_THAT(Run("captures delete 1").out, HasSubstr("holds no sound"));
}

TEST_F(Captures, AQueuedReplayHoldsBackTheDeletion) {
  RunForJson("capture" + kSmallRig);
  RunForJson("evaluate --ports replay:1");
  RunForJson("evaluate --ports replay:2");
  Tamper(
      "UPDATE experiments SET status = 'queued', capture_id = NULL, "
      "spec_json = json_set(spec_json, '$.ports[0]', 'replay:2') WHERE id = 3");
  ExpectRefusal("captures delete 1", "experiment 3 is queued");
  EXPECT_EQ(RunForJson("captures delete 1 --force")["stranded_replays"], Json::array({3}));
}

TEST_F(Captures, ABaselineHoldsBackTheDeletion) {
  RunForJson("capture" + kSmallRig);
  RunForJson("evaluate --ports replay:1");
  for (const std::string id : {"1", "2"}) {
    EXPECT_THAT(Run("baseline set main " + id).out, HasSubstr("is experiment " + id));
    ExpectRefusal("captures delete 1", "baseline main needs the sound of capture 1");
  }
  EXPECT_NE(RunForJson("captures delete 1 --force")["takes"], 0);
}

TEST_F(Captures, OnADiskWithNoByteFreeOneIsDeletedAndItsSpaceComesBack) {
  const std::vector<std::string> own_mounts = {"/usr/bin/unshare", "--map-root-user", "--mount", "/bin/sh", "-ec"};
  const auto on_small_disk = [&](const std::string& script) {
    std::vector<std::string> command = own_mounts;
    command.insert(command.end(), {R"(mount -t tmpfs -o size=16m small "$1"; cd "$1"; )" + script, Harness({}).front(),
                                   dir_.path().string()});
    return Process(command, {"TACTUS_DB=a.db"}).Wait();
  };
  if (on_small_disk("true").status != 0) GTEST_SKIP() << "this system does not let us mount a small disk";
  const Finished run = on_small_disk(R"(
    fill() { cat /dev/zero >>filler || true; }
    for id in 1 2; do "$0" capture)" +
                                     kSmallRig + R"( >&2; done
    before=$(stat -c %s a.db)
    fill; "$0" captures list >&2
    fill; "$0" captures delete 1 >&2
    test $(stat -c %s a.db) -lt $((before * 2 / 3))
    "$0" evaluate --ports replay:2 >&2
    fill; "$0" captures delete 2 >&2
    grep -c fLaC a.db || true)");
  EXPECT_EQ(run.out, "0\n") << run.err;
}

TEST_F(Captures, AKilledExportLeavesNothing) {
  RunForJson("capture" + kSmallRig);
  const std::string stick = dir_ / "stick";
  std::filesystem::create_directory(stick);
  Tamper(
      "WITH RECURSIVE n(i) AS (VALUES (2) UNION ALL SELECT i + 1 FROM n WHERE i < 400) "
      "INSERT INTO sound_pieces SELECT take_id, i, gains, flac FROM n, sound_pieces WHERE take_id = 1 AND position = "
      "0; "
      "UPDATE take_sounds SET pieces = 401 WHERE take_id = 1");
  Process process(Harness(Words("captures export 1 -o " + stick + "/room.capture")));
  ASSERT_TRUE(WaitUntil([&] {
    std::ifstream io("/proc/" + std::to_string(process.pid()) + "/io");
    std::string name;
    int64_t read_bytes = 0;
    int64_t written_bytes = 0;
    io >> name >> read_bytes >> name >> written_bytes;
    return written_bytes > 1'000'000;
  }));
  process.Signal(SIGKILL);
  process.Wait();
  // On a fast machine it may have finished, and then the file is whole.
  for (const auto& entry : std::filesystem::directory_iterator(stick)) {
    EXPECT_EQ(entry.path().filename(), "room.capture");
    EXPECT_TRUE(SQLite::Database(entry.path()).tableExists("capture_seal"));
  }
}

TEST_F(Captures, AFileWhoseTimingGainsOrLabelsHaveChangedIsNotImportedInSilence) {
  RunForJson("capture" + kSmallRig);
  RunForJson("captures export 1 -o " + dir_ / "sealed");
  const std::string sealed = ReadText(dir_ / "sealed");
  const std::string released = ReadText(SourceDir() / "tests/harness/cli/capture/format_4.capture");
  const auto import_changed = [&](const std::string& bytes, const std::string& change) {
    const std::string file = dir_.Write("changed", bytes);
    SQLite::Database(file, SQLite::OPEN_READWRITE).exec("UPDATE " + change);
    return "captures import " + file;
  };
  for (const char* change : {"take_sounds SET offset_s = offset_s + 0.2", "take_sounds SET rate = rate * 1.001",
                             "take_sounds SET first_sample = first_sample + 256", "take_sounds SET frames = frames - 1",
                             "experiment_tracks SET end_s = end_s - 1",
                             "labels SET labels_json = json_set(labels_json, '$.beats_s[0]', 0.1)"}) {
    for (const std::string& bytes : {sealed, released}) ExpectRefusal(import_changed(bytes, change), "damaged");
  }
  const std::string quieter =
      "sound_pieces SET gains = CAST(substr(gains, 1, 200) || zeroblob(length(gains) - 200) AS BLOB) "
      "WHERE position = 0";
  ExpectRefusal(import_changed(sealed, quieter), "damaged");
  EXPECT_EQ(RunForJson("history")["total"], 1);
  EXPECT_THAT(Run(import_changed(released, quieter)).err, HasSubstr("the gains in the file are damaged"));
}

// Release 1.0.0 exported it, from a database of format 4. Never change it.
TEST_F(Captures, TheReleasedFileImportsWholeAndIsLeftAsItWas) {
  const std::string released = ReadText(SourceDir() / "tests/harness/cli/capture/format_4.capture");
  const std::string file = dir_.Write("old.capture", released);
  EXPECT_EQ(RunForJson("captures import " + file)["warnings"], Json::array());
  EXPECT_TRUE(ReadText(file) == released);
  EXPECT_EQ(RunForJson("show 1")["f1"], 1);
  EXPECT_GT(RunForJson("evaluate --ports replay:1")["f1"], 0.7);
}

TEST_F(Captures, TravelAsOneFileOrWithABackup) {
  const Json capture = RunForJson("capture" + kSmallRig);
  const std::string file = dir_ / "room.capture";
  RunForJson("captures export 1 -o " + file);
  ExpectRefusal("captures export 1 -o " + file, "exists already");
  RunForJson("backup " + dir_ / "backup.db");
  database_ = dir_ / "backup.db";
  EXPECT_EQ(RunForJson("evaluate --ports replay:1")["f1"], capture["f1"]);

  database_ = dir_.Write("elsewhere/results.db", "");
  RunForJson("evaluate --patterns silence --duration 6");
  std::string damaged = ReadText(file);
  damaged[damaged.rfind("fLaC") + 100] ^= 1;
  ExpectRefusal("captures import " + dir_.Write("damaged", damaged), "damaged");
  ExpectRefusal("captures import " + dir_.Write("short", damaged.substr(0, damaged.size() / 2)), "short: cannot");
  ExpectRefusal("captures import " + dir_.Write("text", "no database"), "text: cannot");
  EXPECT_EQ(RunForJson("captures import " + file)["id"], 2);
  EXPECT_EQ(RunForJson("evaluate --ports replay:2")["f1"], capture["f1"]);
}

TEST_F(Captures, ALaterBuildSaysSoAndItsReplayIsPairedWithTheEarlierOne) {
  RunForJson("capture --ports sim:1 --patterns strong-beats,full-mix,synth-stabs,tempo-change --duration 9");
  Tamper("UPDATE experiment_devices SET build = 'earlier'");
  const Finished replay = Run("evaluate --ports replay:1");
  EXPECT_THAT(replay.err, HasSubstr("The build differs: earlier made the capture"));
  EXPECT_THAT(replay.out, HasSubstr("build earlier"));
  EXPECT_EQ(RunForJson("show 2")["replay"]["same_build"], false);
  EXPECT_EQ(RunForJson("captures compare 1 2")["delta"], 0);

  const Json early = RunForJson("evaluate --ports replay:1 --set beatoffset=14");
  const Json compared = RunForJson("captures compare 2 3");
  EXPECT_NEAR(compared["delta"].get<double>(), early["f1"].get<double>() - compared["a"]["f1"].get<double>(), 1e-12);
  EXPECT_EQ(compared["verdict"], "a");
  RunForJson("capture" + kSmallRig);
  ExpectRefusal("captures compare 2 4", "cannot be paired");
}

TEST_F(Captures, TheReleasedDatabaseTakesACaptureAndKeepsWhatItHad) {
  SQLite::Database(database_, SQLite::OPEN_READWRITE | SQLite::OPEN_CREATE)
      .exec(ReadText(SourceDir() / "tests/harness/cli/results/database_1.0.0.sql"));
  const Json before = RunForJson("export 1");
  const Json capture = RunForJson("capture" + kSmallRig);
  EXPECT_EQ(RunForJson("evaluate --ports replay:" + capture["id"].dump())["f1"], capture["f1"]);
  EXPECT_FALSE(before["takes"][0]["events"]["beats_s"].empty());
  EXPECT_EQ(RunForJson("export 1"), before);
}

}  // namespace
}  // namespace tactus::testing
