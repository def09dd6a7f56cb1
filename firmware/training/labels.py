"""Where the beats of a sound are, and what the network should therefore say at each frame and step."""
from dataclasses import dataclass, field

import numpy as np
from torch import Tensor

from corpus.base import RATE_HZ, Numbers, as_numbers
from kernels import FRAME_SAMPLES

FRAME_S = FRAME_SAMPLES / RATE_HZ
ACTIVATION_DELAY_S = 1.25 * FRAME_S  # NeuralActivation::kDelayFrames
EXAMPLE_FRAMES = 1152
EXAMPLE_SAMPLES = EXAMPLE_FRAMES * FRAME_SAMPLES
Labels = dict[str, Numbers]  # each [time] or [time, value]
Examples = dict[str, Tensor]  # each [clip, time] or [clip, time, value]


@dataclass
class Beats:
    times_s: Numbers = field(default_factory=lambda: np.zeros(0))  # none without a beat; else past both ends
    per_bar: int = 0  # the first begins a bar; 0 if bars are not known
    onsets_s: Numbers | None = None  # None if they are not known
    musical: bool = True  # as pads and hi-hats are, though they have no beat

    def replayed(self, start_s: float, speed: float) -> "Beats":
        onsets_s = None if self.onsets_s is None else as_numbers((self.onsets_s - start_s) / speed)
        return Beats(as_numbers((self.times_s - start_s) / speed), self.per_bar, onsets_s, self.musical)


@dataclass
class Song:
    beats: Beats
    starts_s: list[float]  # of the stretches of 20 s in which they can be trusted


def _peaks(times_s: Numbers, events_s: Numbers) -> Numbers:
    peaks_s = np.pad(events_s + ACTIVATION_DELAY_S, 1, constant_values=(-999, 999))
    after = np.searchsorted(peaks_s, times_s)
    distances = np.minimum(peaks_s[after] - times_s, times_s - peaks_s[after - 1])
    peaks: Numbers = np.clip(1.5 - distances / FRAME_S, 0, 1)
    return peaks


def labels_of(beats: Beats) -> Labels:
    """All for the ends of frames or steps. A label of -1 is not known."""
    frame_ends_s, beats_s = as_numbers(np.arange(1, EXAMPLE_FRAMES + 1) * FRAME_S), beats.times_s
    step_ends_s, unknown = frame_ends_s[1::2], np.full(EXAMPLE_FRAMES, -1.0)
    fast = np.stack((_peaks(frame_ends_s, beats_s),
                     _peaks(frame_ends_s, beats_s[::beats.per_bar]) if beats.per_bar > 2 else unknown,
                     unknown if beats.onsets_s is None else _peaks(frame_ends_s, np.unique(beats.onsets_s.round(2)))),
                    1)
    labels = {name: unknown[::2].copy() for name in ("phase", "bpm", "beat_in_bar")}
    labels |= {"fast": fast, "musical": np.full(len(step_ends_s), float(beats.musical)),
               "beats_per_bar": np.full(len(step_ends_s), float(beats.per_bar))}
    if not len(beats_s):
        fast[:, 1] = 0
        return labels | {"rhythmic": np.zeros(len(step_ends_s))}
    position = np.interp(step_ends_s, beats_s, np.arange(len(beats_s)))
    latest = np.clip(position.astype(int), 2, len(beats_s) - 2)
    playing = step_ends_s > max(beats_s[0], 0) + 0.1
    if beats.per_bar > 2:
        labels["beat_in_bar"] = np.where(playing, position // 1 % beats.per_bar, -1)
    return labels | {"phase": np.where(playing, position % 1, -1), "rhythmic": np.where(playing, 1.0, -1.0),
                     "bpm": 180 / (beats_s[latest + 1] - beats_s[latest - 2])}
