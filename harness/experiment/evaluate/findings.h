#pragma once

#include "harness/experiment/results/findings.h"

namespace tactus {

struct EvaluationFindings {
  struct TrackScores {
    std::string id;
    Scores scores;
  };

  struct BuildScores {
    std::string build;
    std::vector<std::string> devices;
    MeanScores means;
  };

  // Where the devices run several builds, these two are of the first.
  MeanScores means;
  std::vector<TrackScores> tracks;
  std::vector<BuildScores> builds = {};
};

void Keys(auto& key, EvaluationFindings::TrackScores& track) {
  key("id", track.id);
  key(track.scores);
}

void Keys(auto& key, EvaluationFindings::BuildScores& build) {
  key("build", build.build);
  key("devices", build.devices);
  key(build.means);
}

void Keys(auto& key, EvaluationFindings& findings) {
  key(findings.means);
  key("builds", findings.builds);
  key("tracks", findings.tracks);
}

}  // namespace tactus
