#pragma once

#include "harness/cli/command.h"
#include "harness/experiment/spec.h"

namespace tactus {

inline void DeclareObjectiveFlag(Arguments& arguments, ExperimentSpec& spec) {
  arguments.Option(
      "--objective", "NAME", &spec.objective,
      "The score that decides: f1, onset_f1, downbeat_f1, octave_f1 (forgives half and double tempo) or auto");
}

}  // namespace tactus
