#include "harness/simulation/pty/simulate.h"

#include <fmt/core.h>

#include "harness/base/log.h"
#include "harness/base/text.h"
#include "harness/cli/command.h"
#include "harness/cli/output.h"

namespace tactus {
namespace {

class SimulateCommand final : public Command {
 public:
  void Declare(Arguments& arguments) override {
    arguments.Option("--devices", "N", &options_.devices, "How many devices");
    arguments.Required("--link-dir", "DIR", &options_.link_dir, "Folder for the ports dev0, dev1, ...");
    arguments.Required("--listen", "NAME", &options_.listen, "ALSA capture device that they hear");
    arguments.Option("--dialect", "NAME", &options_.dialect,
                     "Their console: tactus, or Blinky's v22, v22-march, v22-full, v22-april or v22-newer");
    arguments.Option("--room", "NAME", &options_.room, "Simulated room: none, studio, living, party or club");
    arguments.Option("--seed", "N", &options_.seed, "Seed of everything random, and part of the serial numbers");
    arguments.Option("--clock-ppm", "PPM", &options_.clock_ppm, "Clock error: even devices run fast, odd ones slow");
    arguments.Option("--jitter-ms", "MS", &options_.jitter_ms, "Delay each serial message by up to this");
    arguments.Option("--speaker-delay-ms", "MS", &options_.speaker_delay_ms, "Delay the sound by this");
    arguments.Option(
        "--sim-fault", "INDEX:KIND[@S]", &options_.faults,
        "junk, late-tracker, slow-boot, weak-mic, dead-mic, noisy-mic, fast-clock or lost-lines; or, after "
        "S seconds of streaming, half-lines, stall, doze, unplug or die");
    arguments.Option("--usb-root", "DIR", &options_.usb_root, "List them here for TACTUS_SYSTEM_ROOT and --ports auto");
    arguments.Flag("--trace", &options_.trace, "Log the commands that they receive");
  }

  int Run(const std::stop_token& stop) override {
    const auto announce = [](const std::vector<std::string>& ports) {
      Print(Join(ports, ",") + "\n");
      LogInfo(fmt::format("Simulating {} until Ctrl-C", Count(ports.size(), "device")));
    };
    const size_t dropped = Simulate(options_, announce, stop);
    if (dropped > 0) LogWarning(fmt::format("dropped {} that the host was too slow to read", Count(dropped, "line")));
    return 0;
  }

 private:
  SimulateOptions options_;
};

const bool kHasSimulate = RegisterCommand<SimulateCommand>(
    {"simulate",
     CommandGroup::kRig,
     "Run simulated devices in real time, on pseudo-terminals",
     {"harness simulate --devices 4 --link-dir ports --listen pulse:room.monitor",
      "harness simulate --link-dir ports --listen default --dialect v22 --jitter-ms 30 --sim-fault 0:unplug@20"}});

}  // namespace
}  // namespace tactus
