#include "harness/library/folder.h"

#include <fmt/core.h>

#include <algorithm>
#include <deque>
#include <set>

#include "harness/base/errors.h"
#include "harness/base/files.h"
#include "harness/base/log.h"
#include "harness/base/names.h"
#include "harness/labels/formats/encoding.h"
#include "harness/labels/formats/json_labels.h"
#include "harness/labels/labels.h"
#include "harness/library/label_names.h"

namespace tactus {
namespace {

constexpr size_t kMostFolderEntries = 200000;
constexpr size_t kMostPassedOver = 3;

std::string ReadDecodedText(const std::filesystem::path& path) {
  return DecodeText(ReadFile(path, kLargestLabelFileBytes), path.string());
}

std::string WithoutExtension(std::filesystem::path path) { return path.replace_extension().string(); }

std::vector<std::filesystem::directory_entry> SortedEntries(const std::filesystem::path& folder, bool required) {
  std::vector<std::filesystem::directory_entry> entries;
  std::error_code error;
  for (std::filesystem::directory_iterator it(folder, error), end; !error && it != end; it.increment(error)) {
    if (!it->path().filename().string().starts_with('.')) entries.push_back(*it);
  }
  if (error) {
    const std::string message = fmt::format("{}: cannot list the folder: {}", folder.string(), error.message());
    if (required) throw InputError(message);
    LogWarning(message);
  }
  std::sort(entries.begin(), entries.end());
  return entries;
}

}  // namespace

Labels ReadLabelFiles(const LabelFiles& files, std::vector<std::string>* warnings) {
  for (const std::filesystem::path& path : {files.beats, files.onsets, files.onset_edits}) {
    // Opening a pipe would wait for ever.
    if (std::error_code error; std::filesystem::is_other(path, error)) {
      throw InputError(fmt::format("{}: not a regular file", path.string()));
    }
  }
  Labels labels = files.beats.empty() ? Labels() : ReadLabels(files.beats, warnings);
  labels.beats_labelled = !files.beats.empty();
  if (files.onsets.empty()) return labels;
  std::vector<double> onsets_s = ParseOnsets(ReadDecodedText(files.onsets), files.onsets.string());
  if (!files.onset_edits.empty()) {
    onsets_s = ApplyOnsetEdits(onsets_s, ReadDecodedText(files.onset_edits), files.onset_edits.string());
  }
  std::ranges::sort(onsets_s);
  labels.onsets_s = std::move(onsets_s);
  return labels;
}

MusicFolder::MusicFolder(const std::filesystem::path& root, Depth depth) : root_(root) {
  std::set<std::filesystem::path> visited;
  // Linked folders wait until last, so that a folder reached both ways goes by its own name.
  std::deque<std::filesystem::path> pending = {""};
  while (!pending.empty()) {
    const std::filesystem::path folder = std::move(pending.front());
    pending.pop_front();
    std::error_code error;
    if (!visited.insert(std::filesystem::canonical(root / folder, error)).second) continue;
    for (const auto& entry : SortedEntries(folder.empty() ? root : root / folder, folder.empty())) {
      const std::string relative = folder / entry.path().filename();
      if (!entry.is_directory(error)) {
        files_.emplace(NameKey(relative), relative);
        if (!folder.empty()) names_.emplace(NameKey(entry.path().filename().string()), relative);
      } else if (depth == Depth::kSubfolders) {
        pending.emplace(entry.is_symlink(error) ? pending.end() : pending.begin(), relative);
      }
    }
    if (files_.size() + visited.size() > kMostFolderEntries) {
      throw InputError(fmt::format("{}: holds more than the limit of {} files", root.string(), kMostFolderEntries));
    }
  }
}

std::vector<AudioFile> MusicFolder::AudioFiles() const {
  std::vector<AudioFile> audio;
  std::map<std::string, int> stem_uses;
  std::map<std::string, int> path_uses;
  for (const auto& [key, relative] : files_) {
    const std::filesystem::path key_path = key;
    if (!IsAudioExtension(key_path.extension().string())) continue;
    audio.push_back({"", root_ / relative, relative});
    ++stem_uses[key_path.stem()];
    ++path_uses[WithoutExtension(key_path)];
  }
  std::map<std::string, int> id_uses;
  for (AudioFile& file : audio) {
    std::string id = file.relative_path.stem();
    if (stem_uses[NameKey(id)] > 1) id = WithoutExtension(file.relative_path);
    if (path_uses[NameKey(WithoutExtension(file.relative_path))] > 1) id = file.relative_path;
    file.id = NameAsUtf8(id);
    // One name in two encodings.
    if (const int uses = ++id_uses[file.id]; uses > 1) file.id += fmt::format(" ({})", uses);
  }
  std::ranges::sort(audio, {}, &AudioFile::id);
  return audio;
}

std::filesystem::path MusicFolder::Find(const std::string& relative_path) const {
  const auto [first, last] = files_.equal_range(NameKey(relative_path));
  if (first == last) return {};
  const auto exact = std::find_if(first, last, [&](const auto& file) { return file.second == relative_path; });
  return root_ / (exact != last ? exact : first)->second;
}

LabelFiles MusicFolder::LabelsNamed(const std::string& stem) const {
  LabelFiles files{{}, Find(stem + ".onsets_consensus.json"), Find(stem + ".onsets_human.json"), root_ / stem, {}};
  const std::string key = NameKey(stem);
  // A name spelt exactly as the track's comes before one in another case.
  std::pair<size_t, bool> best;
  for (const char mark : std::string_view("._- ")) {
    const std::string prefix = key + mark;
    for (auto file = files_.lower_bound(prefix); file != files_.end() && file->first.starts_with(prefix); ++file) {
      const std::string_view suffix = std::string_view(file->first).substr(key.size());
      if (suffix.find('/') != std::string_view::npos) continue;
      const std::filesystem::path path = root_ / file->second;
      const std::optional<size_t> rank = BeatFileRank(suffix);
      const std::pair order(rank.value_or(0), !file->second.starts_with(stem));
      if (rank && !files.beats.empty() && order >= best) continue;
      if (rank && !HoldsSomethingElse(path, suffix)) {
        files.beats = path;
        best = order;
      } else if (files.passed_over.size() < kMostPassedOver && MayHoldLabels(suffix) &&
                 !BelongsToOtherAudio(file->first, key.size())) {
        files.passed_over.push_back(path);
      }
    }
  }
  return files;
}

bool MusicFolder::BelongsToOtherAudio(const std::string& key, size_t shared_size) const {
  for (size_t dot = key.find('.', shared_size + 1); dot != std::string::npos; dot = key.find('.', dot + 1)) {
    const std::string prefix = key.substr(0, dot + 1);
    for (auto file = files_.lower_bound(prefix); file != files_.end() && file->first.starts_with(prefix); ++file) {
      if (IsAudioExtension(std::string_view(file->first).substr(dot))) return true;
    }
  }
  return false;
}

LabelFiles MusicFolder::LabelsAt(const std::filesystem::path& relative_path) const {
  LabelFiles by_stem = LabelsNamed(WithoutExtension(relative_path));
  if (!by_stem.empty()) return by_stem;
  LabelFiles by_name = LabelsNamed(relative_path);
  return by_name.empty() ? by_stem : by_name;
}

LabelFiles MusicFolder::LabelsAnywhere(const std::string& id) const {
  const std::string tail = '/' + NameKey(id);
  const std::string name = tail.substr(tail.rfind('/') + 1);
  std::set<std::string> stems;
  for (auto file = names_.lower_bound(name); file != names_.end() && file->first.starts_with(name); ++file) {
    const std::string stem = NameKey(std::filesystem::path(file->second).parent_path().string()) + '/' + name;
    if (stem.ends_with(tail)) stems.insert(stem);
  }
  LabelFiles found;
  for (const std::string& stem : stems) {
    LabelFiles files = LabelsNamed(stem);
    if (!files.empty() && !found.empty()) {
      throw InputError(fmt::format("{}: both {} and {} could be the labels of '{}'; keep one", root_.string(),
                                   found.any().lexically_relative(root_).string(),
                                   files.any().lexically_relative(root_).string(), id));
    }
    if (files.empty() && (!found.empty() || files.passed_over.empty())) continue;
    if (!files.empty()) files.stem = files.any().parent_path() / std::filesystem::path(id).filename();
    found = std::move(files);
  }
  return found;
}

LabelFiles MusicFolder::LabelsFor(const AudioFile& audio) const {
  LabelFiles files = LabelsAt(audio.relative_path);
  // Some data sets keep the audio's extension in the name, as in blues.00000.wav.jams.
  const std::string with_extension = audio.id + audio.relative_path.extension().string();
  for (int attempt = 0; attempt < 4 && files.empty(); ++attempt) {
    const std::string& name = attempt < 2 ? audio.id : with_extension;
    LabelFiles other = attempt % 2 == 0 ? LabelsNamed(name) : LabelsAnywhere(name);
    if (!other.empty() || files.passed_over.empty()) files = std::move(other);
  }
  return files;
}

std::optional<double> MusicFolder::SeekOffset(const AudioFile& audio) {
  for (std::filesystem::path folder = audio.relative_path; !folder.empty();) {
    folder = folder.parent_path();
    const std::filesystem::path path = Find(folder / "track_manifest.json");
    if (std::error_code error; !std::filesystem::is_regular_file(path, error)) continue;
    if (!manifests_.contains(path)) {
      for (const auto& [id, offset_s] : ParseSeekOffsets(ReadDecodedText(path), path.string()))
        manifests_[path][NameKey(id)] = offset_s;
    }
    const std::map<std::string, double>& offsets_s = manifests_[path];
    for (const std::string& name : {audio.id, audio.relative_path.stem().string()}) {
      if (const auto found = offsets_s.find(NameKey(name)); found != offsets_s.end()) return found->second;
    }
  }
  return std::nullopt;
}

}  // namespace tactus
