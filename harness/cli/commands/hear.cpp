#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <numbers>

#include "harness/base/errors.h"
#include "harness/base/files.h"
#include "harness/base/json.h"
#include "harness/base/text.h"
#include "harness/cli/output.h"
#include "harness/cli/stored_experiment_command.h"
#include "harness/library/track_audio.h"
#include "harness/run/replay/captures.h"
#include "harness/run/stored_experiment.h"
#include "harness/store/plays.h"

namespace tactus {
namespace {

// The first beat of a bar is an octave higher.
void AddBeatClicks(Audio& audio, double start_s, std::span<const BeatEvent> beats) {
  constexpr double kClickSeconds = 0.04;
  for (float& sample : audio.samples) sample /= 2;
  for (const BeatEvent& beat : beats) {
    const size_t first = SamplesIn(std::max(beat.time_s - start_s, 0.0), audio.sample_rate_hz);
    const size_t end = std::min(first + SamplesIn(kClickSeconds, audio.sample_rate_hz), audio.samples.size());
    for (size_t at = first; at < end; ++at) {
      const double age_s = static_cast<double>(at - first) / audio.sample_rate_hz;
      const double tone = std::sin(2 * std::numbers::pi * (beat.beat_in_bar == 1 ? 2000 : 1000) * age_s);
      audio.samples[at] += static_cast<float>(tone * (1 - age_s / kClickSeconds) / 2);
    }
  }
}

class HearCommand final : public StoredExperimentCommand {
  void DeclareOwn(Arguments& arguments) override {
    arguments.Required("--output,-o", "FILE", &file_, "The WAV file to write");
    arguments.Option("--play", "N", &play_, "Which play, counted from 1");
    arguments.Option("--device", "ID", &device_, "Whose take of it (default: the first device's)");
  }

  int Run(const std::stop_token& /*stop*/) override {
    constexpr int kMusicRateHz = 44100;
    Database database(database_path_, Database::Access::kRead);
    if (std::error_code missing; std::filesystem::equivalent(file_, database.path(), missing))
      throw InputError(file_ + ": this is the results database itself");
    const Setup setup = LoadSetup(database, id_);
    const std::vector<RecordedTake> takes = LoadPlay(database, id_, play_);
    const auto found = std::ranges::find_if(
        takes, [&](const RecordedTake& one) { return device_.empty() || one.take.device_id == device_; });
    if (found == takes.end()) throw InputError(fmt::format("{} has no take in play {}", Printable(device_), play_));
    const Take& take = found->take;
    if (!take.valid()) throw InputError(fmt::format("that take is invalid: {}", take.fault.message));
    const Track& track = setup.tracks.at(take.trial.track);
    const std::optional<CapturedSound> heard = FindSoundOfTake(database, id_, setup, take);
    Audio audio = heard ? AudibleSound(*heard, track.window) : LoadAudio(track, kMusicRateHz);
    AddBeatClicks(audio, track.window.start_s, found->events.beats);
    WriteFileAtomically(file_, EncodeWav(audio));
    const size_t beats = found->events.beats.size();
    json_ ? PrintJson({{"id", id_}, {"file", file_}, {"track", track.id}, {"device", take.device_id}, {"beats", beats}})
          : Print(Printable(fmt::format("Wrote {}{} to {}, with a click on each of the {} that {} gave.", track.id,
                                        heard ? " as the microphone heard it" : "", file_, Count(beats, "beat"),
                                        take.device_id)) +
                  "\n");
    return 0;
  }

  std::string file_;
  int play_ = 1;
  std::string device_;
};

const bool kHasHear =
    RegisterCommand<HearCommand>({"hear",
                                  CommandGroup::kResults,
                                  "Write a take to a WAV file, with a click on each beat that the device gave",
                                  {"harness hear 5 --play 3 --device sim-2 -o now.wav"}});

}  // namespace
}  // namespace tactus
