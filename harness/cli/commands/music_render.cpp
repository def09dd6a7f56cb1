#include <fmt/core.h>

#include <filesystem>

#include "harness/audio/audio.h"
#include "harness/base/errors.h"
#include "harness/base/files.h"
#include "harness/base/json.h"
#include "harness/base/text.h"
#include "harness/cli/command.h"
#include "harness/cli/output.h"
#include "harness/cli/shared_flags.h"
#include "harness/labels/formats/json_labels.h"
#include "harness/library/track_audio.h"

namespace tactus {
namespace {

class MusicRenderCommand : public Command {
 public:
  void Declare(Arguments& arguments) override {
    arguments.Required("--output,-o", "DIR", &folder_, "Folder to write to, made if need be");
    arguments.Option("--patterns", "IDS", &library_.track_ids, "Only these patterns");
    arguments.Option("--rate", "HZ", &sample_rate_hz_, "Sample rate");
    arguments.Flag("--force", &force_, "Replace files that differ from those to be written");
    DeclareJsonFlag(arguments, json_);
  }

  int Run(const std::stop_token& stop) override {
    constexpr int kLowestRateHz = 8000, kHighestRateHz = 192000;
    if (sample_rate_hz_ < kLowestRateHz || sample_rate_hz_ > kHighestRateHz) {
      throw InputError(fmt::format("--rate must be from {} to {}", kLowestRateHz, kHighestRateHz));
    }
    const std::vector<Track> tracks = LoadLibrary(library_);
    std::error_code error;
    std::filesystem::create_directories(folder_, error);
    if (error) throw InputError(fmt::format("{}: cannot make the folder: {}", folder_, error.message()));

    Json written = Json::array();
    for (const Track& track : tracks) {
      if (stop.stop_requested()) throw Interrupted();
      const std::string audio = Write(track.id + ".wav", EncodeWav(LoadAudio(track, sample_rate_hz_)));
      const std::string beats =
          Write(track.id + ".beats.json", FormatJsonLabels(track.id, track.duration_s, track.labels));
      const std::string onsets = Write(track.id + ".onsets_consensus.json", FormatOnsets(*track.labels.onsets_s));
      written.push_back({{"id", track.id}, {"audio", audio}, {"beats", beats}, {"onsets", onsets}});
    }
    if (json_) {
      PrintJson({{"tracks", written}});
    } else {
      Print(fmt::format("Wrote {} with labels to {}\n", Count(tracks.size(), "pattern"), Printable(folder_)));
    }
    return 0;
  }

 private:
  // The folder may be a library in which a recording or edited labels have the same name.
  std::string Write(const std::string& name, std::string_view bytes) const {
    const std::filesystem::path path = std::filesystem::path(folder_) / name;
    if (std::error_code error; !force_ && std::filesystem::exists(path, error)) {
      if (std::filesystem::file_size(path, error) == bytes.size() && ReadFile(path, bytes.size()) == bytes) return path;
      throw InputError(fmt::format("{}: exists with other content; --force replaces it", path.string()));
    }
    WriteFileAtomically(path, bytes);
    return path;
  }

  LibraryOptions library_;
  std::string folder_;
  int sample_rate_hz_ = 44100;
  bool force_ = false;
  bool json_ = false;
};

const bool kHasMusicRender = RegisterCommand<MusicRenderCommand>(
    {"music render",
     CommandGroup::kMusic,
     "Write the generated patterns as WAV files with labels",
     {"harness music render -o patterns", "harness music render --patterns full-mix --rate 48000 -o ."}});

}  // namespace
}  // namespace tactus
