#include <fmt/core.h>

#include "harness/base/json.h"
#include "harness/base/text.h"
#include "harness/cli/command.h"
#include "harness/cli/output.h"
#include "harness/cli/shared_flags.h"
#include "harness/preview/preview.h"

namespace tactus {
namespace {

class RenderLightsCommand final : public Command {
 public:
  void Declare(Arguments& arguments) override {
    arguments.Positional("FILE", &options_.source, "An audio file, or the id of a generated pattern");
    arguments.Required("--output,-o", "OUT", &options_.output,
                       "A video with sound (.mp4), a .gif, or a strip over time (.png)");
    arguments.Option("--device", "NAME|FILE", &options_.device, "hat, tube, long_tube, bucket or a device config");
    arguments.Option("--generator", "NAME", &generator_, "fire (the default), water, lightning, audio or tempo");
    arguments.Option("--effect", "NAME", &effect_, "none (the default) or hue");
    DeclareSetFlag(arguments, options_.assignments);
    DeclareModelFlag(arguments, options_.model);
    arguments.Option("--start", "S", &options_.start_s, "Show from here; the device hears what comes before");
    arguments.Option("--duration", "S", &options_.duration_s, "Seconds to show (default: .mp4 all, .gif 12, .png 16)");
    DeclareJsonFlag(arguments, json_);
  }

  int Run(const std::stop_token& stop) override {
    if (!generator_.empty()) options_.assignments.push_back("generator=" + generator_);
    if (!effect_.empty()) options_.assignments.push_back("effect=" + effect_);
    const PreviewSummary summary = RenderPreview(options_, stop);
    if (json_) {
      PrintJson({{"output", options_.output},
                 {"device", summary.device_name},
                 {"leds", summary.leds},
                 {"start_s", summary.window.start_s},
                 {"duration_s", summary.window.duration_s()},
                 {"beats", summary.beats_s}});
    } else {
      Print(fmt::format("Wrote {}: {} ({}, simulated) from {:.1f} to {:.1f} s, with {}.\n", Printable(options_.output),
                        summary.device_name, Count(summary.leds, "LED"), summary.window.start_s, summary.window.end_s,
                        Count(summary.beats_s.size(), "beat")));
    }
    return 0;
  }

 private:
  PreviewOptions options_;
  std::string generator_;
  std::string effect_;
  bool json_ = false;
};

const bool kHasRenderLights = RegisterCommand<RenderLightsCommand>(
    {"render",
     CommandGroup::kMusic,
     "Show what a device's LEDs would do on a track",
     {"harness render song.mp3 -o song.mp4", "harness render full-mix -o strip.png --device hat --generator water",
      "harness render song.mp3 -o loop.gif --device bucket --effect hue --start 30 --duration 8"}});

}  // namespace
}  // namespace tactus
