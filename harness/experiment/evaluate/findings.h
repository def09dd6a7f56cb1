#pragma once

#include "harness/experiment/results/findings.h"

namespace tactus {

struct EvaluationFindings {
  struct TrackScores {
    std::string id;
    Scores scores;
  };

  MeanScores means;
  std::vector<TrackScores> tracks;
};

void Keys(auto& key, EvaluationFindings::TrackScores& track) {
  key("id", track.id);
  key(track.scores);
}

void Keys(auto& key, EvaluationFindings& findings) {
  key(findings.means);
  key("tracks", findings.tracks);
}

}  // namespace tactus
