#pragma once

#include "firmware/settings/setting_spec.h"

namespace tactus::fw {

inline constexpr auto kLightSettings = Join(
    Category("light",
             Choice("generator", "fire",
                    "fire,water,lightning,audio,tempo,spectrum,comet,steps,rings,spiral,confetti,checkers,bounce,wipe,"
                    "fountain,aurora,lava,tide,fireflies,show",
                    "The look; show changes it with the music"),
             Choice("palette", "auto",
                    "auto,neon,ember,ocean,flamingo,forest,orchid,citrus,glacier,sunset,lagoon,gold,rainbow,custom",
                    "The colours; auto is the look's own, and custom the device config's"),
             Switch("flashlimit", "on", "Hold the whole piece to three flashes a second"),
             Float("dimmer", "1", 0, 1, "Share of the device config's brightness"),
             Float("ledgamma", "2.2", 1, 3, "Gamma of the LEDs"),
             Float("beatdepth", "1", 0, 1, "How far a strong rhythm takes over from organic motion"),
             Float("beatfade", "0.3", 0.05F, 1, "Time in which a beat's flash fades to a third").Unit("beats")),
    Category("show",
             Integer("showbars", "8", 1, 64, "Bars after which the show changes, if the music has not").Unit("bars")),
    Category("effect", Choice("effect", "none", "none,hue", "What is done to the generator's picture"),
             Float("hueshift", "0", 0, 1, "Fixed turn of the hue").Unit("turns").Needs("effect"),
             Float("huespeed", "0.05", 0, 2, "Speed at which the hue turns").Unit("turns/s").Needs("effect")),
    Category("fire", Float("fireheight", "1", 0.2F, 2, "Size of the flames"),
             Float("firespeed", "1", 0.2F, 3, "Speed of flames and sparks"),
             Float("firesparks", "1", 0, 4, "Amount of sparks and embers"),
             Float("fireburst", "1", 0, 3, "Amount of sparks in a beat's burst"),
             Float("firewind", "1", 0, 4, "Strength of the wind")),
    Category("water", Float("waterspeed", "1", 0.2F, 3, "Speed of drops and ripples"),
             Float("waterdrops", "1", 0, 4, "Amount of rain"),
             Float("watersplash", "1", 0, 3, "Amount of spray from a drop")),
    Category("lightning", Float("boltbranches", "1", 0, 3, "Amount of branches on a bolt"),
             Float("boltfade", "0.14", 0.03F, 1, "Time in which a bolt fades to a third").Unit("s"),
             Float("boltclouds", "1", 0, 2, "Brightness of the clouds")),
    Category("audiovis", Float("meterfall", "0.25", 0.05F, 2, "Time in which the meter falls to a third").Unit("s")));

}  // namespace tactus::fw
