#include "harness/score/agreement.h"

#include <algorithm>
#include <vector>

#include "harness/score/matching.h"

namespace tactus {
namespace {

struct ScoredFlashes {
  ScoredFlashes(const Events& events, Window window) {
    std::vector<BeatEvent> beats = events.beats;
    std::ranges::stable_sort(beats, {}, &BeatEvent::time_s);
    for (const BeatEvent& beat : beats) {
      if (beat.time_s < window.start_s + kUnscoredLeadS || beat.time_s > window.end_s) continue;
      times_s.push_back(beat.time_s);
      places.push_back(beat.beat_in_bar);
    }
  }

  std::vector<double> times_s;
  std::vector<int> places;
};

std::optional<double> ShareOfFlashes(size_t part, size_t whole) {
  return whole > 0 ? std::optional(static_cast<double>(part) / static_cast<double>(whole)) : std::nullopt;
}

}  // namespace

Agreement& Agreement::operator+=(const Agreement& other) {
  flashes += other.flashes;
  shared_flashes += other.shared_flashes;
  counted_flashes += other.counted_flashes;
  same_place += other.same_place;
  return *this;
}

std::optional<double> Agreement::flash_together() const { return ShareOfFlashes(shared_flashes, flashes); }

std::optional<double> Agreement::share_the_bar() const { return ShareOfFlashes(same_place, counted_flashes); }

Agreement AgreementOf(const Events& first, const Events& second, Window window) {
  const ScoredFlashes ours(first, window);
  const ScoredFlashes theirs(second, window);
  Agreement agreement{.flashes = ours.times_s.size() + theirs.times_s.size()};
  for (const auto& [our, their] : MatchEvents(ours.times_s, theirs.times_s)) {
    agreement.shared_flashes += 2;
    if (ours.places[our] == 0 || theirs.places[their] == 0) continue;
    agreement.counted_flashes += 2;
    if (ours.places[our] == theirs.places[their]) agreement.same_place += 2;
  }
  return agreement;
}

}  // namespace tactus
