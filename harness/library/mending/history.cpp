// A step's file is named NUMBER.SOUND.done or .undone. It holds the deed, the audio's path, the label file's path and
// the size of its old bytes, each ended by a zero byte; then the old bytes and the new.

#include "harness/library/mending/history.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <utility>

#include "harness/base/errors.h"
#include "harness/base/files.h"
#include "harness/base/text.h"
#include "harness/labels/labels.h"

namespace tactus {
namespace {

bool StepIsOf(const HistoryStep& step, bool is_undone, const std::string& sound) {
  return step.is_undone == is_undone && (sound.empty() || step.sound == sound);
}

}  // namespace

History::History(const Catalogue& catalogue)
    : folder_(PathIn(catalogue.labels_dir(), PathIn(kEditsFolder, "history"))) {
  constexpr double kHighestNumber = 1e15;
  std::error_code error;
  for (std::filesystem::directory_iterator it(folder_, error), end; !error && it != end; it.increment(error)) {
    const std::vector<std::string> words = Split(NameOfPath(it->path().native()), '.');
    const double number = words.size() == 3 ? ParseNumber(words[0]).value_or(0) : 0;
    if (number >= 1 && number < kHighestNumber && (words[2] == "done" || words[2] == "undone"))
      steps_.push_back({static_cast<int64_t>(number), words[2] == "undone", words[1]});
  }
  std::ranges::sort(steps_, {}, &HistoryStep::number);
}

std::optional<HistoryStep> History::Latest(bool is_undone, const std::string& sound) const {
  for (auto listed = steps_.rbegin(); listed != steps_.rend(); ++listed) {
    if (!StepIsOf(*listed, is_undone, sound)) continue;
    HistoryStep step = *listed;
    const std::string bytes = ReadFile(PathOf(step), 3 * kLargestLabelFileBytes);
    std::string_view rest = bytes;
    std::string size;
    for (std::string* field : {&step.deed, &step.audio_path, &step.file, &size}) {
      *field = rest.substr(0, rest.find('\0'));
      rest.remove_prefix(std::min(rest.size(), field->size() + 1));
    }
    const double before_bytes = ParseNumber(size).value_or(-1);
    if (before_bytes < 0 || before_bytes > static_cast<double>(rest.size())) continue;  // damaged, so of no use
    step.before = rest.substr(0, static_cast<size_t>(before_bytes));
    step.after = rest.substr(step.before.size());
    return step;
  }
  return std::nullopt;
}

int History::Count(bool is_undone, const std::string& sound) const {
  return static_cast<int>(
      std::ranges::count_if(steps_, [&](const HistoryStep& step) { return StepIsOf(step, is_undone, sound); }));
}

void History::Add(HistoryStep& step) {
  std::error_code error;
  std::filesystem::create_directories(folder_, error);
  if (error) throw InputError(fmt::format("{}: cannot write: {}", folder_, error.message()));
  step.number = steps_.empty() ? 1 : steps_.back().number + 1;
  std::string bytes;
  for (const std::string& field : {step.deed, step.audio_path, step.file, std::to_string(step.before.size())})
    bytes.append(field).push_back('\0');
  WriteFileAtomically(PathOf(step), bytes + step.before + step.after);
  steps_.push_back({step.number, step.is_undone, step.sound});
}

void History::Remove(const HistoryStep& step) {
  std::error_code ignored;  // undoing a step that changed nothing does no harm
  std::filesystem::remove(PathOf(step), ignored);
  const int64_t number = step.number;
  std::erase_if(steps_, [&](const HistoryStep& listed) { return listed.number == number; });
}

void History::Turn(HistoryStep& step) {
  const std::string old_path = PathOf(step);
  const int64_t old_number = std::exchange(step.number, steps_.back().number + 1);
  step.is_undone = !step.is_undone;
  std::error_code error;
  std::filesystem::rename(old_path, PathOf(step), error);
  if (error) throw InputError(fmt::format("{}: cannot write: {}", folder_, error.message()));
  std::erase_if(steps_, [&](const HistoryStep& listed) { return listed.number == old_number; });
  steps_.push_back({step.number, step.is_undone, step.sound});
}

void History::ForgetUndone(const std::string& sound) {
  for (const HistoryStep& step : std::vector(steps_)) {
    if (StepIsOf(step, true, sound)) Remove(step);
  }
}

std::string History::PathOf(const HistoryStep& step) const {
  return fmt::format("{}/{:06}.{}.{}", folder_, step.number, step.sound, step.is_undone ? "undone" : "done");
}

}  // namespace tactus
