#include <fmt/core.h>

#include <filesystem>
#include <vector>

#include "harness/base/errors.h"
#include "harness/base/files.h"
#include "harness/base/json.h"
#include "harness/base/parallel.h"
#include "harness/base/random.h"
#include "harness/base/text.h"
#include "harness/cli/command.h"
#include "harness/cli/output.h"
#include "harness/cli/shared_flags.h"
#include "harness/labels/formats/json_labels.h"
#include "harness/library/patterns/random_song.h"
#include "harness/library/patterns/synthesiser.h"

namespace tactus {
namespace {

class MusicGenerateCommand : public Command {
 public:
  void Declare(Arguments& arguments) override {
    arguments.Required("--output,-o", "DIR", &folder_, "Folder to write to, made if need be");
    arguments.Option("--count", "N", &count_, "Songs to write");
    arguments.Option("--duration", "S", &duration_s_, "Length of each, rounded up to a whole bar");
    arguments.Option("--seed", "N", &seed_, "Another seed gives other songs, under other names");
    DeclareJsonFlag(arguments, json_);
  }

  int Run(const std::stop_token& stop) override {
    constexpr int kMostSongs = 5000;
    constexpr double kShortestS = 6, kLongestS = 300;
    if (count_ < 1 || count_ > kMostSongs) throw InputError(fmt::format("--count must be from 1 to {}", kMostSongs));
    if (!(duration_s_ >= kShortestS && duration_s_ <= kLongestS)) {
      throw InputError(fmt::format("--duration must be from {} to {} seconds", kShortestS, kLongestS));
    }
    std::error_code error;
    std::filesystem::create_directories(folder_, error);
    if (error) throw InputError(fmt::format("{}: cannot make the folder: {}", folder_, error.message()));

    std::vector<Json> written(count_);
    ParallelFor(written.size(), [&](size_t number) {
      if (stop.stop_requested()) throw Interrupted();
      written[number] = WriteSong(number + 1);
    });
    json_ ? PrintJson({{"tracks", written}})
          : Print(fmt::format("Wrote {} with labels to {}\n", Count(written.size(), "song"), Printable(folder_)));
    return 0;
  }

 private:
  Json WriteSong(size_t number) const {
    constexpr int kRateHz = 16000;  // the microphone's
    const Pattern song = RandomSong(SubSeed(seed_, number), duration_s_);
    Sequence sequence = SequencePattern(song);
    sequence.labels.origin.maker = LabelMaker::kGenerated;
    const std::string id = fmt::format("generated-{}-{:04}", seed_, number);
    const std::filesystem::path stem = std::filesystem::path(folder_) / id;
    WriteFileAtomically(stem.string() + ".beats.json", FormatJsonLabels(id, sequence.duration_s, sequence.labels));
    WriteFileAtomically(stem.string() + ".wav", EncodeWav(Synthesise(sequence, kRateHz)));
    return {{"id", id}, {"style", song.about}, {"bpm", song.sections.front().bpm}};
  }

  std::string folder_;
  int count_ = 100;
  double duration_s_ = 20;
  uint64_t seed_ = 1;
  bool json_ = false;
};

const bool kHasMusicGenerate =
    RegisterCommand<MusicGenerateCommand>({"music generate",
                                           CommandGroup::kMusic,
                                           "Write songs of many styles and tempos with exact labels, to try the rig on",
                                           {"harness music generate -o songs --count 100"}});

}  // namespace
}  // namespace tactus
