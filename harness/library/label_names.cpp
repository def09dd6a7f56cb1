#include "harness/library/label_names.h"

#include <algorithm>
#include <array>
#include <fstream>
#include <string>

#include "harness/base/text.h"

namespace tactus {
namespace {

constexpr auto kAudioExtensions = std::to_array<std::string_view>(
    {".mp3", ".wav", ".flac", ".ogg", ".oga", ".opus", ".m4a", ".aif", ".aiff", ".aifc", ".aac", ".au"});
constexpr auto kBeatFileSuffixes = std::to_array<std::string_view>(
    {".beats.json",      ".beats",      ".beats.txt", ".beats.csv", ".csv",       ".txt",
     ".beat.txt",        ".beat",       ".beats.lab", ".beats.tsv", "_beats.txt", "_beats.csv",
     "_beats.lab",       "_beats.json", "-beats.txt", "-beats.csv", "_beat.txt",  ".jams",
     "_annotations.txt", ".svl",        ".tsv",       ".lab",       ".json"});
constexpr auto kExtensionsOfOtherThings = std::to_array<std::string_view>(
    {".jpg", ".jpeg", ".png", ".gif", ".webp", ".lrc", ".m3u", ".m3u8", ".mp4", ".asd", ".reapeaks", ".pk", ".tmp"});

// Sonic Annotator names its file after the plugin and the output.
bool IsVampBeatsSuffix(std::string_view suffix) {
  return suffix.starts_with("_vamp_") && (suffix.ends_with("_beats.csv") || suffix.ends_with("_beats.lab"));
}

// The SMC set adds three digits and a letter, as in SMC_001_2_1_1_a.txt.
bool IsSmcSuffix(std::string_view suffix) {
  constexpr std::string_view kShape = "_0_0_0_a.txt";
  return std::ranges::equal(suffix, kShape, [](char c, char shape) {
    return shape == '0' ? c >= '0' && c <= '9' : shape == 'a' || c == shape;
  });
}

}  // namespace

std::optional<size_t> BeatFileRank(std::string_view suffix) {
  const size_t rank = std::ranges::find(kBeatFileSuffixes, suffix) - kBeatFileSuffixes.begin();
  if (rank < kBeatFileSuffixes.size() || IsVampBeatsSuffix(suffix) || IsSmcSuffix(suffix)) return rank;
  return std::nullopt;
}

bool HoldsSomethingElse(const std::filesystem::path& path, std::string_view suffix) {
  if (std::error_code error; (suffix != ".txt" && suffix != ".json") || !std::filesystem::is_regular_file(path, error))
    return false;
  // Essentia writes its beats after some hundreds of kilobytes of other things.
  std::string start(suffix == ".json" ? 1 << 20 : 4096, '\0');
  std::ifstream file(path, std::ios::binary);
  start.resize(file.read(start.data(), static_cast<std::streamsize>(start.size())).gcount());
  std::erase(start, '\0');
  if (suffix == ".json") {
    const auto has = [&](const char* key) { return start.find(key) != std::string::npos; };
    return start.find('{') < start.find('[') && !has("\"beat") && !has("\"hits\"") && !has("\"ticks\"") &&
           !has("\"0\":");
  }
  std::ranges::replace(start, '\r', '\n');
  std::vector<std::string> lines = Split(start, '\n');
  const bool is_karaoke = start.find("#TITLE:") != std::string::npos && start.find("#BPM:") != std::string::npos;
  std::erase_if(lines, [](const std::string& line) { return line.find_first_of("#%/") == 0; });
  const auto with_digits = std::ranges::count_if(
      lines, [](const std::string& line) { return line.find_first_of("0123456789") != line.npos; });
  return is_karaoke || (lines.size() > 3 && 4 * static_cast<size_t>(with_digits) < lines.size());
}

bool MayHoldLabels(std::string_view suffix) {
  const std::string_view extension = suffix.substr(std::min(suffix.rfind('.'), suffix.size()));
  if (IsAudioExtension(extension) || std::ranges::count(kExtensionsOfOtherThings, extension) > 0) return false;
  return suffix.find_first_of("._- ") == 0;
}

bool IsAudioExtension(std::string_view extension) { return std::ranges::count(kAudioExtensions, extension) > 0; }

}  // namespace tactus
