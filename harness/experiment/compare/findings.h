#pragma once

#include "harness/experiment/results/findings.h"

namespace tactus {

struct ComparisonFindings {
  Duel duel;
  bool stopped_early = false;
};

void Keys(auto& key, ComparisonFindings& findings) {
  key(findings.duel);
  key("stopped_early", findings.stopped_early);
}

}  // namespace tactus
