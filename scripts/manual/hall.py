"""Writes the impulse response of a hall in which nearly all the sound comes off a far wall, 100 ms late: hall.py FILE

The default settings are truly wrong there, so the manual has a winner to show whatever the trackers become.
"""

import random
import struct
import sys
import wave

SAMPLES_PER_MS = 16

samples = [0] * (250 * SAMPLES_PER_MS)
samples[0] = 8000
noise = random.Random(1)
for place in range(95 * SAMPLES_PER_MS, 110 * SAMPLES_PER_MS):
    samples[place] = round((noise.random() - 0.5) * 59000)
with wave.open(sys.argv[1], "wb") as file:
    file.setparams((1, 2, 1000 * SAMPLES_PER_MS, 0, "NONE", ""))
    file.writeframes(struct.pack(f"<{len(samples)}h", *samples))
