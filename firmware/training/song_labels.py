"""Labels a whole song that keeps strict time with one tempo and one phase.

A network that loses the beat here and there is seldom wrong about the sum of minutes, so the labels are better than it.
"""
from dataclasses import dataclass

import numpy as np
import torch
from numpy.typing import NDArray
from scipy import fft

from augment import BANDS
from corpus.base import RATE_HZ, Numbers
from dataset import ACTIVATION_DELAY_S, FRAME_S
from kernels import extract_features
from losses import PHASE_EVIDENCE_GAIN, SLOWEST_BPM, TEMPO_EVIDENCE_GAIN, TEMPOS, TEMPOS_PER_OCTAVE
from model import BELIEF, EVIDENCE, FEATURE_STEPS_PER_UNIT, HARMONICS, TEMPO_KNOTS, Network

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


@dataclass
class Grid:
    beats_per_s: float
    first_phase: float  # in turns, at time 0

    def beats_around(self, start_s: float, end_s: float) -> Numbers:
        """With a few to spare at both ends."""
        first, last = (int(time_s * self.beats_per_s) for time_s in (start_s, end_s))
        beats_s: Numbers = (np.arange(first - 3, last + 5) - self.first_phase) / self.beats_per_s
        return beats_s


def _turns_apart(phases: Numbers) -> Numbers:
    distances: Numbers = np.abs((phases + 0.5) % 1 - 0.5)
    return distances


def _support(network: Network, features: torch.Tensor) -> Numbers:
    """The network's mean log odds for each tempo and first phase."""
    with torch.no_grad():
        slow = network((features[:len(features) // 2 * 2, None] / FEATURE_STEPS_PER_UNIT).expand(-1, 4, -1))[0][:, 0]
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


def _steady_stretches(features: torch.Tensor, grid: Grid, stretch_s: float) -> list[bool]:
    """Whether each stretch has its onsets at the same places in the beat as the rest of the song."""
    flux = features[:, :BANDS].float().mean(1).numpy()
    turns = (np.arange(1, len(flux) + 1) * FRAME_S - ACTIVATION_DELAY_S) * grid.beats_per_s
    frames = round(stretch_s / FRAME_S)
    terms = (flux - flux.mean()) * np.exp(-2j * np.pi * np.array([1, 2, 3, 4, 6, 8])[:, None] * turns)
    own = terms[:, :len(flux) // frames * frames].reshape(len(terms), -1, frames).sum(2)
    rest = own.sum(1, keepdims=True) - own
    sizes = np.linalg.norm(own, axis=0) * np.linalg.norm(rest, axis=0)
    return list((own * rest.conj()).real.sum(0) > 0.6 * sizes)


def label_song(network: Network, samples: NDArray[np.int16], stretch_s: float) -> tuple[Grid, list[bool]] | None:
    """The grid, and which stretches keep to it. None for a song whose beat is in doubt or whose tempo wanders."""
    features, levels = extract_features(samples // 4), np.abs(samples.astype(np.float32))
    grid = _best_grid(_support(network, features), float(np.argmax(levels > 0.03 * levels.max())) / RATE_HZ)
    if grid is None:
        return None
    steady = _steady_stretches(features, grid, stretch_s)
    return (grid, steady) if sum(steady) > 0.6 * len(steady) else None
