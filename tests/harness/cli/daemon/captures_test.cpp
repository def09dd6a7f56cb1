#include <map>

#include "harness/audio/audio.h"
#include "tests/harness/cli/daemon/served.h"

namespace tactus::testing {
namespace {

// The shift of `heard`, in samples, at which it is most like `played`.
int LagOfHeardSound(const std::vector<float>& played, const std::vector<float>& heard) {
  constexpr int kWidest = 100;
  std::map<double, int> lags;
  for (int lag = -kWidest; lag <= kWidest; ++lag) {
    double sum = 0;
    for (int i = kWidest; i < 20000; ++i) sum += played[i] * heard[i + lag];
    lags[sum] = lag;
  }
  return lags.rbegin()->second;
}

TEST(DaemonCaptures, AreJobsWhoseTakesCanBeHeardUntilTheyAreDeleted) {
  const Served served({"--ports", "sim:2", "--room", "none"});
  const std::string capture =
      served.Submit({{"kind", "capture"}, {"start", 1}, {"duration", 9}, {"repeats", 2}, {"patterns", {"full-mix"}}});
  ASSERT_EQ(served.AwaitEnd(capture)["status"], "finished");
  const std::string replay = served.Submit({{"kind", "evaluate"}, {"ports", {"replay:1"}}});
  ASSERT_EQ(served.AwaitEnd(replay)["status"], "finished");
  EXPECT_EQ(served.Read(replay)["f1"], served.Read(capture)["f1"]);
  EXPECT_EQ(served.Read(replay)["spec"]["repeats"], 2);
  EXPECT_EQ(served.Read("/api/captures")["captures"][0]["takes"], 4);
  EXPECT_EQ(served.Read(replay + "/plays/2")["takes"][1]["has_audio"], true);

  const std::string wav = served.Get(replay + "/plays/2/takes/1/audio").body;
  EXPECT_EQ(wav, served.Get(capture + "/plays/2/takes/1/audio").body);
  const Audio heard = DecodeAudio(served.dir().Write("heard.wav", wav), 16000);
  const Audio played =
      DecodeAudio(served.dir().Write("played.wav", served.Get(capture + "/plays/2/audio").body), 16000);
  ASSERT_EQ(heard.samples.size(), played.samples.size());
  EXPECT_NEAR(LagOfHeardSound(played.samples, heard.samples), 0, 16);
  const std::string flac = served.Get(capture + "/plays/1/takes/0/audio?format=flac").body;
  EXPECT_NEAR(MeasureDuration(served.dir().Write("heard.flac", flac)), 9, 0.1);
  EXPECT_EQ(served.Get(capture + "/plays/1/takes/2/audio").status, 404);

  EXPECT_EQ(served.Post("/api/captures/1/delete").status, 200);
  EXPECT_EQ(served.Get(capture + "/plays/1/takes/0/audio").status, 404);
  EXPECT_EQ(served.Read(replay + "/plays/2")["takes"][1]["has_audio"], false);
  EXPECT_EQ(served.Post("/api/experiments", {{"kind", "evaluate"}, {"ports", {"replay:1"}}}).status, 400);
}

TEST(DaemonCaptures, AJobCanCaptureAndReplayInOne) {
  const Served served;
  Json request = SweepRequest();
  request["replay"] = true;
  const std::string sweep = served.Submit(request);
  ASSERT_EQ(served.AwaitEnd(sweep)["status"], "finished");
  EXPECT_EQ(served.Read(sweep)["capture_id"], 2);
  EXPECT_EQ(served.Read("/api/experiments?kind=capture")["experiments"][0]["status"], "finished");
  const Json page = served.Read(sweep + "/takes?track=1&offset=1&limit=2");
  EXPECT_EQ(page["total"], 4);
  ASSERT_EQ(page["takes"].size(), 2);
  EXPECT_EQ(page["takes"][0], served.Read(sweep + "/takes")["takes"][5]);
}

}  // namespace
}  // namespace tactus::testing
