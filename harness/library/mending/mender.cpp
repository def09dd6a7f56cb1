#include "harness/library/mending/mender.h"

#include <fmt/core.h>

#include <filesystem>

#include "harness/base/hash.h"
#include "harness/base/text.h"
#include "harness/labels/edit/rewrite.h"
#include "harness/labels/formats/json_labels.h"
#include "harness/labels/labels.h"

namespace tactus {
namespace {

bool IsBeatsJson(const std::string& path) { return Lowercase(path).ends_with(kBeatsSuffix); }

}  // namespace

Mender::Mender(Catalogue& catalogue, CatalogueEntry entry) : catalogue_(catalogue), entry_(std::move(entry)) {
  const LabelChoice& files = entry_.files;
  try {
    review_bytes_ = ReadLabelBytes(catalogue, files.review);
    labels_bytes_ = ReadLabelBytes(catalogue, files.beats.empty() ? files.draft : files.beats);
  } catch (const InputError&) {
    // Such a track can still be rejected.
  }
  if (!labels_bytes_.empty() || !review_bytes_.empty()) revision_ = HashBytes(labels_bytes_ + review_bytes_);
}

Labels Mender::Read(double duration_s) const {
  const LabelChoice& files = entry_.files;
  const std::string& path = files.beats.empty() ? files.draft : files.beats;
  Labels labels = path.empty() ? UnknownLabels(duration_s) : ParseLabels(labels_bytes_, catalogue_.LabelPath(path));
  if (catalogue_.Summarise(entry_).is_bare_verdict) labels.unscored = UnknownLabels(duration_s).unscored;
  if (files.verdict) labels.origin.review = *files.verdict;
  return labels;
}

int Mender::UndoSteps(const History& history) const {
  return history.Count(false, entry_.known.sound) + StepsOfRelease100();
}

double Mender::ReadableSeconds(const std::stop_token& stop) const {
  const AudioReading reading = catalogue_.ReadThrough(entry_.audio, stop);
  if (!reading.error.empty()) throw InputError(reading.error);
  return reading.duration_s;
}

void Mender::Edit(const LabelEdit& edit, const std::stop_token& stop) {
  const LabelChoice& files = entry_.files;
  const bool rejects = edit.action == LabelEdit::Action::kReject;
  const bool is_verdict = rejects || edit.action == LabelEdit::Action::kAccept;
  const auto save_verdict = [&] {
    Save(files.review.empty() ? catalogue_.FreePath(entry_, LabelKind::kReview) : files.review, review_bytes_,
         FormatReview(rejects ? LabelReview::kRejected : LabelReview::kAccepted, entry_.mark()), DeedOf(edit.action));
  };
  // A track can be set aside though neither its audio nor its labels can be read.
  const auto is_readable = [&] {
    return catalogue_.Summarise(entry_).error.empty() && catalogue_.ReadThrough(entry_.audio, stop).error.empty();
  };
  if (rejects && (!IsBeatsJson(files.beats) || !files.review.empty() || !is_readable())) return save_verdict();
  const double duration_s = ReadableSeconds(stop);
  const Labels before = Read(duration_s), after = ApplyEdit(before, edit, duration_s);
  // A copy of labels of another kind would hide whatever their owner corrects in them later.
  const bool leaves_labels = is_verdict && !files.beats.empty() && after.unscored == before.unscored;
  if (leaves_labels && (!IsBeatsJson(files.beats) || !files.review.empty())) return save_verdict();
  SaveLabels(after, duration_s, DeedOf(edit.action));
  if (is_verdict && !files.review.empty()) save_verdict();
}

void Mender::Adopt(const std::stop_token& stop) {
  const std::string& refused = entry_.files.refused;
  if (refused.empty()) throw InputError("no labels with this track's name have been refused");
  const double duration_s = ReadableSeconds(stop);
  Labels labels = ParseLabels(ReadLabelBytes(catalogue_, refused), catalogue_.LabelPath(refused));
  labels.origin.review = LabelReview::kNone;  // nobody has heard them with this audio
  SaveLabels(labels, duration_s, fmt::format("took {} for", Printable(NameOfPath(refused))));
}

void Mender::SaveLabels(const Labels& labels, double duration_s, std::string_view deed) {
  const std::string& counting = entry_.files.beats;
  if (IsBeatsJson(counting)) {
    return Save(counting, labels_bytes_,
                RewriteJsonLabels(labels_bytes_, catalogue_.LabelPath(counting), labels, entry_.mark()), deed);
  }
  Save(catalogue_.FreePath(entry_, LabelKind::kBeats), "",
       FormatJsonLabels(entry_.audio.id, duration_s, labels, entry_.mark()), deed);
}

void Mender::Save(const std::string& path, std::string before, std::string after, std::string_view deed) {
  RequireInsideLabelsFolder(catalogue_, path);
  if (IsBeatsJson(path))
    ParseLabels(after, catalogue_.LabelPath(path));  // what cannot be read back must not be written
  History history(catalogue_);
  HistoryStep step{.sound = entry_.known.sound,
                   .deed = fmt::format("{} {}", deed, entry_.audio.id),
                   .audio_path = entry_.audio.path,
                   .file = path,
                   .before = std::move(before),
                   .after = std::move(after)};
  history.Add(step);
  try {
    SwapLabelBytes(catalogue_, path, step.before, step.after);
  } catch (const InputError&) {
    history.Remove(step);
    throw;
  }
  history.ForgetUndone(step.sound);
  // The track's other files are tied to it now that there is somewhere to say so.
  catalogue_.Look(entry_.audio, {});
  catalogue_.Flush();
}

std::string Mender::Undo() {
  History history(catalogue_);
  if (std::optional<HistoryStep> step = history.Latest(false, entry_.known.sound))
    return Turn(history, std::move(*step));
  const int steps = StepsOfRelease100();
  if (steps == 0) throw InputError("there is no edit to undo");
  // That release kept only what an edit replaced. Whatever the file holds now is kept for redo.
  const std::string old_step = StepPathOfRelease100(steps);
  RequireInsideLabelsFolder(catalogue_, old_step);
  HistoryStep step{.sound = entry_.known.sound,
                   .deed = "edited " + entry_.audio.id,
                   .audio_path = entry_.audio.path,
                   .file = entry_.files.beats,
                   .before = ReadLabelBytes(catalogue_, old_step),
                   .after = labels_bytes_};
  history.Add(step);
  std::error_code ignored;
  std::filesystem::remove(catalogue_.LabelPath(old_step), ignored);
  return Turn(history, std::move(step));
}

std::string Mender::Redo() {
  History history(catalogue_);
  std::optional<HistoryStep> step = history.Latest(true, entry_.known.sound);
  if (!step) throw InputError("there is no edit to redo");
  return Turn(history, std::move(*step));
}

std::string Mender::Turn(History& history, HistoryStep step) {
  const std::string& from = step.is_undone ? step.before : step.after;
  const std::string& to = step.is_undone ? step.after : step.before;
  // The file may have been moved since, with its album.
  std::string path = step.file;
  if (!from.empty() && from == labels_bytes_ && IsBeatsJson(entry_.files.beats)) path = entry_.files.beats;
  if (!from.empty() && from == review_bytes_) path = entry_.files.review;
  if (!IsBeatsJson(path) && !path.ends_with(kReviewSuffix)) throw InputError("the history of this track is damaged");
  RequireInsideLabelsFolder(catalogue_, path);
  // It is so already if a power cut came between the step and its change.
  if (ReadLabelBytes(catalogue_, path) != to) SwapLabelBytes(catalogue_, path, from, to);
  history.Turn(step);
  // What comes back may be from before files named their sound.
  if (!to.empty()) catalogue_.Tie(path, entry_);
  return step.deed;
}

int Mender::StepsOfRelease100() const {
  int steps = 0;
  while (IsBeatsJson(entry_.files.beats) && StatusOfFile(catalogue_.LabelPath(StepPathOfRelease100(steps + 1))))
    ++steps;
  return steps;
}

std::string Mender::StepPathOfRelease100(int step) const {
  const std::string& file = entry_.files.beats;
  return fmt::format("{}{}/{}.{}", FolderOfPath(file), kEditsFolder, NameOfPath(file), step);
}

void RequireInsideLabelsFolder(const Catalogue& catalogue, const std::string& path) {
  for (const std::string& inner : {path, PathIn(kEditsFolder, "history")}) {
    std::error_code error;
    const std::filesystem::path relative =
        std::filesystem::relative(catalogue.LabelPath(inner), catalogue.labels_dir(), error);
    if (!error && !relative.empty() && *relative.begin() != "..") continue;
    throw OutsideLabelsFolder(fmt::format("{} leads out of {}, and the dashboard changes nothing outside the library",
                                          catalogue.LabelPath(inner), catalogue.labels_dir()));
  }
}

}  // namespace tactus
