#include "tests/support/models.h"

#include "harness/model/model_commands.h"
#include "tests/harness/cli/realtime/live_bench.h"

namespace tactus::testing {
namespace {

using ::testing::HasSubstr;

TEST_F(LiveBench, ModelsTakeTurnsOnADeviceWhichIsLeftOnItsOwn) {
  StartDevices(1);
  const std::string deaf = dir_.Write("deaf.model", DeafModel().bytes());
  const Finished run =
      Run(OnRig({"compare", "--b-model", deaf, "--patterns", "full-mix", "--duration", "7", "--json"}));
  ASSERT_EQ(run.status, 0) << run.err;
  EXPECT_GT(run.json()["a"]["f1"], 0.3);
  EXPECT_EQ(run.json()["b"]["f1"], 0);
  const std::string own = ModelFile::Shipped().id();
  EXPECT_THAT(RunHarness({"send", "--ports", Port(0), "json", "model"}, environment_).out,
              HasSubstr(R"({"model":")" + own + R"(","saved":")" + own));
}

TEST_F(LiveBench, ListeningNeedsNoSpeakerAndKeepsTheModelThatItFinds) {
  StartDevices(1);
  const ModelFile model = DeafModel();
  for (std::string line : UploadCommands(model))
    RunHarness({"send", "--ports", Port(0), std::move(line)}, environment_);
  RunHarness({"send", "--ports", Port(0), UseCommand(model)}, environment_);
  const Finished run =
      Run({"capture", "--listen", "2", "--as-found", "--ports", Port(0), "--audio-device", "no-such-card", "--json"});
  ASSERT_EQ(run.status, 0) << run.err;
  EXPECT_EQ(run.json()["spec"]["model"], model.id());
  EXPECT_GE(Run({"captures", "list", "--json"}).json()["captures"][0]["duration_s"], 2);
  EXPECT_THAT(RunHarness({"send", "--ports", Port(0), "json", "model"}, environment_).out,
              HasSubstr(R"({"model":")" + model.id()));
}

}  // namespace
}  // namespace tactus::testing
