#pragma once

// Made-up noises, so that a network need not forget them for want of recordings.

#include "harness/learn/scenes/sound.h"

namespace tactus::learn {

// A knock, clink, scrape, chirp or cry.
Sound ShortNoise(Dice& dice);

// The rest are a scene long, with an RMS of 1.

// Hiss, hum, rain or waves.
Sound SteadyNoise(Dice& dice);
// Gusts on the microphone.
Sound Wind(Dice& dice);
// Walking, sweeping or sawing: bursts of `ground`, no two alike, at a pace that is only nearly steady.
Sound StepsOn(Dice& dice, const Sound& ground);

}  // namespace tactus::learn
