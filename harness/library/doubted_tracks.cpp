#include "harness/library/doubted_tracks.h"

#include <fmt/core.h>

#include <system_error>
#include <vector>

#include "harness/base/errors.h"
#include "harness/base/files.h"
#include "harness/base/hash.h"
#include "harness/base/text.h"
#include "harness/labeller/labeller.h"

namespace tactus {
namespace {

constexpr size_t kLargestDoubtsFileBytes = 16 << 20;
constexpr size_t kDoubtKeyDigits = 24;

std::string DoubtKeyOf(const AudioFile& audio) {
  std::error_code error;  // reading the audio will tell of it
  return HashBytes(fmt::format("{} {} {} {}", LabellerName(), std::filesystem::file_size(audio.path, error),
                               std::filesystem::last_write_time(audio.path, error).time_since_epoch().count(),
                               audio.relative_path.string()))
      .substr(0, kDoubtKeyDigits);
}

}  // namespace

DoubtedTracks::DoubtedTracks(const std::filesystem::path& labels_dir) : path_(labels_dir / ".tactus-doubted") {
  std::string text;
  try {
    text = ReadFile(path_, kLargestDoubtsFileBytes);
  } catch (const InputError&) {
    return;  // without it, nothing is lost but time
  }
  for (const std::string& line : Split(text, '\n')) {
    const std::vector<std::string> words = Split(line, ' ');
    const std::optional<double> confidence = words.size() == 2 ? ParseNumber(words[1]) : std::nullopt;
    if (confidence && *confidence >= 0 && *confidence <= 1) confidences_[words[0]] = *confidence;
  }
}

std::optional<double> DoubtedTracks::ConfidenceIn(const AudioFile& audio) const {
  const auto found = confidences_.find(DoubtKeyOf(audio));
  return found == confidences_.end() ? std::nullopt : std::optional(found->second);
}

void DoubtedTracks::Add(const AudioFile& audio, double confidence) {
  confidences_[DoubtKeyOf(audio)] = confidence;
  std::string text;
  for (const auto& [key, value] : confidences_) text += fmt::format("{} {}\n", key, value);
  std::error_code error;  // the write gives the better message
  std::filesystem::create_directories(path_.parent_path(), error);
  WriteFileAtomically(path_, text);
}

}  // namespace tactus
