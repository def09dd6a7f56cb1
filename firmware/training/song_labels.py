"""Labels a whole song that keeps strict time with one tempo and one phase.

A network that loses the beat here and there is seldom wrong about the sum of minutes, so the labels are better than it.
"""
from dataclasses import dataclass

import numpy as np
import torch
from numpy.typing import NDArray
from scipy import fft

from corpus.base import RATE_HZ, Numbers, as_numbers
from kernels import extract_features
from labels import ACTIVATION_DELAY_S, FRAME_S, Beats, Song
from losses import PHASE_EVIDENCE_GAIN, SLOWEST_BPM, TEMPO_EVIDENCE_GAIN, TEMPOS, TEMPOS_PER_OCTAVE
from model import AFTER_DOWNBEAT, BANDS, BELIEF, EVIDENCE, FEATURE_STEPS_PER_UNIT, HARMONICS, TEMPO_KNOTS, Network

STEP_S = 2 * FRAME_S
TRANSFORM_STEPS = 1 << 17  # tempos 0.014 BPM apart
TEMPO_BINS = np.arange(round(62 / 60 * STEP_S * TRANSFORM_STEPS), round(195 / 60 * STEP_S * TRANSFORM_STEPS))
TEMPOS_HZ = TEMPO_BINS / TRANSFORM_STEPS / STEP_S
PHASES = np.arange(128) / 128
ORDERS = np.arange(1, HARMONICS + 1)

# These are log odds for each step, as in the decoder.
BELIEF_GAIN = 0.03
TEMPO_PRIOR = -0.0375 * np.log2(TEMPOS_HZ * 60 / 115) ** 2
FIRST_SOUND_BONUS = 0.08  # most songs begin on a beat, which exposes a network that prefers the off-beat
LEAST_MARGIN = 0.02
# And these are mean log odds of a downbeat.
FIRST_BAR_BONUS = 1.0  # most songs that begin on a beat begin on the first of a bar
LEAST_BAR_MARGIN = 0.6
STRETCH_S = 10.24


@dataclass
class Grid:
    beats_per_s: float
    first_phase: float  # in turns, at time 0

    def beats_around(self, start_s: float, end_s: float) -> Numbers:
        """With a few to spare at both ends."""
        first, last = (int(time_s * self.beats_per_s) for time_s in (start_s, end_s))
        return as_numbers((np.arange(first - 3, last + 5) - self.first_phase) / self.beats_per_s)


def _turns_apart(phases: Numbers) -> Numbers:
    distances: Numbers = np.abs((phases + 0.5) % 1 - 0.5)
    return distances


def _support(slow: torch.Tensor) -> Numbers:
    """The network's mean log odds for each tempo and first phase."""
    evidence, belief = slow[:, EVIDENCE].numpy(), slow[:, BELIEF].numpy()
    waves = PHASE_EVIDENCE_GAIN * evidence + BELIEF_GAIN * belief
    series = np.pad(waves[:, :HARMONICS] - 1j * waves[:, HARMONICS:2 * HARMONICS], ((1, 0), (0, 0)))
    spectra = fft.ifft(series, TRANSFORM_STEPS, axis=0, norm="forward") / len(slow)
    harmonics = spectra[TEMPO_BINS[:, None] * ORDERS, ORDERS - 1]
    knots = np.log2(TEMPOS_HZ * 60 / SLOWEST_BPM) * TEMPOS_PER_OCTAVE * (TEMPO_KNOTS - 1) / TEMPOS
    levels = np.interp(knots, np.arange(TEMPO_KNOTS), TEMPO_EVIDENCE_GAIN * evidence[:, 2 * HARMONICS:].mean(0))
    support: Numbers = (harmonics @ np.exp(2j * np.pi * ORDERS[:, None] * PHASES)).real + levels[:, None]
    return support


