#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

#include "harness/labels/track.h"
#include "harness/learn/exam.h"
#include "harness/learn/scenes/heard_room.h"
#include "harness/model/model_file.h"

// Trains the firmware's two networks. docs/reference/neural.md gives the method.

namespace tactus::learn {

// Where the music is heard. With nothing, in made-up rooms and crowds.
struct Venue {
  std::vector<std::filesystem::path> responses = {};
  // See RoleOfRecording and HeldBackShareOf.
  std::vector<std::filesystem::path> noises = {};
  std::vector<HeardRoom> heard = {};
  std::vector<Sound> listened = {};  // recordings of noise that are no files
};

struct Lesson {
  ModelFile start = ModelFile::Shipped();
  bool afresh = false;  // takes only the shape of `start`
  std::vector<Track> tracks = {};
  std::vector<Track> held_back = {};  // for the curve and the exam
  Venue venue = {};
  int steps = 0;
  uint64_t seed = 1;
  std::string note = {};                      // for the model's, after a line that says how much it learnt
  std::filesystem::path scratch_folder = {};  // on a disk
};

// How much of the decoder's belief lies on the right tempo and phase, in fixed scenes at a party.
struct CurvePoint {
  int step = 0;
  double learnt = 0;     // on tracks that are learnt from
  double held_back = 0;  // on the others, or 0 without any
};

struct Learnt {
  ModelFile model;
  std::vector<CurvePoint> curve;
  size_t tracks = 0;        // of a very large library, not all are used
  double music_s = 0;       // the well-labelled time in their excerpts
  ScorePairs clean_f1;      // on the held-back tracks
  ScorePairs rehearsed_f1;  // on generated music
  ScorePairs phantoms;      // in the held-back noise, and in made-up noise and talk
};

// Its functions are called from one thread at a time.
struct Onlooker {
  // `share` is of all the work, from 0 to 1.
  std::function<void(std::string_view doing, double share)> progress = [](std::string_view, double) {};
  // Comes with each new point of the curve, and before Interrupted is thrown.
  std::function<void(const std::string& checkpoint, const std::vector<CurvePoint>& curve)> save =
      [](const std::string&, const std::vector<CurvePoint>&) {};
  std::stop_token stop = {};
};

// Goes on from a checkpoint of the same lesson, unless that is empty. On one build and kind of processor, a lesson
// gives the same model whatever the number of cores, and however often it is interrupted. Throws InputError for a file
// that will not do.
Learnt Learn(const Lesson& lesson, std::string_view checkpoint, const Onlooker& onlooker);

}  // namespace tactus::learn
