#include "harness/library/catalogue/label_names.h"

#include <algorithm>
#include <array>
#include <cctype>
#include <fstream>
#include <set>
#include <vector>

#include "harness/base/names.h"
#include "harness/base/text.h"

namespace tactus {
namespace {

constexpr auto kAudioExtensions = std::to_array<std::string_view>(
    {".mp3", ".wav",  ".flac", ".ogg",  ".oga", ".opus", ".m4a", ".aif", ".aiff", ".aifc", ".aac",  ".au",
     ".m4b", ".m4r",  ".mka",  ".weba", ".wma", ".wv",   ".ape", ".caf", ".w64",  ".tta",  ".tak",  ".mpc",
     ".mp2", ".mpga", ".ac3",  ".eac3", ".amr", ".dsf",  ".spx", ".snd", ".wave", ".bwf",  ".rf64", ".3ga"});
constexpr auto kVideoExtensions = std::to_array<std::string_view>(
    {".mp4", ".m4v", ".mov", ".mkv", ".webm", ".3gp", ".3g2", ".wmv", ".asf", ".avi", ".ogv"});
constexpr auto kBeatFileSuffixes = std::to_array<std::string_view>(
    {kBeatsSuffix,       ".beats",      ".beats.txt", ".beats.csv", ".csv",       ".txt",
     ".beat.txt",        ".beat",       ".beats.lab", ".beats.tsv", "_beats.txt", "_beats.csv",
     "_beats.lab",       "_beats.json", "-beats.txt", "-beats.csv", "_beat.txt",  ".jams",
     "_annotations.txt", ".svl",        ".tsv",       ".lab",       ".json"});
constexpr auto kOtherLabelSuffixes =
    std::to_array<std::pair<std::string_view, LabelKind>>({{".onsets_consensus.json", LabelKind::kOnsets},
                                                           {".onsets_human.json", LabelKind::kOnsetEdits},
                                                           {kReviewSuffix, LabelKind::kReview}});
constexpr auto kExtensionsOfOtherThings =
    std::to_array<std::string_view>({".jpg", ".jpeg", ".png", ".gif", ".webp", ".lrc", ".m3u", ".m3u8", ".asd",
                                     ".reapeaks", ".pk", ".tmp", ".cue", ".log", ".nfo", ".pdf", ".db", ".ini"});

// Sonic Annotator names its file after the plugin and the output.
size_t SizeOfVampSuffix(std::string_view name) {
  const size_t at = name.find("_vamp_");
  const bool holds_beats = name.ends_with("_beats.csv") || name.ends_with("_beats.lab");
  return at != std::string_view::npos && holds_beats ? name.size() - at : 0;
}

// The SMC set adds three digits and a letter, as in SMC_001_2_1_1_a.txt.
size_t SizeOfSmcSuffix(std::string_view name) {
  constexpr std::string_view kShape = "_0_0_0_a.txt";
  const auto fits = [](char c, char shape) { return shape == '0' ? c >= '0' && c <= '9' : shape == 'a' || c == shape; };
  const bool is_smc =
      name.size() > kShape.size() && std::ranges::equal(name.substr(name.size() - kShape.size()), kShape, fits);
  return is_smc ? kShape.size() : 0;
}

// Labels repeat their few words, such as "New Point", and every line of a track list or of timed lyrics has its own.
bool MostLinesHaveWordsOfTheirOwn(const std::vector<std::string>& lines) {
  constexpr size_t kFewestLetters = 4;
  constexpr size_t kFewestLines = 3;
  std::set<std::string> wordings;
  for (std::string line : lines) {
    std::erase_if(line, [](unsigned char c) { return c < 0x80 && std::isalpha(c) == 0; });
    if (line.size() >= kFewestLetters) wordings.insert(std::move(line));
  }
  const size_t fewest = wordings.size() == lines.size() ? kFewestLines - 1 : kFewestLines;
  return wordings.size() >= fewest && 3 * wordings.size() >= 2 * lines.size();
}

}  // namespace

std::optional<LabelSuffix> SplitLabelName(std::string_view name) {
  for (const auto& [suffix, kind] : kOtherLabelSuffixes) {
    if (name.ends_with(suffix)) return LabelSuffix{suffix.size(), kind};
  }
  LabelSuffix longest{std::max(SizeOfVampSuffix(name), SizeOfSmcSuffix(name)), LabelKind::kBeats,
                      kBeatFileSuffixes.size()};
  for (size_t rank = 0; rank < kBeatFileSuffixes.size(); ++rank) {
    const std::string_view suffix = kBeatFileSuffixes[rank];
    if (suffix.size() > longest.size && name.ends_with(suffix)) longest = {suffix.size(), LabelKind::kBeats, rank};
  }
  return longest.size > 0 ? std::optional(longest) : std::nullopt;
}

bool MayHoldSomethingElse(std::string_view name) {
  const std::string lower = Lowercase(name);
  const std::optional<LabelSuffix> suffix = SplitLabelName(lower);
  const std::string_view text = suffix ? std::string_view(lower).substr(lower.size() - suffix->size) : "";
  return text == ".txt" || text == ".json" || text == ".csv" || text == ".tsv";
}

bool HoldsSomethingElse(const std::filesystem::path& path) {
  if (std::error_code error; !MayHoldSomethingElse(path.string()) || !std::filesystem::is_regular_file(path, error))
    return false;
  const std::string extension = Lowercase(path.extension().string());
  // Essentia writes its beats after some hundreds of kilobytes of other things.
  std::string start(extension == ".json" ? 1 << 20 : 4096, '\0');
  std::ifstream file(path, std::ios::binary);
  start.resize(file.read(start.data(), static_cast<std::streamsize>(start.size())).gcount());
  std::erase(start, '\0');
  if (extension == ".json") {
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
  const bool is_lyrics = lines.size() > 3 && 4 * static_cast<size_t>(with_digits) < lines.size();
  return MostLinesHaveWordsOfTheirOwn(lines) || (extension == ".txt" && (is_karaoke || is_lyrics));
}

bool MayHoldLabels(std::string_view extension) { return std::ranges::count(kExtensionsOfOtherThings, extension) == 0; }

bool IsAudioExtension(std::string_view extension) {
  return std::ranges::find(kAudioExtensions, extension) != kAudioExtensions.end() || IsVideoExtension(extension);
}

bool IsVideoExtension(std::string_view extension) { return std::ranges::count(kVideoExtensions, extension) > 0; }

std::string PlaceKey(std::string_view stem) {
  const std::string path = NameKey(stem);
  std::string key;
  key.reserve(path.size() + 1);
  for (std::string_view rest = path; !rest.empty();) {
    const size_t start = rest.rfind('/') + 1;
    key.append(rest.substr(start)).push_back('/');
    rest = rest.substr(0, start == 0 ? 0 : start - 1);
  }
  return key;
}

}  // namespace tactus