def _best_grid(support: Numbers, first_sound_s: float) -> Grid | None:
    """None if another tempo or phase is nearly as good."""
    on_first_sound = _turns_apart(TEMPOS_HZ[:, None] * first_sound_s + PHASES) < 0.1
    odds = support + TEMPO_PRIOR[:, None] + FIRST_SOUND_BONUS * on_first_sound
    tempo, phase = np.unravel_index(odds.argmax(), odds.shape)
    other_phases = odds[tempo, _turns_apart(PHASES - PHASES[phase]) > 0.2]
    other_tempos = odds[np.abs(np.log(TEMPOS_HZ / TEMPOS_HZ[tempo])) > 0.06]
    if odds[tempo, phase] - max(other_phases.max(), other_tempos.max()) < LEAST_MARGIN:
        return None
    return Grid(float(TEMPOS_HZ[tempo]), float(PHASES[phase]))


def _steady_stretches(features: torch.Tensor, grid: Grid) -> list[bool]:
    """Whether each stretch has its onsets at the same places in the beat as the rest of the song."""
    flux = features[:, :BANDS].float().mean(1).numpy()
    turns = (np.arange(1, len(flux) + 1) * FRAME_S - ACTIVATION_DELAY_S) * grid.beats_per_s
    frames = round(STRETCH_S / FRAME_S)
    terms = (flux - flux.mean()) * np.exp(-2j * np.pi * np.array([1, 2, 3, 4, 6, 8])[:, None] * turns)
    own = terms[:, :len(flux) // frames * frames].reshape(len(terms), -1, frames).sum(2)
    rest = own.sum(1, keepdims=True) - own
    sizes = np.linalg.norm(own, axis=0) * np.linalg.norm(rest, axis=0)
    return list((own * rest.conj()).real.sum(0) > 0.6 * sizes)


def _with_bars(beats_s: Numbers, after_downbeat: Numbers, first_sound_s: float) -> Beats:
    """In three or four, if one place in the bar stands out over the whole song."""
    beat_of_step = np.searchsorted(beats_s, np.arange(len(after_downbeat)) * STEP_S) - 1
    folds = [np.bincount(beat_of_step % beats, after_downbeat) / np.bincount(beat_of_step % beats) for beats in (3, 4)]
    odds = folds[0] if np.ptp(folds[0]) > 1.5 * np.ptp(folds[1]) else folds[1]
    first = int(np.abs(beats_s - first_sound_s).argmin())
    odds[first % len(odds)] += FIRST_BAR_BONUS * (abs(beats_s[first] - first_sound_s) < 0.07)
    if np.diff(np.sort(odds))[-1] < LEAST_BAR_MARGIN:
        return Beats(beats_s)
    return Beats(np.concatenate((beats_s[0] - np.arange(-odds.argmax() % len(odds), 0, -1) * (beats_s[1] - beats_s[0]),
                                 beats_s)), len(odds))


def label_song(network: Network, samples: NDArray[np.int16]) -> Song | None:
    """None for a song whose beat is in doubt or whose tempo wanders."""
    features, levels = extract_features(samples // 4)[0], np.abs(samples[:10 * RATE_HZ].astype(np.float32))
    with torch.no_grad():
        slow = network((features[:len(features) // 2 * 2, None] / FEATURE_STEPS_PER_UNIT).expand(-1, 4, -1))[0][:, 0]
    first_sound_s = float(np.argmax(levels > 0.03 * levels.max())) / RATE_HZ
    grid = _best_grid(_support(slow), first_sound_s)
    if grid is None:
        return None
    steady = _steady_stretches(features, grid)
    starts_s = [index * STRETCH_S for index in range(len(steady) - 1) if steady[index] and steady[index + 1]]
    if sum(steady) <= 0.6 * len(steady) or not starts_s:
        return None
    beats_s = grid.beats_around(0, len(samples) / RATE_HZ)
    return Song(_with_bars(beats_s, slow[:, AFTER_DOWNBEAT].numpy(), first_sound_s), starts_s)
