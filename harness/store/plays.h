#pragma once

#include <span>
#include <vector>

#include "harness/store/experiments.h"
#include "harness/store/take.h"

namespace tactus {

struct RecordedTake {
  Take take;
  Events events;
};

// One durable transaction. Every take carries the play's number.
void AddPlay(Database& database, ExperimentId id, std::span<const RecordedTake> takes, bool screening = false);

// In the order they were played.
std::vector<Take> LoadTakes(Database& database, ExperimentId id);

// Throws InputError when there is no such play.
std::vector<RecordedTake> LoadPlay(Database& database, ExperimentId id, int play);

void ReplaceScores(Database& database, ExperimentId id, const Take& take);

}  // namespace tactus
