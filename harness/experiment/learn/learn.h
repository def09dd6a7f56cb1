#pragma once

#include <memory>

#include "harness/experiment/procedure.h"

namespace tactus {

// Holds the model in the setup's training against the one that it began from. The setup's tracks are those that were
// held back; the runner does the training.
std::unique_ptr<Procedure> MakeLearn(const Setup& setup);

// Throws InputError for what is wrong whatever the music.
void CheckLearningSpec(const ExperimentSpec& spec);

}  // namespace tactus
