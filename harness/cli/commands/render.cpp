#include <fmt/core.h>

#include <utility>

#include "harness/base/json.h"
#include "harness/base/log.h"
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
    room_.room = "none";
    arguments.Positional("FILE", &options_.source, "An audio file, or the id of a generated pattern");
    arguments.Required("--output,-o", "OUT", &options_.output,
                       "A video with sound (.mp4), a .gif, a strip over time (.png), or raw frames (.rgb)");
    arguments.Option("--device", "NAME|FILE", &options_.piece.device,
                     "long_tube (the default), hat, tube, bucket, panel, jacket, or a device config");
    arguments.Option("--map", "FILE", &options_.piece.map, "Where its LEDs are: a map of Pixelblaze, WLED or xLights");
    arguments.Option("--generator", "NAME", &generator_, "show, or one look, such as fire (the default)");
    arguments.Option("--palette", "NAME|FILE", &palette_, "One of the firmware's palettes, or one in WLED's format");
    arguments.Option("--effect", "NAME", &effect_, "none (the default) or hue");
    DeclareSetFlag(arguments, options_.assignments);
    DeclareModelFlag(arguments, options_.model);
    DeclareRoomFlags(arguments, room_);
    arguments.Option("--labels", "DIR", &options_.labels_dir, "Where its labels are, if not beside it");
    arguments.Option("--start", "S", &options_.start_s, "Show from here; the device hears what comes before");
    arguments.Option("--duration", "S", &options_.duration_s, "Seconds to show (default: .gif 12, .png 16, else all)");
    DeclareJsonFlag(arguments, json_);
  }

  int Run(const std::stop_token& stop) override {
    if (!generator_.empty()) options_.assignments.push_back("generator=" + generator_);
    if (!effect_.empty()) options_.assignments.push_back("effect=" + effect_);
    if (palette_.find_first_of("./") != std::string::npos) options_.piece.palette = std::exchange(palette_, "custom");
    if (!palette_.empty()) options_.assignments.push_back("palette=" + palette_);
    options_.hearing = {
        .room = room_.room, .noise = room_.noise, .noise_level_db = room_.noise_level_db, .seed = room_.seed};
    const PreviewSummary summary = RenderPreview(options_, stop);
    for (const std::string& warning : summary.warnings) LogWarning(warning);
    Json changes = Json::array();
    for (const LookChange& change : summary.changes)
      changes.push_back({{"time_s", change.time_s}, {"look", change.look}});
    if (json_) {
      PrintJson({{"output", options_.output},
                 {"device", summary.device_name},
                 {"leds", summary.leds},
                 {"brightness", summary.brightness},
                 {"start_s", summary.window.start_s},
                 {"duration_s", summary.window.duration_s()},
                 {"beats", summary.beats_s},
                 {"changes", changes},
                 {"labels", {{"beats_s", summary.labels.beats_s}, {"downbeats_s", summary.labels.downbeats_s}}},
                 {"warnings", summary.warnings}});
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
  std::string palette_;
  std::string effect_;
  RigOptions room_;
  bool json_ = false;
};

const bool kHasRenderLights = RegisterCommand<RenderLightsCommand>(
    {"render",
     CommandGroup::kMusic,
     "Show what a device's LEDs would do on a track",
     {"harness render song.mp3 -o song.mp4 --device jacket --generator show --room club",
      "harness render full-mix -o strip.png --device hat --generator water",
      "harness render song.mp3 -o loop.gif --device bucket --effect hue --start 30 --duration 8"}});

}  // namespace
}  // namespace tactus
