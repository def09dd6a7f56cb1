#include "harness/library/label_versions.h"

#include <fmt/core.h>

#include "harness/base/errors.h"
#include "harness/base/files.h"
#include "harness/base/hash.h"
#include "harness/labels/labels.h"

namespace tactus {
namespace {

constexpr const char* kVersionsFolder = ".tactus-edits";

bool IsPresentFile(const std::filesystem::path& path) {
  std::error_code error;
  return std::filesystem::is_regular_file(path, error);
}

}  // namespace

LabelVersions::LabelVersions(ListedTrack track)
    : track_(std::move(track)),
      draft_path_(track_.save_path.parent_path() / kVersionsFolder / track_.save_path.filename()) {}

std::filesystem::path LabelVersions::CurrentFile() const {
  if (track_.has_beats()) return track_.label_files.beats;
  return IsPresentFile(draft_path_) ? draft_path_ : std::filesystem::path();
}

std::optional<Labels> LabelVersions::Read() const {
  if (track_.has_beats()) return ReadLabelFiles(track_.label_files);
  if (IsPresentFile(draft_path_)) return ReadLabels(draft_path_);
  return std::nullopt;
}

std::string LabelVersions::Revision() const {
  const std::filesystem::path file = CurrentFile();
  return file.empty() ? "" : HashFile(file);
}

int LabelVersions::UndoSteps() const {
  int steps = 0;
  while (IsPresentFile(StepPath(steps + 1))) ++steps;
  return steps;
}

void LabelVersions::Save(const Labels& labels, double duration_s) const {
  const std::filesystem::path step = StepPath(UndoSteps() + 1);
  std::error_code error;
  std::filesystem::create_directories(step.parent_path(), error);
  if (error) {
    throw InputError(fmt::format("{}: cannot write: {}", track_.save_path.parent_path().string(), error.message()));
  }
  // An empty step stands for no file: the labels were then in a file of another kind, or a draft, or nowhere.
  WriteFileAtomically(step, IsPresentFile(track_.save_path) ? ReadFile(track_.save_path, kLargestLabelFileBytes) : "");
  try {
    WriteLabels(track_.save_path, track_.audio.id, duration_s, labels);
  } catch (const InputError&) {
    std::filesystem::remove(step, error);
    throw;
  }
}

void LabelVersions::SaveDraft(const Labels& labels, double duration_s) const {
  WriteLabels(draft_path_, track_.audio.id, duration_s, labels);
}

void LabelVersions::Undo() const {
  const int steps = UndoSteps();
  if (steps == 0) throw InputError("there is no edit to undo");
  const std::filesystem::path step = StepPath(steps);
  std::error_code error;
  if (std::filesystem::is_empty(step, error)) {
    std::filesystem::remove(track_.save_path, error);
    if (!error) std::filesystem::remove(step, error);
  } else {
    std::filesystem::rename(step, track_.save_path, error);
  }
  if (error) throw InputError(fmt::format("{}: cannot undo: {}", track_.save_path.string(), error.message()));
}

std::filesystem::path LabelVersions::StepPath(int step) const {
  return fmt::format("{}.{}", draft_path_.string(), step);
}

}  // namespace tactus
