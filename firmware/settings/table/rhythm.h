#pragma once

#include "firmware/settings/setting_spec.h"

namespace tactus::fw {

inline constexpr auto kRhythmSettings = Join(
    Category("rhythm", Choice("tracker", "bayes", "bayes", "Beat tracker")),
    Category("bayesian",
             Float("bayesacf", "0.3", 0, 2, "Weight of autocorrelation evidence").For("bayes").Sweep("0,0.3,0.7,1")));

}  // namespace tactus::fw
