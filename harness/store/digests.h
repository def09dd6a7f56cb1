#pragma once

#include <string>

#include "harness/store/experiments.h"

// What a survey of many experiments needs, without loading their labels and takes.

namespace tactus {

// It changes whenever an experiment finishes, or is rescored.
std::string DigestOfResults(Database& database);

struct MusicDigest {
  int tracks = 0;
  std::string text;  // equal for the same windows of the same audio and labels
};

MusicDigest DigestOfMusic(Database& database, ExperimentId id);

// Whether a take of its first stage changes nothing from the defaults.
bool BeginsWithDefaults(Database& database, ExperimentId id);

}  // namespace tactus
