#pragma once

#include "harness/experiment/results/findings.h"

namespace tactus {

struct TuningFindings {
  // What met the defaults on the held-back tracks. If the search ended at the defaults, that is its start, which is
  // then side a, or where it also began there, its runner-up.
  enum class Validated : uint8_t { kBest, kStart, kRunnerUp };

  struct Importance {
    std::string param;
    SettingValue start;
    SettingValue default_value;
    SettingValue best;
    double share = 0;
    double alone = 0;
    double with_others = 0;
    bool mattered = false;
  };
  struct BestSoFar {
    size_t play = 0;
    double gain = 0;
    double standard_error = 0;
    SettingValues settings;
  };
  struct Finalist {
    SettingValues settings;
    double predicted = 0;
    double measured = 0;
  };
  struct Screening {
    std::string summary;
    double bias = 0;
    double mean_error = 0;
    std::optional<double> correlation;
    bool same_leader = false;
    std::vector<Finalist> finalists;
  };
  // Names of settings, when the tuning chose its own.
  struct Sifting {
    std::vector<std::string> kept;
    std::vector<std::string> passed_over;
    std::vector<std::string> untried;
  };

  int budget = 0;
  ObjectiveKind objective = ObjectiveKind::kBeatF1;
  bool validated = false;
  Duel validation;
  Validated validation_of = Validated::kBest;
  std::vector<Importance> importance;
  std::vector<BestSoFar> progress;
  std::optional<Screening> screening;
  std::optional<Sifting> sifting;
};

constexpr auto NamesOfValues(TuningFindings::Validated) {
  return std::to_array<std::string_view>({"best", "start", "runner_up"});
}

void Keys(auto& key, TuningFindings::Importance& entry) {
  key("param", entry.param);
  key("start", entry.start);
  key("default", entry.default_value);
  key("best", entry.best);
  key("share", entry.share);
  key("alone", entry.alone);
  key("with_others", entry.with_others);
  key("mattered", entry.mattered);
}

void Keys(auto& key, TuningFindings::BestSoFar& entry) {
  key("play", entry.play);
  key("gain", entry.gain);
  key("standard_error", entry.standard_error);
  key("settings", entry.settings);
}

void Keys(auto& key, TuningFindings::Finalist& finalist) {
  key("settings", finalist.settings);
  key("predicted", finalist.predicted);
  key("measured", finalist.measured);
}

void Keys(auto& key, TuningFindings::Screening& screening) {
  key("summary", screening.summary);
  key("bias", screening.bias);
  key("mean_error", screening.mean_error);
  key("correlation", screening.correlation);
  key("same_leader", screening.same_leader);
  key("finalists", screening.finalists);
}

void Keys(auto& key, TuningFindings::Sifting& sifting) {
  key("kept", sifting.kept);
  key("passed_over", sifting.passed_over);
  key("untried", sifting.untried);
}

void Keys(auto& key, TuningFindings& findings) {
  key("budget", findings.budget);
  key("objective", findings.objective);
  key("validated", findings.validated);
  key("validation", findings.validation);
  key("validation_of", findings.validation_of);
  key("importance", findings.importance);
  key("progress", findings.progress);
  key("screening", findings.screening);
  key("sifting", findings.sifting);
}

}  // namespace tactus
