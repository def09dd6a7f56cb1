#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "harness/rig/replay/captured_sound.h"
#include "harness/store/experiments.h"
#include "harness/store/take.h"

// The captured sound of takes. It lies in the database itself, so it is stored in the same transaction as its take, and
// goes wherever a backup does.

namespace tactus {

// A condition on rows of take_sounds or sound_pieces.
inline constexpr std::string_view kSoundsOfExperiment = "take_id IN (SELECT id FROM takes WHERE experiment_id = ?1)";

// Call it inside the transaction that adds the take.
void AddSound(Database& database, int64_t take_row, const CapturedSound& sound);

// It reads its pieces through `database`, and throws InputError if they are deleted meanwhile.
std::optional<CapturedSound> FindSound(Database& database, int64_t take_row);

// The same, for a take that must have one: a valid take of a capture. Throws InputError if it has been deleted.
CapturedSound LoadSound(Database& database, ExperimentId capture, const Take& take);

struct SoundExtent {
  int takes = 0;
  double duration_s = 0;
  int64_t bytes = 0;
};

SoundExtent MeasureSounds(Database& database, ExperimentId capture);

// False once any of it has been erased.
bool HasWholeSound(Database& database, ExperimentId capture);

}  // namespace tactus
