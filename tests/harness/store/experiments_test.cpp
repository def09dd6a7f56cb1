#include "harness/store/experiments.h"

#include "harness/base/random.h"
#include "harness/store/plays.h"
#include "harness/store/sql.h"
#include "tests/support/errors.h"
#include "tests/support/paths.h"

namespace tactus {
namespace {

class StoredExperiments : public ::testing::Test {
 protected:
  ExperimentId Add(const std::string& kind, const std::string& title) {
    ExperimentRow row;
    row.kind = kind;
    row.title = title;
    row.spec_json = R"({"music":"/songs/Techno"})";
    return AddExperiment(database_, row);
  }

  std::vector<ExperimentId> Ids(const ExperimentFilter& filter) {
    std::vector<ExperimentId> ids;
    for (const ExperimentRow& row : ListExperiments(database_, filter).rows) ids.push_back(row.id);
    return ids;
  }

  static RecordedTake RandomTake(Random& random, int play, const std::string& device) {
    RecordedTake recorded;
    recorded.take = {{"stage", Configuration{{"bayesacf", "0.7"}}, random.Below(9), 2, random.Below(4)},
                     play,
                     device,
                     true,
                     {},
                     {},
                     {{"delay_ms", random.Normal()}}};
    for (const ScoreField& field : kScoreFields) {
      if (random.Below(4) > 0) recorded.take.scores.*field.value = random.Uniform();
    }
    for (size_t count = random.Below(50); count > 0; --count)
      recorded.events.beats.push_back({random.Uniform(0, 300), 3});
    return recorded;
  }

  testing::TempDir dir_;
  Database database_{dir_ / "results.db", Database::Access::kCreate};
};

TEST_F(StoredExperiments, AreListedNewestFirstByFilterAndPage) {
  using ::testing::ElementsAre;
  Add("tune", "100% louder");
  Add("compare", "b");
  Add("tune", "c");
  ExperimentFilter filter;
  EXPECT_THAT(Ids(filter), ElementsAre(3, 2, 1));
  filter.search = "%";
  EXPECT_THAT(Ids(filter), ElementsAre(1));
  filter.search = "music";  // a key of the spec, not a value
  EXPECT_THAT(Ids(filter), ElementsAre());
  filter.search = "techno";
  filter.kind = "tune";
  filter.limit = 1;
  filter.offset = 1;
  EXPECT_THAT(Ids(filter), ElementsAre(1));
  EXPECT_EQ(ListExperiments(database_, filter).total, 2);
  EXPECT_INPUT_ERROR(FindExperiment(database_, 4), "no experiment 4");
}

TEST_F(StoredExperiments, RunningWithoutAClaimMeansInterrupted) {
  const ExperimentId id = Add("tune", "");
  {
    const FileDescriptor claim = ClaimExperiment(database_, id);
    SetStatus(database_, id, status::kRunning);
    EXPECT_EQ(FindExperiment(database_, id).status, status::kRunning);
    EXPECT_INPUT_ERROR(ClaimExperiment(database_, id), "running in another process");
    EXPECT_TRUE(ClaimExperiment(database_, Add("tune", "")).is_open());
  }
  ExperimentFilter filter;
  filter.status = status::kInterrupted;
  EXPECT_THAT(Ids(filter), ::testing::ElementsAre(id));
}

TEST_F(StoredExperiments, AnyPlayReadsBackExactly) {
  const ExperimentId id = Add("tune", "");
  Random random(5);
  for (int play = 1; play <= 20; ++play) {
    const RecordedTake stored = RandomTake(random, play, "a");
    AddPlay(database_, id, std::span(&stored, 1));
    const RecordedTake loaded = LoadPlay(database_, id, play).at(0);
    EXPECT_TRUE(loaded.take.trial == stored.take.trial);
    EXPECT_EQ(loaded.take.conditions, stored.take.conditions);
    for (const ScoreField& field : kScoreFields)
      EXPECT_EQ(loaded.take.scores.*field.value, stored.take.scores.*field.value);
    EXPECT_TRUE(
        std::ranges::equal(loaded.events.beats, stored.events.beats, {}, &BeatEvent::time_s, &BeatEvent::time_s));
  }
  EXPECT_EQ(LoadTakes(database_, id).size(), 20);
  EXPECT_EQ(FindExperiment(database_, id).plays, 20);
}

TEST_F(StoredExperiments, APlayThatDoesNotFitLeavesNoTrace) {
  const ExperimentId id = Add("tune", "");
  Random random(6);
  std::vector<RecordedTake> takes = {RandomTake(random, 1, "a"), RandomTake(random, 1, "b")};
  takes[1].events.onsets_s.resize(100000);
  database_.sql().exec("PRAGMA max_page_count = 1");  // no more than it has now
  EXPECT_THAT([&] { AddPlay(database_, id, takes); },
              ::testing::ThrowsMessage<std::runtime_error>(::testing::HasSubstr("disk is full")));
  EXPECT_TRUE(LoadTakes(database_, id).empty());
  EXPECT_EQ(FindExperiment(database_, id).plays, 0);
}

}  // namespace
}  // namespace tactus
