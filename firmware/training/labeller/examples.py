"""The corpus as spectrograms, and batches of stretches of them, each changed in speed, pitch and sound."""
from dataclasses import dataclass

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor

from corpus.base import Dice, Numbers, as_audio
from labeller.spectrogram import BANDS, FRAME_ROWS, ROWS_PER_S, STEPS_PER_OCTAVE, features

STRETCH_FRAMES = 704
STEPS_PER_DB = STEPS_PER_OCTAVE / 6.02


@dataclass
class Example:
    steps: NDArray[np.uint8]
    beats_s: Numbers  # none if it has no beat
    beats_per_bar: int  # 0 if the bars are not known; otherwise the first beat begins one


@dataclass
class Batch:
    features: Tensor
    position: Tensor  # [clip, frame], in beats; NaN before the first beat, after the last, and without any
    beats_per_bar: Tensor
    rhythmic: Tensor


def _curve(dice: Dice, knots: int, length: int) -> NDArray[np.float32]:
    return as_audio(np.interp(np.linspace(0, knots - 1, length), np.arange(knots), dice.numpy.standard_normal(knots)))


def _rows(dice: Dice, count: int) -> Numbers:
    """Places in a spectrogram, at a speed that wanders as a band's does, or now and then as a soloist's."""
    wander = dice.between(0.03, 0.1) if dice.chance(0.12) else 0.025 * dice.between(0, 1) ** 2
    speeds = np.exp(dice.between(-0.17, 0.17) + wander * _curve(dice, 4 + dice.below(8), STRETCH_FRAMES))
    rows = np.cumsum(speeds * FRAME_ROWS, dtype=np.float64)
    rows *= min(1, (count - 1) / rows[-1])
    placed: Numbers = rows + (count - 1 - rows[-1]) * dice.between(0, 1)
    return placed


def _transposed(dice: Dice, steps: NDArray[np.uint8]) -> NDArray[np.float32]:
    return steps.take(np.arange(BANDS) + dice.below(9) - 4, axis=1, mode="clip").astype(np.float32)


def _magnitudes(steps: NDArray[np.float32]) -> NDArray[np.float32]:
    magnitudes: NDArray[np.float32] = np.exp((steps - 128) * np.float32(np.log(2) / STEPS_PER_OCTAVE))
    return np.asarray(magnitudes / magnitudes.mean(), dtype=np.float32)


def _sound(dice: Dice, example: Example, rows: Numbers, other: Example) -> NDArray[np.float32]:
    loose = rows + _curve(dice, 90, len(rows)) * 1.5 * dice.between(0, 1) ** 2
    steps = _transposed(dice, example.steps.take(loose.round().astype(int), axis=0, mode="clip"))
    steps += _curve(dice, 7, BANDS) * dice.between(0, 7) * STEPS_PER_DB
    for _ in range(2):  # real parts stand out less evenly than rendered ones
        steps += _curve(dice, 20 + dice.below(80), len(rows))[:, None] * (_curve(dice, 4, BANDS) * dice.between(0, 4))
    if dice.chance(0.3):
        steps -= 60 * (np.abs(np.arange(BANDS) - dice.between(-5, BANDS + 5)) < dice.between(3, 16))
    sound = _magnitudes(steps)
    if len(example.beats_s) and dice.chance(0.4):  # a singer or soloist who does not keep to the beat
        free_rows = dice.below(len(other.steps)) + np.cumsum(np.exp(0.4 * _curve(dice, 30, len(rows))) * 1.3)
        free = _transposed(dice, other.steps.take(free_rows.astype(int) * dice.pick((1, -1)), axis=0, mode="wrap"))
        free -= (((np.arange(BANDS) - dice.between(30, 60)) / 10) ** 2).astype(np.float32)
        sound = np.maximum(sound, _magnitudes(free) * dice.gain(-16, -2))
    if dice.chance(0.3):  # reverberation, which softens attacks and fills the gaps
        tail, decay = sound.copy(), dice.between(0.85, 0.97)
        for frames in (1, 2, 4, 8, 16):
            tail[frames:] = np.maximum(tail[frames:], tail[:-frames] * decay ** frames)
        sound[2:] = np.maximum(sound[2:], tail[:-2] * dice.between(0.3, 0.9))
    return sound * np.float32(dice.gain(-7, 7) / sound.mean())


def draw_batch(dice: Dice, chosen: list[Example], others: list[Example]) -> Batch:
    sounds, positions = [], []
    for example in chosen:
        rows, beats_s = _rows(dice, len(example.steps)), example.beats_s
        sounds.append(_sound(dice, example, rows, dice.pick(others)))
        positions.append(np.interp(rows / ROWS_PER_S, beats_s, np.arange(len(beats_s)), np.nan, np.nan)
                         if len(beats_s) else np.full(len(rows), np.nan))
    return Batch(features(torch.from_numpy(np.stack(sounds))), torch.tensor(np.stack(positions)).float(),
                 torch.tensor([[example.beats_per_bar] for example in chosen]),
                 torch.tensor([[float(len(example.beats_s) > 0)] for example in chosen]))
