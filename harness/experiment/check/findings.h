#pragma once

#include "harness/experiment/results/findings.h"

namespace tactus {

// In the duel, a is the baseline and b is what was measured now.
struct CheckFindings {
  struct Firmware {
    std::string build;
    std::string commit;  // empty when it is not known
    bool is_dirty = false;
    int64_t commit_time_s = 0;

    // "commit 0a1b2c3d4e5f-dirty", or else "build 0a1b2c3d4e5f"
    std::string Text() const {
      return commit.empty() ? "build " + build : "commit " + commit + (is_dirty ? "-dirty" : "");
    }
  };
  // A track that lost, and the pair of its takes that lost most.
  struct Loss {
    Duel::TrackPair track;
    std::string device;
    int play = 0;
    std::string baseline_device;
    int baseline_play = 0;
  };

  std::optional<bool> passed;  // empty when the rig was at fault
  bool lost_too_much = false;
  double max_loss = 0;
  bool is_exact = false;
  std::optional<double> detectable_loss;  // on a live rig: the loss that would be found four times in five
  int64_t baseline_id = 0;
  std::string baseline_name;
  int64_t series_id = 0;
  bool has_same_configuration = false;
  Firmware baseline_firmware;
  Firmware firmware;
  Duel duel;
  std::vector<Loss> losses;  // the largest first
};

void Keys(auto& key, CheckFindings::Firmware& firmware) {
  key("build", firmware.build);
  key("commit", firmware.commit);
  key("dirty", firmware.is_dirty);
  key("commit_time", firmware.commit_time_s);
}

void Keys(auto& key, CheckFindings::Loss& loss) {
  key(loss.track);
  key("device", loss.device);
  key("play", loss.play);
  key("baseline_device", loss.baseline_device);
  key("baseline_play", loss.baseline_play);
}

void Keys(auto& key, CheckFindings& findings) {
  key("passed", findings.passed);
  key("lost_too_much", findings.lost_too_much);
  key("max_loss", findings.max_loss);
  key("exact", findings.is_exact);
  key("detectable_loss", findings.detectable_loss);
  key("baseline_id", findings.baseline_id);
  key("baseline_name", findings.baseline_name);
  key("series_id", findings.series_id);
  key("same_configuration", findings.has_same_configuration);
  key("baseline_firmware", findings.baseline_firmware);
  key("firmware", findings.firmware);
  key(findings.duel);
  key("lost_most", findings.losses);
}

}  // namespace tactus
