#include "harness/library/beat_files.h"

#include <fmt/core.h>

#include <map>
#include <optional>
#include <tuple>

#include "harness/base/errors.h"
#include "harness/base/names.h"
#include "harness/base/text.h"
#include "harness/library/catalogue/label_names.h"

namespace tactus {
namespace {

struct NamedBeatFile {
  std::filesystem::path name;  // the track's, with its subfolder
  std::filesystem::path path;
  size_t rank = 0;
};

std::optional<NamedBeatFile> AsBeatFile(const std::filesystem::path& path, const std::filesystem::path& folder) {
  const std::string file = path.filename();
  const std::string lower = Lowercase(file);
  const std::optional<LabelSuffix> suffix = SplitLabelName(lower);
  if (!suffix || suffix->kind != LabelKind::kBeats || lower == "track_manifest.json" ||
      lower.find(".onsets") != std::string::npos || HoldsSomethingElse(path)) {
    return std::nullopt;
  }
  std::filesystem::path name =
      path.lexically_relative(folder).replace_filename(file.substr(0, file.size() - suffix->size));
  if (IsAudioExtension(Lowercase(name.extension().string()))) name.replace_extension();
  return NamedBeatFile{name, path, suffix->rank};
}

// By the NameKey of their names. Of a track's files the best kind is taken.
std::map<std::string, NamedBeatFile> BeatFilesIn(const std::filesystem::path& folder) {
  constexpr size_t kMostEntries = 1'000'000;
  std::map<std::string, NamedBeatFile> files;
  try {
    size_t entries = 0;
    for (std::filesystem::recursive_directory_iterator entry(folder), end; entry != end; ++entry) {
      if (++entries > kMostEntries)
        throw InputError(fmt::format("{}: holds more than {} files", folder.string(), kMostEntries));
      const bool is_hidden = entry->path().filename().string().starts_with('.');
      if (is_hidden) entry.disable_recursion_pending();
      const auto file = is_hidden || !entry->is_regular_file() ? std::nullopt : AsBeatFile(entry->path(), folder);
      if (!file) continue;
      NamedBeatFile& kept = files.try_emplace(NameKey(file->name.string()), *file).first->second;
      if (std::tie(file->rank, file->path) < std::tie(kept.rank, kept.path)) kept = *file;
    }
  } catch (const std::filesystem::filesystem_error& error) {
    throw InputError(fmt::format("{}: cannot list it: {}", folder.string(), error.code().message()));
  }
  if (files.empty())
    throw InputError(folder.string() + ": holds no file of beat times, such as song.beats or song.txt");
  return files;
}

}  // namespace

BeatFilePairs PairBeatFiles(const std::filesystem::path& references, const std::filesystem::path& estimates) {
  const auto bare_key = [](const NamedBeatFile& file) { return NameKey(file.name.filename().string()); };
  const std::map<std::string, NamedBeatFile> wanted = BeatFilesIn(references);
  std::map<std::string, NamedBeatFile> offered = BeatFilesIn(estimates);
  std::map<std::string, int> wanted_counts;
  std::multimap<std::string, std::string> offered_keys;
  for (const auto& [key, file] : wanted) ++wanted_counts[bare_key(file)];
  for (const auto& [key, file] : offered) offered_keys.emplace(bare_key(file), key);

  BeatFilePairs found;
  for (const auto& [key, file] : wanted) {
    const std::string bare = bare_key(file);
    const bool is_unique = wanted_counts[bare] == 1 && offered_keys.count(bare) == 1;
    const auto estimate = offered.extract(is_unique ? offered_keys.find(bare)->second : key);
    const std::string id = NameAsUtf8(file.name.string());
    if (estimate) {
      found.pairs.push_back({id, file.path, estimate.mapped().path});
    } else {
      found.without_estimate.push_back(id);
    }
  }
  for (const auto& [key, file] : offered) found.without_reference.push_back(NameAsUtf8(file.name.string()));
  return found;
}

}  // namespace tactus
