#pragma once

#include <cstddef>
#include <optional>

#include "harness/labels/track.h"
#include "harness/score/events.h"

namespace tactus {

// How well devices that heard one play agree with each other. Labels have no part in it. The counts of any number of
// pairs of devices add up.
struct Agreement {
  size_t flashes = 0;
  size_t shared_flashes = 0;   // the other device flashed within the tolerance of a beat
  size_t counted_flashes = 0;  // of those, both devices gave a place in the bar
  size_t same_place = 0;

  Agreement& operator+=(const Agreement& other);

  // Shares from 0 to 1. They are empty when nothing flashed, and when no shared flash had a place in the bar.
  std::optional<double> flash_together() const;
  std::optional<double> share_the_bar() const;
};

// Over the scored part of the window.
Agreement AgreementOf(const Events& first, const Events& second, Window window);

}  // namespace tactus
