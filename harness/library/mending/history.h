#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "harness/library/catalogue/catalogue.h"

namespace tactus {

// One thing that a person did to one label file. No bytes stand for no file.
struct HistoryStep {
  int64_t number = 0;  // higher for what was done, undone or redone later
  bool is_undone = false;
  std::string sound = {};
  std::string deed = {};  // "rejected Intro"
  std::string audio_path = {};
  std::string file = {};
  std::string before = {};
  std::string after = {};
};

// The steps of a labels folder, a file each in its .tactus-edits/history. Failures throw InputError.
class History {
 public:
  // Lists them as they are now.
  explicit History(const Catalogue& catalogue);

  // The next to undo, or to redo, of one sound or else of all.
  std::optional<HistoryStep> Latest(bool is_undone, const std::string& sound = "") const;
  int Count(bool is_undone, const std::string& sound) const;

  // Gives the step the next number.
  void Add(HistoryStep& step);
  void Remove(const HistoryStep& step);
  // Marks it as undone, or as done again.
  void Turn(HistoryStep& step);
  void ForgetUndone(const std::string& sound);

 private:
  std::string PathOf(const HistoryStep& step) const;

  std::string folder_;
  std::vector<HistoryStep> steps_;  // by number, with only what their names tell
};

}  // namespace tactus
