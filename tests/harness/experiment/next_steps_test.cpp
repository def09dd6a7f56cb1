#include <fmt/core.h>
#include <gmock/gmock.h>

#include "tests/harness/experiment/real_scores.h"
#include "tests/harness/experiment/synthetic_rig.h"

namespace tactus::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

class NextSteps : public ::testing::Test {
 protected:
  void SetUp() override {
    rig.spec().params = {"x"};
    rig.spec().library.music_dir = "/music";
  }
  Json Steps() {
    rig.takes.clear();
    return rig.RunAndReport()["next_steps"];
  }

  SyntheticRig rig{"multi-sweep", 1, 12};
};

TEST_F(NextSteps, NeverAskForMoreTracksThanTheLibraryHas) {
  for (size_t library = 12; library < 200; library += 11) {
    rig.supply = {library};
    const Json step = Steps().at(0);
    const size_t tracks = step["tracks"];
    EXPECT_EQ(step["spec"]["sample"], tracks);
    EXPECT_GT(tracks, 15);
    EXPECT_EQ(step["action"], tracks <= library ? "run" : "add_music");
    EXPECT_EQ(step["songs_to_add"], tracks - std::min(tracks, library));
    EXPECT_TRUE(library > 12 || step["action"] == "add_music");
  }
}

TEST_F(NextSteps, CoverEveryUndecidedSettingBesideAWinner) {
  rig.spec().params = {"x", "y", "count", "oldweight"};
  rig.spec().values = {"x=0", "y=0", "count=8", "oldweight=1"};
  rig.truth = [](const Configuration& c) { return c.contains("count") ? 0.9 : 0.5; };
  const Json steps = Steps();
  ASSERT_EQ(steps.size(), 2);
  const auto spec = steps[0]["spec"].get<ExperimentSpec>();
  EXPECT_THAT(spec.params, ElementsAre("x", "y"));
  EXPECT_THAT(spec.values, ElementsAre("x=0", "0.3", "y=0", "0.3"));
  EXPECT_THAT(steps[1]["text"].dump(), HasSubstr("oldweight is not worth more plays"));
}

TEST_F(NextSteps, PursueAnotherTrackerOnlyForThoseWhoChoseIt) {
  rig.spec().params = {"oldweight"};
  EXPECT_EQ(Steps().at(0)["action"], "none");
  rig.spec().set = {"tracker=old"};
  EXPECT_EQ(Steps().at(0)["action"], "run");
}

TEST_F(NextSteps, UseTheRestOfACaptureBeforeMakingAnother) {
  rig.SetReplay(true);
  rig.spec().replay = false;
  rig.spec().rig.ports = {"replay:1"};
  rig.supply = {500, 300, {"/dev/a"}};
  EXPECT_EQ(Steps().at(0)["plays"], 0);
  EXPECT_EQ(Steps().at(0)["spec"]["ports"], Json::array({"replay:1"}));
  rig.supply.capture_tracks = 12;
  const Json step = Steps().at(0);
  EXPECT_EQ(step["spec"]["ports"], Json::array({"/dev/a"}));
  EXPECT_EQ(step["spec"]["replay"], true);
  EXPECT_EQ(step["plays"], step["tracks"]);
}

TEST(FollowingNextSteps, MostlyDecidesAtOnceAndAlwaysEnds) {
  for (const double gain : {0.0, 0.03, 0.06}) {
    int undecided = 0;
    int decided_at_once = 0;
    int most_steps = 0;
    for (uint64_t seed = 0; seed < 100; ++seed) {
      ExperimentSpec spec;
      spec.kind = Kind::kCompare;
      spec.b = {"count=11"};
      spec.library.music_dir = "/music";
      spec.library.sample = 20;
      spec.rig.seed = 100 * seed + seed % 4;
      for (int steps = 0;; ++steps) {
        SyntheticRig rig("compare", spec.rig.seed, *spec.library.sample);
        rig.spec() = spec;
        rig.spec().rig.seed += 3 * steps;  // new tracks, but the same real configurations
        std::ranges::find(rig.setup.settings, "count", &SettingInfo::name)->max = 99;
        UseRealScores(rig, Resampling::kCentred, {0, gain});
        const Json report = rig.RunAndReport();
        undecided += steps == 1 ? 1 : 0;
        decided_at_once += steps == 1 && report["advice"] != "undecided" ? 1 : 0;
        most_steps = std::max(most_steps, steps);
        if (report["follow_up"].is_null()) break;
        ASSERT_GT(report["follow_up"]["tracks"], *spec.library.sample);
        spec = report["next_steps"][0]["spec"].get<ExperimentSpec>();
      }
    }
    fmt::print("True gain {:.2f}: {} of {} decided by one step; at most {} steps\n", gain, decided_at_once, undecided,
               most_steps);
    EXPECT_GT(decided_at_once, undecided / 2);
    EXPECT_LE(most_steps, 5);
  }
}

}  // namespace
}  // namespace tactus::testing
