"""The corpus as tensors: the firmware's features, and what the network should make of them."""
import pickle
from pathlib import Path

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor

from corpus.base import RATE_HZ, Audio, Dice, Numbers, rms, unit_rms
from kernels import FRAME_SAMPLES, extract_features, features_fingerprint

FRAME_S = FRAME_SAMPLES / RATE_HZ
ACTIVATION_DELAY_S = 1.25 * FRAME_S  # NeuralActivation::kDelayFrames
EXAMPLE_FRAMES = 1152
Row = tuple[NDArray[np.int16], Numbers, int, Numbers | None, bool]  # as make_corpus.py saves a clip
Examples = dict[str, Tensor]  # each [clip, time] or [clip, time, value]


def _peaks(times_s: Numbers, events_s: Numbers) -> Numbers:
    peaks_s = np.pad(events_s + ACTIVATION_DELAY_S, 1, constant_values=(-99, 999))
    after = np.searchsorted(peaks_s, times_s)
    distances = np.minimum(peaks_s[after] - times_s, times_s - peaks_s[after - 1])
    peaks: Numbers = np.clip(1.5 - distances / FRAME_S, 0, 1)
    return peaks


def _labels(frames: int, beats_s: Numbers, beats_per_bar: int, onsets_s: Numbers | None) -> dict[str, Numbers]:
    """All for the ends of frames or steps. A label of -1 is not known."""
    frame_ends_s = np.arange(1, frames + 1) * FRAME_S
    step_ends_s, unknown = frame_ends_s[1::2], np.full(frames, -1.0)
    fast = np.stack((_peaks(frame_ends_s, beats_s),
                     _peaks(frame_ends_s, beats_s[::beats_per_bar]) if beats_per_bar > 2 else unknown,
                     unknown if onsets_s is None else _peaks(frame_ends_s, np.unique(onsets_s.round(2)))), axis=1)
    if not len(beats_s):
        fast[:, 1] = 0
        none = unknown[::2]
        return {"fast": fast, "phase": none.copy(), "bpm": none.copy(), "after_downbeat": none.copy(),
                "rhythmic": np.zeros(len(none))}
    position = np.interp(step_ends_s, beats_s, np.arange(len(beats_s)))
    beats = np.maximum(position.astype(int), 2)
    playing = step_ends_s > max(beats_s[0], 0) + 0.1
    in_bar = position.astype(int) % beats_per_bar == 0 if beats_per_bar > 2 else -1
    return {"fast": fast, "phase": np.where(playing, position % 1, -1),
            "bpm": 180 / (beats_s[beats + 1] - beats_s[beats - 2]), "after_downbeat": np.where(playing, in_bar, -1),
            "rhythmic": np.where(playing, 1.0, -1.0)}


def _replayed(dice: Dice, row: Row) -> tuple[Audio, dict[str, Numbers]]:
    """At another speed, and so at another pitch."""
    samples, beats_s, beats_per_bar, onsets_s, musical = row
    speed = dice.log_between(0.9, 1.11)
    places = np.arange(EXAMPLE_FRAMES * FRAME_SAMPLES) * speed
    whole = places.astype(np.int32)
    before, after = samples[whole].astype(np.float32), samples[whole + 1]
    audio = before + (after - before) * (places - whole).astype(np.float32)
    labels = _labels(EXAMPLE_FRAMES, beats_s / speed, beats_per_bar, None if onsets_s is None else onsets_s / speed)
    return audio, labels | {"musical": np.full(EXAMPLE_FRAMES // 2, musical)}


def _variant(dice: Dice, row: Row, rows: list[Row]) -> Examples:
    """The clip with other sound behind it, or cut off by another clip or by silence."""
    audio, labels = _replayed(dice, row)
    if len(row[1]) and dice.chance(0.25):
        audio += unit_rms(dice.pick(rows)[0][:-len(audio) - 1:-1].astype(np.float32)) * rms(audio) * dice.gain(-22, -7)
    if dice.chance(0.14):
        beatless = [other for other in rows if not len(other[1])]
        other, other_labels = _replayed(dice, dice.pick(beatless if beatless and dice.chance(0.6) else rows))
        other = unit_rms(other) * rms(audio) * dice.gain(-15 if other_labels["musical"][0] else -45, 0)
        if not other_labels["musical"][0] and dice.chance(0.3):
            other[:], other_labels["fast"][:] = 0, 0
        cut = dice.between(0.25, 0.7)
        if dice.chance(0.3):
            audio, other, labels, other_labels = other, audio, other_labels, labels
        audio[int(cut * len(audio)):] = other[int(cut * len(audio)):]
        for name, label in labels.items():
            label[int(cut * len(label)):] = other_labels[name][int(cut * len(label)):]
    audio *= min(1, 32767 / (float(np.abs(audio).max()) + 1))
    return ({"features": extract_features(audio.round().astype(np.int16))}
            | {name: torch.tensor(label).float() for name, label in labels.items()})


def load_examples(shards: list[Path]) -> Examples:
    """Keeps each shard's examples beside its audio, for as long as the firmware's features stay the same."""
    loaded = []
    for shard in shards:
        cache = shard.with_suffix(f".examples-{features_fingerprint():08x}")
        if not cache.exists():
            rows, dice = pickle.loads(shard.read_bytes()), Dice(0, *shard.name.encode())
            made = [_variant(dice, row, rows) for row in rows]
            unfinished = shard.with_suffix(".part")
            torch.save({name: torch.stack([one[name] for one in made]) for name in made[0]}, unfinished)
            unfinished.rename(cache)
        loaded.append(torch.load(cache))
    return {name: torch.cat([part.pop(name) for part in loaded]) for name in list(loaded[0])}
