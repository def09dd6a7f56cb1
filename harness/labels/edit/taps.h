#pragma once

#include <vector>

namespace tactus {

// The beats that a person meant by these taps. A finger is tens of milliseconds off each time, so each beat is read
// from a least-squares line through the taps around it (a Savitzky-Golay filter of first order), which still follows
// a changing tempo. A beat that was skipped is filled in, and a bounce is dropped. Throws InputError when the taps
// keep no tempo.
std::vector<double> SteadyTaps(std::vector<double> taps_s);

}  // namespace tactus
