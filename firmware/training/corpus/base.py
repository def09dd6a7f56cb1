"""Types and random draws that the whole corpus shares."""
from dataclasses import dataclass
from typing import Literal, Sequence, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

RATE_HZ = 16000
CLIP_SECONDS = 20.48
CLIP_SAMPLES = round(CLIP_SECONDS * RATE_HZ)

Audio = NDArray[np.float32]
Numbers = NDArray[np.float64]
Samples = NDArray[np.int16]
Role = Literal["drums", "bass", "harmony", "lead"]
Item = TypeVar("Item")

# The columns of a table of notes. Times are in beats in a score, and in seconds once performed.
START, LENGTH, PITCH, VELOCITY = range(4)
Note = tuple[float, float, float, float]


@dataclass
class Part:
    role: Role
    program: int  # General MIDI
    notes: Numbers


@dataclass
class Score:
    parts: list[Part]
    beats_per_bar: int
    bpm: float
    electronic: bool = False
    swing: float = 0.5  # where the second half of each swung unit begins
    swung_beats: float = 1.0


class Dice:
    """Seeded random draws."""

    def __init__(self, *seed: int) -> None:
        self.numpy = np.random.default_rng(seed)

    def chance(self, probability: float) -> bool:
        return self.numpy.random() < probability

    def between(self, low: float, high: float) -> float:
        return low + (high - low) * self.numpy.random()

    def log_between(self, low: float, high: float) -> float:
        return float(low * (high / low) ** self.numpy.random())

    def below(self, limit: int) -> int:
        return int(self.numpy.random() * limit)

    def pick(self, items: Sequence[Item]) -> Item:
        return items[self.below(len(items))]

    def gain(self, low_db: float, high_db: float) -> float:
        return float(10 ** (self.between(low_db, high_db) / 20))

    def noise(self, samples: int) -> Audio:
        return as_audio((self.numpy.random(samples, dtype=np.float32) - 0.5) * 3.46)


def note_table(notes: Sequence[Note]) -> Numbers:
    return np.array(notes, dtype=np.float64).reshape(-1, 4)


def notes_in(table: Numbers) -> list[Note]:
    return [(float(start), float(length), float(pitch), float(velocity)) for start, length, pitch, velocity in table]


# NumPy's type annotations lose the precision of a sum or a product, and differ in that between its versions.
def as_audio(values: ArrayLike) -> Audio:
    return np.asarray(values, np.float32)


def as_numbers(values: ArrayLike) -> Numbers:
    return np.asarray(values, np.float64)


def evenly(start: float, end: float, step: float) -> list[float]:
    return [float(value) for value in np.arange(start, end, step)]


def silence(samples: int = CLIP_SAMPLES) -> Audio:
    return np.zeros(samples, dtype=np.float32)


def seconds(samples: int) -> Audio:
    return as_audio(np.arange(samples, dtype=np.float32) / RATE_HZ)


def hertz(pitch: float) -> float:
    return float(440 * 2 ** ((pitch - 69) / 12))


def rms(audio: Audio) -> float:
    return float(np.sqrt(np.dot(audio, audio) / len(audio))) + 1e-9


def unit_rms(audio: Audio) -> Audio:
    return audio / rms(audio)


def unit_peak(audio: Audio) -> Audio:
    return audio / (float(np.abs(audio).max()) + 1e-9)


def add_at(track: Audio, time_s: float, sound: Audio, gain: float = 1.0) -> None:
    first = int(time_s * RATE_HZ)
    skipped = max(0, -first)
    count = min(len(sound), len(track) - first)
    if count > skipped:
        track[first + skipped:first + count] += sound[skipped:count] * np.float32(gain)
