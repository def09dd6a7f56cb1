#pragma once

#include "firmware/settings/setting_spec.h"

namespace tactus::fw {

inline constexpr auto kAudioSettings = Join(
    Category(
        "audio",
        Float("preamp", "1", 1, 16, "Software gain, for a microphone that is covered or far away").Sweep("1,2,4,8"),
        Float("peaktau", "1", 0.5F, 10, "Attack of the level normaliser").Unit("s").Sweep("0.5,1,2,4"),
        Float("releasetau", "3", 1, 30, "Release of the level normaliser").Unit("s").Sweep("1,3,5,10")),
    Category("agc",
             Float("hwtarget", "0.35", 0.05F, 0.9F, "Raw level that the gain aims for, as far as peaks allow")
                 .Sweep("0.05,0.15,0.35"),
             Switch("fastagc", "on", "Change the gain sooner and further while the input is quiet"),
             Float("fastagcthresh", "0.15", 0.05F, 0.3F, "Raw level that counts as quiet")
                 .Needs("fastagc")
                 .Sweep("0.05,0.15,0.3"),
             Integer("fastagcperiod", "5000", 2000, 15000, "Time between fast gain changes")
                 .Unit("ms")
                 .Needs("fastagc")
                 .Sweep("2000,5000,10000"),
             Float("fastagctau", "5", 1, 15, "Averaging of the level for fast gain changes")
                 .Unit("s")
                 .Needs("fastagc")
                 .Sweep("1,5,15")),
    Category("bandflux",
             Float("bandflux_gamma", "20", 1, 100, "Log compression of the spectrum: higher hears quieter sounds")
                 .Sweep("5,10,20,40,80")));

}  // namespace tactus::fw
