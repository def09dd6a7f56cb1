#include "harness/library/catalogue/folder_scan.h"

#include <dirent.h>
#include <fmt/core.h>
#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <deque>
#include <memory>
#include <set>

#include "harness/base/errors.h"
#include "harness/base/log.h"
#include "harness/base/names.h"
#include "harness/base/text.h"
#include "harness/library/catalogue/label_names.h"

namespace tactus {
namespace {

constexpr size_t kMostFolderEntries = 500000;

// Programs hide files as ".name" or "._name". Titles begin as "...And Justice for All" and ".38 Special" do.
bool IsHiddenName(std::string_view name) {
  if (name.size() < 2 || name[0] != '.') return false;
  const auto second = static_cast<unsigned char>(name[1]);
  return second != '.' && second != ' ' && second < 0x80 && (second < '0' || second > '9');
}

// Those of Windows, Synology, QNAP, NetApp, Samba and macOS that do not begin with a dot.
bool IsBinOrSnapshot(std::string_view name) {
  constexpr auto kFolders = std::to_array<std::string_view>(
      {"$recycle.bin", "system volume information", "#recycle", "#snapshot", "@eadir", "@sharesnap", "@tmp", "@recycle",
       "@recently-snapshot", "~snapshot", "lost+found", "__macosx", "network trash folder", "temporary items"});
  // In other letter cases the last two are the titles of albums.
  return std::ranges::count(kFolders, Lowercase(name)) > 0 || name.starts_with("@GMT-") || name == "RECYCLER" ||
         name == "RECYCLED";
}

struct ListedName {
  std::string name;
  unsigned char type = DT_UNKNOWN;
};

std::vector<ListedName> SortedNames(const std::string& folder, bool required) {
  std::vector<ListedName> names;
  const std::unique_ptr<DIR, int (*)(DIR*)> listing(::opendir(folder.c_str()), ::closedir);
  if (!listing) {
    const std::string message = fmt::format("{}: cannot list the folder: {}", folder, std::strerror(errno));
    if (required) throw InputError(message);
    LogWarning(Printable(message));
    return names;
  }
  while (const dirent* entry = ::readdir(listing.get())) {
    const std::string_view name = entry->d_name;
    if (name != "." && name != "..") names.push_back({std::string(name), entry->d_type});
  }
  std::ranges::sort(names, {}, &ListedName::name);
  return names;
}

void AddScannedFile(FolderScan& scan, const std::string& root, std::string path) {
  constexpr size_t kLongestExtensionBytes = 12;
  const std::string extension = Lowercase(ExtensionOfPath(path));
  const bool is_audio = IsAudioExtension(extension);
  if (!is_audio && !SplitLabelName(Lowercase(NameOfPath(path)))) {
    const bool has_extension = !extension.empty() && extension.size() <= kLongestExtensionBytes;
    ++scan.passed_over[has_extension ? NameAsUtf8(extension) : "with no extension"];
    if (!MayHoldLabels(extension)) return;
  }
  const FileStamp stamp = StatusOfFile(PathIn(root, path)).value_or(FileStatus()).stamp;
  (is_audio ? scan.audio : scan.others).push_back({std::move(path), stamp});
}

// A song's video would be the song again.
void PassOverVideosOfSongs(FolderScan& scan) {
  const auto is_video = [](const ScannedFile& file) { return IsVideoExtension(Lowercase(ExtensionOfPath(file.path))); };
  if (std::ranges::none_of(scan.audio, is_video)) return;
  std::set<std::string> songs;
  for (const ScannedFile& file : scan.audio) {
    if (!is_video(file)) songs.insert(NameKey(WithoutExtension(file.path)));
  }
  const size_t videos = std::erase_if(scan.audio, [&](const ScannedFile& file) {
    return is_video(file) && songs.contains(NameKey(WithoutExtension(file.path)));
  });
  if (videos > 0) scan.passed_over["video beside its song"] = videos;
}

}  // namespace

FolderScan ScanFolder(const std::string& root, const std::stop_token& stop) {
  FolderScan scan;
  std::set<std::pair<dev_t, ino_t>> visited;
  // Linked folders wait until last, so that a folder reached both ways goes by its own name.
  std::deque<std::string> pending = {""};
  for (size_t entries = 0; !pending.empty();) {
    if (stop.stop_requested()) throw Interrupted();
    const std::string folder = std::move(pending.front()), whole = folder.empty() ? root : PathIn(root, folder);
    pending.pop_front();
    if (struct stat status{};
        ::stat(whole.c_str(), &status) == 0 && !visited.emplace(status.st_dev, status.st_ino).second)
      continue;
    const bool holds_edits = NameOfPath(folder) == kEditsFolder;
    for (const auto& [name, type] : SortedNames(whole, folder.empty())) {
      if (++entries > kMostFolderEntries)
        throw InputError(fmt::format("{}: holds more than the limit of {} files", root, kMostFolderEntries));
      std::string path = PathIn(folder, name);
      const bool is_folder =
          type == DT_DIR || (type != DT_REG && StatusOfFile(PathIn(root, path)).value_or(FileStatus()).is_folder);
      if (holds_edits) {
        if (name.ends_with(kBeatsSuffix) || name == kTiesFile)
          scan.others.push_back({path, StatusOfFile(PathIn(root, path)).value_or(FileStatus()).stamp});
      } else if (IsHiddenName(name) && name != kEditsFolder) {
        if (!name.starts_with(".tactus-")) ++scan.passed_over["hidden"];
      } else if (!is_folder) {
        AddScannedFile(scan, root, std::move(path));
      } else if (IsBinOrSnapshot(name)) {
        ++scan.passed_over["recycle bin or snapshot"];
      } else {
        pending.emplace(type == DT_LNK ? pending.end() : pending.begin(), std::move(path));
      }
    }
  }
  PassOverVideosOfSongs(scan);
  for (auto* files : {&scan.audio, &scan.others}) std::ranges::sort(*files, {}, &ScannedFile::path);
  return scan;
}

std::string PassedOverText(const PassedOver& passed_over) {
  constexpr size_t kMostKinds = 12;
  std::vector<std::pair<std::string, size_t>> kinds(passed_over.begin(), passed_over.end());
  std::ranges::stable_sort(kinds, [](const auto& a, const auto& b) { return a.second > b.second; });
  std::vector<std::string> counts;
  size_t rest = 0;
  for (const auto& [kind, count] : kinds) {
    if (counts.size() < kMostKinds) {
      counts.push_back(fmt::format("{} {}", count, Printable(kind)));
    } else {
      rest += count;
    }
  }
  if (rest > 0) counts.push_back(fmt::format("{} of other kinds", rest));
  return Join(counts, ", ");
}

std::string PassedOverLine(const PassedOver& passed_over) {
  return passed_over.empty() ? "" : fmt::format("Passed over: {}.\n", PassedOverText(passed_over));
}

std::string_view FolderOfPath(std::string_view path) { return path.substr(0, path.rfind('/') + 1); }

std::string_view NameOfPath(std::string_view path) { return path.substr(path.rfind('/') + 1); }

std::string_view ExtensionOfPath(std::string_view path) {
  const std::string_view name = NameOfPath(path);
  const size_t dot = name.rfind('.');
  return dot == 0 || dot == std::string_view::npos ? std::string_view() : name.substr(dot);
}

std::string_view WithoutExtension(std::string_view path) {
  return path.substr(0, path.size() - ExtensionOfPath(path).size());
}

std::string PathIn(std::string_view folder, std::string_view path) {
  std::string whole(folder);
  if (!whole.empty() && whole.back() != '/') whole += '/';
  return whole.append(path);
}

}  // namespace tactus
