#pragma once

#include "harness/store/experiments.h"

namespace tactus {

// Overwrites a capture's sound in the database file, and gives its space back. The takes, their events and their scores
// stay. It returns only when neither the file nor its log holds any of the sound. Otherwise it throws InputError, which
// says what remains, and a second call goes on from there.
void EraseSounds(Database& database, ExperimentId capture);

}  // namespace tactus
