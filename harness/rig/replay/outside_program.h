#pragma once

#include <optional>
#include <stop_token>
#include <string>

#include "harness/audio/audio.h"
#include "harness/device/raw_take.h"

// Any program that reads a WAV file and prints beat times, in the place of a device. In its command, {wav} stands for
// the file. It prints one beat a line: the seconds from the file's start, and optionally the beat's place in the bar.

namespace tactus {

// Throws InputError for a command that has no {wav}, needs a shell, or names no program.
void CheckBeatCommand(const std::string& command);

// `heard` begins at `start_s` on the track's clock. A program that fails, prints anything else or passes its time limit
// gives the take a fault. The limit is 10 s more than the sound lasts, unless given. Throws Interrupted after `stop`.
RawTake RunBeatCommand(const std::string& command, const Audio& heard, double start_s,
                       std::optional<double> time_limit_s = {}, const std::stop_token& stop = {});

}  // namespace tactus
