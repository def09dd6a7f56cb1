#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "harness/experiment/results/findings.h"

namespace tactus {

// What was learnt, and from what. It is stored as it grows, since no take holds it.
struct Training {
  struct Point {
    int step = 0;
    double learnt = 0;
    double held_back = 0;
  };

  int steps = 0;
  size_t tracks = 0;
  double music_s = 0;
  size_t tracks_to_add = 0;
  std::string held_back_by = {};           // "artist", "album" or "track"
  std::string surroundings = {};           // in words
  std::vector<std::string> left_out = {};  // recordings that would not do, each with the reason
  std::vector<Point> curve = {};
  // Once it has finished.
  std::string model_id = {};
  std::vector<GuardRail> guard_rails = {};
};

struct LearningFindings {
  std::string model;  // its file, or else its id
  Training training;
  bool validated = false;
  Duel validation;
};

void Keys(auto& key, Training::Point& point) {
  key("step", point.step);
  key("learnt", point.learnt);
  key("held_back", point.held_back);
}

void Keys(auto& key, Training& training) {
  key("steps", training.steps);
  key("tracks", training.tracks);
  key("music_s", training.music_s);
  key("tracks_to_add", training.tracks_to_add);
  key("held_back_by", training.held_back_by);
  key("surroundings", training.surroundings);
  key("left_out", training.left_out);
  key("curve", training.curve);
  key("model_id", training.model_id);
  key("guard_rails", training.guard_rails);
}

void Keys(auto& key, LearningFindings& findings) {
  key("model", findings.model);
  key("training", findings.training);
  key("validated", findings.validated);
  key("validation", findings.validation);
}

}  // namespace tactus
