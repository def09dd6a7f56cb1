#include <cmath>
#include <iostream>

#include "harness/base/averages.h"
#include "harness/store/record_json.h"
#include "tests/harness/cli/realtime/live_bench.h"

namespace tactus::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

// The median of how much later each beat after the first 5 s is than the nearest of the reference's.
double MedianLatenessMs(const Json& take, const Json& reference) {
  const std::vector<BeatEvent> expected = reference["events"].get<Events>().beats;
  std::vector<double> lateness_ms;
  for (const BeatEvent& beat : take["events"].get<Events>().beats) {
    if (beat.time_s < 5) continue;
    const auto distance = [&](const BeatEvent& other) { return std::abs(other.time_s - beat.time_s); };
    lateness_ms.push_back((beat.time_s - std::ranges::min(expected, {}, distance).time_s) * 1000);
  }
  EXPECT_GE(lateness_ms.size(), 10);
  return MedianOf(lateness_ms);
}

class LiveTiming : public LiveBench {
 protected:
  Json VirtualTake() const {
    Run({"evaluate", "--ports", "sim:1", "--patterns", "strong-beats", "--duration", "16"});
    return Run({"export", "2", "--json"}).json()["takes"].at(0);
  }
};

TEST_F(LiveTiming, ClockErrorJitterAndSpeakerDelayAreTakenOutButALateTrackerIsNot) {
  StartDevices(
      3, {"--clock-ppm", "100", "--jitter-ms", "30", "--speaker-delay-ms", "150", "--sim-fault", "2:late-tracker"});
  const Finished run = Run(OnRig({"variation", "--repeats", "1", "--patterns", "strong-beats", "--duration", "16"}));
  ASSERT_EQ(run.status, 0) << run.err;
  const Json reference = VirtualTake();
  const std::vector<Json> takes = TakesThatAre(true);
  ASSERT_EQ(takes.size(), 3);
  std::vector<double> errors_ms;
  for (const Json& take : takes) {
    const bool late = take["device"] == "SIM1-2";
    const double lateness_ms = MedianLatenessMs(take, reference);
    std::cout << take["device"] << " is " << lateness_ms << " ms from virtual time: " << take["conditions"] << "\n";
    errors_ms.push_back(lateness_ms - (late ? 150 : 0));
    EXPECT_NEAR(errors_ms.back(), 0, 5 + take["conditions"]["clock_uncertainty_ms"].get<double>());
    EXPECT_NEAR(take["scores"]["f1"].get<double>(), late ? 0 : reference["scores"]["f1"].get<double>(), 0.15);
    EXPECT_NEAR(take["conditions"]["delay_ms"].get<double>(), 160, 25);
    EXPECT_GT(take["conditions"]["clock_uncertainty_ms"], 0);
    EXPECT_EQ(take["simulated"], true);
  }
  EXPECT_NEAR(MedianOf(errors_ms), 0, 5);
}

TEST_F(LiveTiming, StockDevicesAreSweptAsTheyAreAndLeftAsTheyWere) {
  StartDevices(2, {"--dialect", "v22", "--speaker-delay-ms", "150", "--clock-ppm", "100"});
  Run({"send", "--ports", Port(0), "set cbssthresh 0.25"});
  const Finished run = Run(OnRig({"multi-sweep", "--params", "bayesacf", "--values", "0.3,0.35", "--patterns",
                                  "strong-beats", "--duration", "16", "--gain", "65", "--output", dir_ / "tuning"}));
  ASSERT_EQ(run.status, 0) << run.err;
  const Json reference = VirtualTake();
  const std::vector<Json> takes = TakesThatAre(true);
  ASSERT_EQ(takes.size(), 2);
  for (const Json& take : takes) {
    const double uncertainty_ms = take["conditions"]["clock_uncertainty_ms"];
    const double lateness_ms = MedianLatenessMs(take, reference);
    std::cout << take["device"] << " is " << lateness_ms << " ms from virtual time: " << take["conditions"] << "\n";
    EXPECT_GE(uncertainty_ms, 16);
    EXPECT_NEAR(lateness_ms, 0, uncertainty_ms);
    EXPECT_EQ(take["conditions"]["mic_gain"], 65);
  }
  EXPECT_EQ(Json::parse(ReadText(dir_ / "tuning/multi-sweep-results.json"))["results"][0]["parameter"], "bayesacf");
  EXPECT_EQ(Held(0, "cbssthresh"), "0.250");
  EXPECT_EQ(Held(1, "bayesacf"), "0.300");
  EXPECT_THAT(simulator_->err(), HasSubstr("dev0 < set cbssthresh 1\n"));
  for (const char* command : {"< reset", "< factory", "< save", "< defaults", "< set fire"}) {
    EXPECT_THAT(simulator_->err(), Not(HasSubstr(command)));
  }
}

}  // namespace
}  // namespace tactus::testing
