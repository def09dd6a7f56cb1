#include "harness/library/catalogue/label_writer.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>

#include "harness/base/file_descriptor.h"
#include "harness/labels/formats/json_labels.h"
#include "harness/labels/labels.h"

namespace tactus {
namespace {

// Held until it is closed. Some network file systems have no locks, and there the comparison alone must do.
FileDescriptor LockLabelsFolder(const std::string& folder) {
  FileDescriptor lock(::open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  while (::flock(lock.get(), LOCK_EX) != 0 && errno == EINTR) continue;
  return lock;
}

}  // namespace

std::string ReadLabelBytes(const Catalogue& catalogue, const std::string& path) {
  const std::string whole = catalogue.LabelPath(path);
  if (path.empty() || !StatusOfFile(whole)) return "";
  if (std::error_code error; !std::filesystem::is_regular_file(whole, error))
    throw InputError(fmt::format("{}: not a regular file", whole));
  return ReadFile(whole, kLargestLabelFileBytes);
}

void SwapLabelBytes(Catalogue& catalogue, const std::string& path, std::string_view before, std::string_view after,
                    Durability durability) {
  const std::string whole = catalogue.LabelPath(path), folder(FolderOfPath(whole));
  if (after.size() > kLargestLabelFileBytes)
    throw InputError(fmt::format("{}: would be larger than the limit of {} bytes", whole, kLargestLabelFileBytes));
  if (std::error_code error; !StatusOfFile(folder) && !std::filesystem::create_directories(folder, error) && error)
    throw InputError(fmt::format("{}: cannot write: {}", folder, error.message()));
  {
    const FileDescriptor lock = LockLabelsFolder(catalogue.labels_dir());
    // A link that leads nowhere is still somebody's.
    char target = 0;
    const bool dangles = before.empty() && ::readlink(whole.c_str(), &target, 1) >= 0;
    if (dangles || ReadLabelBytes(catalogue, path) != before)
      throw LabelsChanged(fmt::format("{} has been changed by something else, and is left as it is", whole));
    if (!after.empty()) {
      WriteFileAtomically(whole, after, durability);
    } else if (::unlink(whole.c_str()) != 0 && errno != ENOENT) {
      throw InputError(fmt::format("{}: cannot remove: {}", whole, std::strerror(errno)));
    }
  }
  if (durability == Durability::kNow) catalogue.Notice({path});
}

bool SaveProgramsLabels(Catalogue& catalogue, const CatalogueEntry& entry, LabelKind kind, const Labels& labels,
                        double duration_s, Durability durability) {
  const std::string& old_path = kind == LabelKind::kDraft ? entry.files.draft : entry.files.beats;
  const bool replaces = old_path.ends_with(kBeatsSuffix);
  const std::string path = replaces ? old_path : catalogue.FreePath(entry, kind);
  const std::string before = replaces ? ReadLabelBytes(catalogue, path) : "";
  if (kind == LabelKind::kBeats && !old_path.empty()) {
    const std::string verdict =
        entry.files.review.empty() ? catalogue.FreePath(entry, LabelKind::kReview) : entry.files.review;
    const std::string bytes = replaces ? before : ReadLabelBytes(catalogue, old_path);
    if (StatusOfFile(catalogue.LabelPath(verdict)) || bytes.empty() ||
        !IsUnreviewed(ParseLabels(bytes, catalogue.LabelPath(old_path)).origin)) {
      return false;
    }
  }
  try {
    SwapLabelBytes(catalogue, path, before, FormatJsonLabels(entry.audio.id, duration_s, labels, entry.mark()),
                   durability);
    return true;
  } catch (const LabelsChanged&) {
    return false;
  }
}

bool IsUnreviewed(const LabelOrigin& origin) {
  return origin.review == LabelReview::kNone &&
         (origin.maker == LabelMaker::kModel || origin.maker == LabelMaker::kDjProgram);
}

}  // namespace tactus
