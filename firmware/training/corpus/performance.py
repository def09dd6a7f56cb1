"""Plays a score as people do: with drifting tempo, swing, loose timing, and parts that come and go."""
from dataclasses import dataclass

import numpy as np

from corpus.base import CLIP_SECONDS, LENGTH, START, VELOCITY, Dice, Numbers, Part, Score

GRID_BEATS = 128


@dataclass
class Performance:
    parts: list[Part]  # in seconds
    beats_s: Numbers  # from before the clip to after it
    beats_per_bar: int
    electronic: bool


def beat_times(dice: Dice, bpm: float, unsteadiness: float) -> Numbers:
    log_period = np.cumsum(dice.numpy.normal(0, unsteadiness * 0.4, GRID_BEATS))
    log_period = np.clip(log_period, -0.15, 0.15) + dice.numpy.normal(0, unsteadiness * 0.6, GRID_BEATS)
    if dice.chance(0.08):
        ramp = (np.arange(GRID_BEATS) - dice.between(8, 28)) / dice.pick((0.01, 0.01, 12, 30))
        log_period += np.clip(ramp, 0, 1) * dice.between(-0.25, 0.25)
    periods = 60 / bpm * np.exp(log_period)
    if dice.chance(0.04):
        periods[10 + dice.below(16)] *= dice.between(1.2, 1.8)
    times: Numbers = np.concatenate(([0], np.cumsum(periods)))
    return times + (dice.between(0, 1) if dice.chance(0.2) else -dice.between(0, 8) * 60 / bpm)


def _swung(beats: Numbers, score: Score) -> Numbers:
    units = beats / score.swung_beats
    swung: Numbers = (np.floor(units) + np.interp(units % 1, (0, 0.5, 1), (0, score.swing, 1))) * score.swung_beats
    return swung


def perform(dice: Dice, score: Score) -> Performance:
    has_drums = any(part.role == "drums" for part in score.parts)
    by_machine = score.electronic or dice.chance(0.25)
    beats_s = beat_times(dice, score.bpm, 0 if by_machine else dice.log_between(0.003, 0.015 if has_drums else 0.04))
    looseness_s = dice.between(0, 0.002) if by_machine else dice.between(0.003, 0.014)
    rests = {}
    for role in ("drums", "bass", "harmony", "lead"):
        first = score.beats_per_bar * dice.below(9)
        rests[role] = (first, first + score.beats_per_bar * dice.pick((1, 2, 4, 8)) * dice.chance(0.15))
    parts = []
    for part in score.parts:
        notes = part.notes[(part.notes[:, START] < rests[part.role][0] - 0.1)
                           | (part.notes[:, START] >= rests[part.role][1] - 0.1)]
        starts, ends = (np.interp(_swung(beats, score), np.arange(len(beats_s)), beats_s)
                        for beats in (notes[:, START], notes[:, START] + notes[:, LENGTH]))
        spread_s = looseness_s * {"drums": 0.6, "lead": 2.0}.get(part.role, 1.0)
        # Notes of one chord share most of their error.
        shared = dice.numpy.normal(0, spread_s, 1024)[np.round(notes[:, START] * 6).astype(int) % 1024]
        notes[:, START] = starts + shared + dice.numpy.normal(0, spread_s / 3, len(notes))
        notes[:, LENGTH] = np.maximum(ends - starts, 0.04)
        notes[:, VELOCITY] = np.clip(notes[:, VELOCITY] * dice.numpy.normal(1, looseness_s * 10, len(notes)), 15, 127)
        notes = notes[(notes[:, START] + notes[:, LENGTH] > 0) & (notes[:, START] < CLIP_SECONDS)]
        if len(notes):
            parts.append(Part(part.role, part.program, notes))
    return Performance(parts, beats_s, score.beats_per_bar, score.electronic)
