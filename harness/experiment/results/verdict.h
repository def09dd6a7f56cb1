#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "harness/experiment/spec.h"

namespace tactus {

// A contest that its tracks did not decide.
struct OpenQuestion {
  ExperimentSpec again;  // would repeat it alone
  size_t tracks = 0;     // the fewest that could decide it, if further tracks are like those played
  size_t candidates = 0;
  std::string idle_tracker = {};  // it was held on this one, which the user did not ask for and devices do not run
};

// Something that the user can do now, or why there is nothing to do.
struct NextStep {
  enum class Action : uint8_t { kRun, kPromote, kAddMusic, kNone };

  Action action = Action::kNone;
  std::string text;
  std::optional<ExperimentSpec> spec = {};  // to run now, or once the music is added
  size_t tracks = 0;
  size_t plays = 0;
  double estimated_s = 0;
  size_t songs_to_add = 0;
};

// The step that runs an experiment, in the shape that scripts have had from the first.
struct FollowUp {
  std::string command;
  size_t tracks = 0;
  size_t plays = 0;
  double estimated_s = 0;
};

// What an experiment's evidence allows one to say.
struct Verdict {
  enum class Advice : uint8_t { kChange, kKeep, kUndecided };

  std::optional<Advice> advice;  // empty where no candidates are held against each other
  std::string summary;           // a few sentences
  // A procedure leaves these, and they are not stored. PlanNextSteps makes the rest from them.
  std::vector<OpenQuestion> questions = {};
  std::vector<NextStep> next_steps = {};
  std::optional<FollowUp> follow_up = {};
};

constexpr auto NamesOfValues(Verdict::Advice) {
  return std::to_array<std::string_view>({"change", "keep", "undecided"});
}

constexpr auto NamesOfValues(NextStep::Action) {
  return std::to_array<std::string_view>({"run", "promote", "add_music", "none"});
}

void Keys(auto& key, NextStep& step) {
  key("action", step.action);
  key("text", step.text);
  key("spec", step.spec);
  key("tracks", step.tracks);
  key("plays", step.plays);
  key("estimated_s", step.estimated_s);
  key("songs_to_add", step.songs_to_add);
}

void Keys(auto& key, FollowUp& follow_up) {
  key("command", follow_up.command);
  key("tracks", follow_up.tracks);
  key("plays", follow_up.plays);
  key("estimated_s", follow_up.estimated_s);
}

}  // namespace tactus
