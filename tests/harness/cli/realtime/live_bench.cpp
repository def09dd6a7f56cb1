#include "tests/harness/cli/realtime/live_bench.h"

#include "harness/base/text.h"

namespace tactus::testing {

void LiveBench::StartSoundServer() {
  std::filesystem::remove(dir_ / "pulse/socket");
  sound_server_.emplace(Words{SourceDir() / "scripts/null-sink.sh", dir_ / "pulse"});
  ASSERT_TRUE(WaitUntil([&] { return std::filesystem::exists(dir_ / "pulse/socket"); }, std::chrono::seconds(30)))
      << sound_server_->err();
}

void LiveBench::StartDevices(int count, Words flags) {
  flags.insert(flags.begin(), {"simulate", "--devices", std::to_string(count), "--link-dir", dir_ / "ports", "--listen",
                               "pulse:room.monitor", "--usb-root", dir_ / "usb", "--trace"});
  simulator_.emplace(Harness(flags), environment_);
  if (!WaitUntil([&] { return simulator_->out().ends_with('\n'); }, std::chrono::seconds(30))) {
    throw std::runtime_error(simulator_->err());
  }
  ports_ = Trim(simulator_->out());
}

Words LiveBench::OnRig(Words arguments) const {
  if (std::ranges::count(arguments, "--ports") == 0) arguments.insert(arguments.end(), {"--ports", ports_});
  arguments.insert(arguments.end(), {"--audio-device", "pulse:room"});
  return arguments;
}

Process LiveBench::Start(Words arguments) const {
  arguments.insert(arguments.end(), {"--db", dir_ / "results.db"});
  return Process(Harness(std::move(arguments)), environment_);
}

std::vector<Json> LiveBench::TakesThatAre(bool valid) const {
  std::vector<Json> takes;
  for (const Json& take : Takes()) {
    if (take["valid"] == valid) takes.push_back(take);
  }
  return takes;
}

std::string LiveBench::Held(int device, const std::string& setting) const {
  const Finished got = RunHarness({"send", "--ports", Port(device), "get", setting}, environment_);
  if (got.status != 0) return got.err;
  // A log line may come before the reply.
  return Split(got.out.substr(got.out.find(setting + " = ")), ' ').at(2);
}

void LiveBench::AwaitNextPlay() {
  size_t found = 0;
  ASSERT_TRUE(WaitUntil([&] {
    found = simulator_->err().find("dev0 < stream events", trace_read_);
    return found != std::string::npos;
  }));
  trace_read_ = found + 1;
}

}  // namespace tactus::testing
