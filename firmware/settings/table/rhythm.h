#pragma once

#include "firmware/settings/setting_spec.h"

namespace tactus::fw {

inline constexpr auto kRhythmSettings = Join(
    Category(
        "rhythm", Choice("tracker", "bayes", "bayes", "Beat tracker"),
        Float("bpmmin", "60", 40, 120, "Slowest tempo").Unit("BPM").Sweep("50,60,70,80"),
        Float("bpmmax", "200", 80, 240, "Fastest tempo").Unit("BPM").Sweep("160,180,200,220"),
        Float("beatoffset", "5", 0, 15, "Brings beats forward: 5 is on the beat, and each 1 more is 16 ms earlier")
            .Unit("frames")
            .Sweep("3,4,5,6,7"),
        Float("bassbandweight", "0.5", 0, 1, "Share of the bass in the onset signal").Sweep("0.2,0.5,0.8"),
        Float("midbandweight", "0.3", 0, 1, "Share of the mid band in the onset signal").Sweep("0.1,0.3,0.6"),
        Float("highbandweight", "0.2", 0, 1, "Share of the high band in the onset signal").Sweep("0,0.2,0.5"),
        Integer("odfsmooth", "5", 3, 11, "Smoothing of the onset signal").Unit("frames").Sweep("3,5,7,9"),
        Switch("odfmeansub", "on", "Remove the onset signal's mean before looking for a period"),
        Integer("autocorrperiod", "250", 100, 1000, "Time between tempo estimates")
            .Unit("ms")
            .For("bayes")
            .Sweep("100,250,500"),
        Float("cbssalpha", "0.9", 0.5F, 0.99F, "Share of history in the cumulative beat score")
            .For("bayes")
            .Sweep("0.7,0.8,0.9,0.95"),
        Float("cbsstight", "5", 1, 20, "How closely beat spacing must follow the tempo").For("bayes").Sweep("3,5,8,12"),
        Float("cbssthresh", "1", 0, 2, "Cumulative score over its mean that a beat needs; 0 for any")
            .For("bayes")
            .Sweep("0,0.5,1,1.2"),
        Float("musicthresh", "0.4", 0, 1, "Rhythm strength at which the lights follow the beat").Sweep("0.2,0.4,0.6"),
        Float("pulseboost", "1.3", 1, 2, "Gain of a pulse near a beat").Sweep("1,1.3,2"),
        Float("pulsesuppress", "0.6", 0.3F, 1, "Gain of a pulse far from a beat").Sweep("0.3,0.6,1"),
        Float("pulsenear", "0.2", 0, 0.5F, "Distance from a beat that counts as near")
            .Unit("beats")
            .Sweep("0.1,0.2,0.3"),
        Float("pulsefar", "0.3", 0.2F, 0.5F, "Distance from a beat that counts as far")
            .Unit("beats")
            .Sweep("0.2,0.3,0.4"),
        Float("energyboost", "0.3", 0, 1, "Lift of the energy near a beat").Sweep("0,0.3,0.6")),
    Category("stability",
             Integer("stabilitywin", "8", 4, 16, "Span of the beat stability figure").Unit("beats").Sweep("4,8,16")),
    Category("bayesian",
             Float("bayesacf", "0.3", 0, 2, "Weight of autocorrelation evidence").For("bayes").Sweep("0,0.3,0.7,1"),
             Float("bayescomb", "0.7", 0, 2, "Weight of comb filter evidence").For("bayes").Sweep("0,0.3,0.7,1")));

}  // namespace tactus::fw
