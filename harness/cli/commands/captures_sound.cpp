#include <fmt/core.h>

#include <optional>
#include <string>
#include <vector>

#include "harness/base/errors.h"
#include "harness/base/files.h"
#include "harness/base/json.h"
#include "harness/base/text.h"
#include "harness/cli/output.h"
#include "harness/cli/stored_experiment_command.h"
#include "harness/run/replay/captures.h"
#include "harness/run/replay/replay_setup.h"
#include "harness/run/stored_experiment.h"
#include "harness/store/plays.h"

namespace tactus {
namespace {

class CapturesSoundCommand final : public StoredExperimentCommand {
  void DeclareOwn(Arguments& arguments) override {
    arguments.Required("--output,-o", "FILE", &file_, "The WAV file to write");
    arguments.Option("--play", "N", &play_, "Which play, counted from 1");
    arguments.Option("--take", "N", &take_, "Which device's take of it, counted from 0");
  }

  int Run(const std::stop_token& /*stop*/) override {
    Database database(database_path_, Database::Access::kRead);
    const ExperimentRow row = FindReplayableCapture(database, id_);
    if (play_ < 1 || play_ > row.plays)
      throw InputError(fmt::format("--play {}: capture {} has {}", play_, row.id, Count(row.plays, "play")));
    const std::vector<RecordedTake> takes = LoadPlay(database, row.id, play_);
    if (take_ < 0 || take_ >= std::ssize(takes))
      throw InputError(fmt::format("--take {}: the takes are numbered from 0 to {}", take_, takes.size() - 1));
    const Take& take = takes[take_].take;
    const Setup setup = LoadSetup(database, row.id);
    const std::optional<CapturedSound> sound = FindSoundOfTake(database, row.id, setup, take);
    if (!sound) throw InputError(fmt::format("capture {} keeps no sound for take {} of play {}", row.id, take_, play_));
    const Audio audio = AudibleSound(*sound, setup.tracks.at(take.trial.track).window);
    WriteFileAtomically(file_, EncodeWav(audio));
    json_ ? PrintJson({{"id", row.id}, {"file", file_}, {"duration_s", audio.duration_s()}})
          : Print(fmt::format("Wrote {} of sound to {}.\n", FormatDuration(audio.duration_s()), Printable(file_)));
    return 0;
  }

  std::string file_;
  int play_ = 1;
  int take_ = 0;
};

const bool kHasCapturesSound = RegisterCommand<CapturesSoundCommand>(
    {"captures sound",
     CommandGroup::kResults,
     "Write what one microphone heard to a WAV file, to listen to or for --noise",
     {"harness captures sound 3 -o empty-room.wav", "harness captures sound 3 --play 2 --take 1 -o hat.wav"}});

}  // namespace
}  // namespace tactus
