#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "harness/labels/track.h"
#include "harness/score/events.h"

namespace tactus {

// A score is empty where it has no meaning: beat scores without labelled beats in the scored part of the window,
// onset and downbeat scores without such labels, time to lock when the tracker never locked.
struct Scores {
  std::optional<double> f1, precision, recall, cemgil, cmlc, cmlt, amlc, amlt;
  std::optional<double> chance_f1;
  std::optional<double> onset_f1, downbeat_f1;
  std::optional<double> octave_f1;  // beat F1 at the best of the labelled tempo, its half and its double
  std::optional<double> tempo_accuracy, tempo_accuracy_octave;
  std::optional<double> time_to_lock_s;
  std::optional<double> tempo_jitter_bpm;
  std::optional<double> phantom_beats_per_min;
  std::optional<double> timing_error_ms;  // mean of detected minus labelled, over matched beats
  std::optional<double> true_positives, false_positives, false_negatives;
};

struct ScoreField {
  std::string_view name;
  std::optional<double> Scores::* value;
};

// The names that scores carry in JSON, CSV and the database.
inline constexpr auto kScoreFields = std::to_array<ScoreField>({
    {"f1", &Scores::f1},
    {"precision", &Scores::precision},
    {"recall", &Scores::recall},
    {"cemgil", &Scores::cemgil},
    {"cmlc", &Scores::cmlc},
    {"cmlt", &Scores::cmlt},
    {"amlc", &Scores::amlc},
    {"amlt", &Scores::amlt},
    {"chance_f1", &Scores::chance_f1},
    {"onset_f1", &Scores::onset_f1},
    {"downbeat_f1", &Scores::downbeat_f1},
    {"tempo_accuracy", &Scores::tempo_accuracy},
    {"tempo_accuracy_octave", &Scores::tempo_accuracy_octave},
    {"time_to_lock_s", &Scores::time_to_lock_s},
    {"tempo_jitter_bpm", &Scores::tempo_jitter_bpm},
    {"phantom_beats_per_min", &Scores::phantom_beats_per_min},
    {"timing_error_ms", &Scores::timing_error_ms},
    {"true_positives", &Scores::true_positives},
    {"false_positives", &Scores::false_positives},
    {"false_negatives", &Scores::false_negatives},
    {"octave_f1", &Scores::octave_f1},
});

Scores ScoreEvents(const Labels& labels, Window window, const Events& events);

}  // namespace tactus
