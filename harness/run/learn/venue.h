#pragma once

#include <filesystem>
#include <span>
#include <stop_token>
#include <string>
#include <vector>

#include "harness/experiment/procedure.h"
#include "harness/learn/lesson.h"
#include "harness/store/experiments.h"

// The room that a spec asks to learn. All of these throw InputError.

namespace tactus {

struct GivenVenue {
  learn::Venue venue;
  std::vector<learn::Sound> unheard;  // the ends of its noises, which are not learnt from
  std::vector<std::string> left_out;  // files of a folder that would not do, each with the reason
};

// A stored track, with the file of the library that has its sound now, if any does.
Track WithFileIn(std::span<const Track> library, Track track);

// A capture in which nothing was played is a crowd and no rig, so it moves from the ports of a spec that learns to its
// noise.
ExperimentSpec WithListeningAsNoise(Database& database, ExperimentSpec spec);

// From --room and --noise.
GivenVenue ReadVenue(Database& database, const RigOptions& rig, const std::stop_token& stop);

// The room as each microphone of a capture heard it, in the tracks that are not `judged`.
std::vector<learn::HeardRoom> HearRooms(Database& database, ExperimentId capture, std::span<const Track> judged,
                                        std::span<const Track> library, const std::stop_token& stop);

// "in 3 measured rooms, with 2 recordings of noise"
std::string DescribeVenue(const learn::Venue& venue, bool has_capture);

}  // namespace tactus
