#include "harness/labels/fit.h"

#include <fmt/core.h>

#include <algorithm>

#include "harness/base/errors.h"
#include "harness/labels/intervals.h"

namespace tactus {

void CheckLabelsFit(const Labels& labels, double duration_s, std::string_view source,
                    std::vector<std::string>& warnings) {
  constexpr size_t kFewestToJudge = 8;
  constexpr double kSlackS = 1;
  const std::vector<double>& beats_s = labels.beats_s;
  if (beats_s.empty()) return;
  if (beats_s.front() > duration_s) {
    throw InputError(fmt::format("{}: every beat is past the end of the audio ({:.1f} s); are they in milliseconds?",
                                 source, duration_s));
  }
  const double interval_s = TypicalInterval(beats_s);
  const bool runs_over = beats_s.back() > duration_s + kSlackS;
  if ((beats_s.size() >= kFewestToJudge && interval_s < kShortestBeatIntervalS / 2) ||
      ((beats_s.size() >= kFewestToJudge || runs_over) && interval_s > kLongestBeatIntervalS)) {
    throw InputError(
        fmt::format("{}: times that are typically {:.3g} apart are not beats in seconds; they run to {:g}, and the "
                    "audio to {:.1f} s",
                    source, interval_s, beats_s.back(), duration_s));
  }
  const auto is_one = [](double step) { return step == 1; };
  if (beats_s.size() >= kFewestToJudge && beats_s.back() > 1.25 * duration_s + kSlackS &&
      std::ranges::all_of(Intervals(beats_s), is_one)) {
    throw InputError(fmt::format(
        "{}: its numbers count up to {:g} and the audio ends at {:.1f} s: they number the beats, and do not time them",
        source, beats_s.back(), duration_s));
  }
  const double known_to_s = std::max(beats_s.back(), labels.unscored.empty() ? 0 : labels.unscored.back().end_s);
  if (runs_over) {
    warnings.push_back(fmt::format(
        "{}: the labels run to {:.1f} s, but the audio ends at {:.1f} s; are they of another edit, or in another unit?",
        source, beats_s.back(), duration_s));
  } else if (known_to_s < duration_s / 2 && beats_s.size() >= kFewestToJudge) {
    warnings.push_back(
        fmt::format("{}: the labels stop at {:.1f} s of {:.1f} s, and any beat after that will count as false", source,
                    known_to_s, duration_s));
  }
}

}  // namespace tactus
