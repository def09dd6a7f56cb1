#pragma once

#include <cstddef>
#include <vector>

#include "harness/labels/track.h"
#include "harness/learn/network/targets.h"
#include "harness/learn/scenes/sound_store.h"

namespace tactus::learn {

inline constexpr size_t kSceneSteps = kSceneFrames / fw::neural::kStepFrames;

// Some music, with labels that count from its first sample.
struct Song {
  StoredSound sound = {};
  Labels labels = {};
  bool surely_music = false;  // if it has no beats; a track with empty labels may as well be talk
};

// The labels of the window, counted from its start.
Labels LabelsWithin(const Labels& labels, Window window);

// How much of the window teaches something: it has a beat that the labels vouch for, or none at all.
double TeachingSeconds(const Labels& labels, Window window);

// For each step of a scene that plays the song from `start_s` on, at `speed` times its own.
std::vector<Target> TargetsOf(const Song& song, double start_s, double speed);
std::vector<Target> TargetsOfNoMusic();

}  // namespace tactus::learn
