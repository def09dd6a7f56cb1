#include "harness/rig/replay/outside_program.h"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <system_error>

#include "harness/base/errors.h"
#include "harness/base/subprocess.h"
#include "harness/base/text.h"

namespace tactus {
namespace {

constexpr std::string_view kWavPlaceholder = "{wav}";

// It holds people's voices, so only we may enter its folder. Whatever the program leaves beside the file goes too.
class PrivateWav {
 public:
  explicit PrivateWav(const Audio& audio) : folder_(std::filesystem::temp_directory_path() / "tactus-XXXXXX") {
    if (::mkdtemp(folder_.data()) == nullptr) throw std::system_error(errno, std::generic_category(), folder_);
    if ((std::ofstream(path(), std::ios::binary) << EncodeWav(audio) << std::flush).good()) return;
    Remove();
    throw std::runtime_error(path() + ": cannot write the sound; the disk may be full");
  }
  PrivateWav(const PrivateWav&) = delete;
  PrivateWav& operator=(const PrivateWav&) = delete;
  ~PrivateWav() { Remove(); }

  std::string path() const { return folder_ + "/heard.wav"; }

 private:
  void Remove() const {
    std::error_code ignored;
    std::filesystem::remove_all(folder_, ignored);
  }

  std::string folder_;
};

std::vector<std::string> WordsWithWav(const std::string& command, const std::string& path) {
  std::vector<std::string> words = SplitCommandLine(command);
  for (std::string& word : words) {
    for (size_t at = 0; (at = word.find(kWavPlaceholder, at)) != std::string::npos; at += path.size())
      word.replace(at, kWavPlaceholder.size(), path);
  }
  return words;
}

// Returns what is wrong with the output, or nothing. Further columns, as of a label track, are passed over.
std::string ReadPrintedBeats(std::string output, double duration_s, double start_s, std::vector<BeatEvent>& beats) {
  constexpr double kLongestOverhangS = 2;  // a tracker may predict a beat or two
  constexpr double kLongestBar = 64;
  constexpr size_t kLongestQuote = 40;
  std::ranges::replace(output, '\t', ' ');
  for (std::string& line : Split(output, '\n')) {
    if (line.starts_with('#')) continue;
    const std::string quote = Printable(line.substr(0, kLongestQuote));
    std::ranges::replace(line, ',', ' ');
    const std::vector<std::string> cells = Split(line, ' ');
    const std::optional<double> time_s = cells.empty() ? std::nullopt : ParseNumber(cells[0]);
    const double place = cells.size() == 2 ? ParseNumber(cells[1]).value_or(0) : 0;
    // With a decimal comma, 1,523 would pass for one second.
    if (!time_s || place > kLongestBar) return fmt::format("printed '{}', which is no beat time", quote);
    if (*time_s < -kLongestOverhangS || *time_s > duration_s + kLongestOverhangS)
      return fmt::format("printed '{}' for {:.1f} s of sound; times must be in seconds", quote, duration_s);
    if (!beats.empty() && start_s + *time_s < beats.back().time_s)
      return fmt::format("printed '{}' after a later time", quote);
    const bool is_place = place >= 1 && place == std::round(place);
    if (*time_s >= 0 && *time_s <= duration_s)
      beats.push_back({start_s + *time_s, is_place ? static_cast<int>(place) : 0});
  }
  return "";
}

}  // namespace

void CheckBeatCommand(const std::string& command) {
  try {
    if (command.find(kWavPlaceholder) == std::string::npos)
      throw InputError("it needs {wav} where the sound file goes, as in 'aubiotrack -i {wav}'");
    FindProgram(SplitCommandLine(command).front());
  } catch (const InputError& error) {
    throw InputError(fmt::format("the command '{}': {}", Printable(command), error.what()));
  }
}

RawTake RunBeatCommand(const std::string& command, const Audio& heard, double start_s,
                       std::optional<double> time_limit_s, const std::stop_token& stop) {
  constexpr double kStartUpSeconds = 10;
  constexpr size_t kMostOutputBytes = 4'000'000;
  const PrivateWav wav(heard);
  const std::vector<std::string> words = WordsWithWav(command, wav.path());
  const ProgramLimits limits{time_limit_s.value_or(std::round(heard.duration_s()) + kStartUpSeconds), kMostOutputBytes};
  auto [output, failure] = RunProgram(words, limits, stop);
  RawTake take;
  if (failure.empty()) failure = ReadPrintedBeats(std::move(output), heard.duration_s(), start_s, take.events.beats);
  if (failure.empty()) return take;
  take.events = {};
  take.fault = {FaultKind::kCrash, Printable(std::filesystem::path(words.front()).filename().string()) + " " + failure};
  return take;
}

}  // namespace tactus
