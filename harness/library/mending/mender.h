#pragma once

#include <optional>
#include <stop_token>
#include <string>

#include "harness/labels/edit/label_edit.h"
#include "harness/library/catalogue/label_writer.h"
#include "harness/library/mending/history.h"

namespace tactus {

// A link leads a label file or its history out of the labels folder.
class OutsideLabelsFolder : public InputError {
 public:
  using InputError::InputError;
};

// A person's work on one track's labels. Each deed changes one file, in one rename, and can be undone and redone. It
// never changes a file that is not an ID.beats.json or ID.review.json, nor one that somebody else has changed: then it
// throws LabelsChanged. Other failures throw InputError. Make a new one after each change.
class Mender {
 public:
  Mender(Catalogue& catalogue, CatalogueEntry entry);

  // Changes whenever the labels or the verdict do; empty when there is neither.
  const std::string& revision() const { return revision_; }
  // The labels, or else the draft, or else none that are known.
  Labels Read(double duration_s) const;
  int UndoSteps(const History& history) const;

  void Edit(const LabelEdit& edit, const std::stop_token& stop);
  // Gives this track a copy of the labels that have its name and were refused.
  void Adopt(const std::stop_token& stop);
  // Both return what it was that the person had done.
  std::string Undo();
  std::string Redo();

 private:
  double ReadableSeconds(const std::stop_token& stop) const;
  void SaveLabels(const Labels& labels, double duration_s, std::string_view deed);
  void Save(const std::string& path, std::string before, std::string after, std::string_view deed);
  std::string Turn(History& history, HistoryStep step);
  int StepsOfRelease100() const;
  std::string StepPathOfRelease100(int step) const;

  Catalogue& catalogue_;
  CatalogueEntry entry_;
  std::string labels_bytes_, review_bytes_, revision_;
};

// Throws OutsideLabelsFolder.
void RequireInsideLabelsFolder(const Catalogue& catalogue, const std::string& path);

}  // namespace tactus
