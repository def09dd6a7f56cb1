#include <fmt/core.h>

#include <algorithm>
#include <cstdint>

#include "firmware/base/time.h"
#include "harness/audio/audio.h"
#include "harness/base/errors.h"
#include "harness/base/json.h"
#include "harness/cli/output.h"
#include "harness/cli/shared_flags.h"
#include "harness/rig/virtual/virtual_fleet.h"
#include "harness/store/record_json.h"

namespace tactus {
namespace {

class BeatsCommand final : public Command {
 public:
  void Declare(Arguments& arguments) override {
    rig_.ports = {"sim:1"};
    rig_.room = "none";
    arguments.Positional("FILE", &path_, "An MP3, WAV, FLAC, Ogg or M4A file");
    DeclareSetFlag(arguments, assignments_);
    DeclareModelFlag(arguments, model_);
    DeclareWindowFlags(arguments, window_);
    arguments.Option("--ports", "PORT", &rig_.ports, "sim:1, or emu:IMAGE.uf2 to run a firmware image");
    DeclareSimulationFlags(arguments, rig_);
    DeclareJsonFlag(arguments, json_);
  }

  int Run(const std::stop_token& stop) override {
    if (!IsVirtual(rig_))
      throw InputError("'harness beats' runs in simulation; use 'harness monitor' for a real device");
    if (start_s() < 0) throw InputError("--start must not be negative");
    if (window_.duration_s && *window_.duration_s <= 0) throw InputError("--duration must be above 0");
    const VirtualFleet fleet(rig_);
    VirtualPlay play{[&](const SampleSink& sink) { StreamWindow(sink); },
                     start_s(),
                     rig_.seed,
                     {ParseAssignments(fleet.devices().front().settings, assignments_)}};
    play.settings.resize(fleet.devices().size());
    if (!model_.empty()) {
      play.models = {ModelFile::Read(model_)};
      if (!fleet.devices().front().capabilities.loads_models)
        throw InputError("--model: that image cannot take a model");
    }
    const RawTake raw_take = fleet.Play(play, nullptr, stop).front().value();
    if (raw_take.fault) throw std::runtime_error(raw_take.fault.message);

    std::string lines;
    for (const BeatEvent& beat : raw_take.events.beats) lines += fmt::format("{:.4f}\n", beat.time_s);
    json_ ? PrintJson(raw_take.events) : Print(lines);
    return 0;
  }

 private:
  double start_s() const { return window_.start_s.value_or(0); }

  void StreamWindow(const SampleSink& sink) const {
    constexpr double kPastAnyFileS = 1e5;
    size_t to_skip = SamplesIn(std::min(start_s(), kPastAnyFileS), fw::kSampleRateHz);
    size_t to_play = SamplesIn(std::min(window_.duration_s.value_or(kPastAnyFileS), kPastAnyFileS), fw::kSampleRateHz);
    StreamAudio(path_, fw::kSampleRateHz, [&](std::span<const float> block) {
      const size_t skipped = std::min(to_skip, block.size());
      const size_t played = std::min(to_play, block.size() - skipped);
      to_skip -= skipped;
      to_play -= played;
      sink(block.subspan(skipped, played));
    });
    if (to_skip > 0) throw InputError(fmt::format("{}: --start {} is past its end", path_, start_s()));
  }

  std::string path_;
  std::vector<std::string> assignments_;
  std::string model_;
  LibraryOptions window_;
  RigOptions rig_;
  bool json_ = false;
};

const bool kHasBeats = RegisterCommand<BeatsCommand>(
    {"beats",
     CommandGroup::kMusic,
     "Run the firmware on an audio file and print its beat times",
     {"harness beats song.mp3 > found.txt", "harness beats song.flac --room club --set tracker=bayes"}});

}  // namespace
}  // namespace tactus
