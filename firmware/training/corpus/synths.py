"""Synthesised instruments, and drum kits put together from sampled and synthesised strokes."""
from functools import lru_cache

import numpy as np

from corpus.base import RATE_HZ, Audio, Dice, Part, add_at, hertz, notes_in, seconds, silence, unit_peak
from corpus.effects import equalised, filtered
from corpus.sampler import drum_sample

KICKS, SNARES, HATS = (35, 36), (38, 39, 40), (42, 44, 46)
KITS = ((0, 0), (0, 8), (0, 16), (0, 32), (0, 40), (1, 0), (1, 8), (1, 16), (1, 32), (1, 40), (2, 0), (2, 16),
        (3, 0), (3, 0), (3, 0), (4, 0), (4, 0), (4, 0))
MACHINE_KITS = ((0, 24), (0, 25), (1, 24), (1, 25), (2, 24), (2, 25), (0, 16))
# The studio kits follow General MIDI only in these keys.
STUDIO_KEYS = (36, 37, 38, 39, 40, 41, 42, 43, 44, 45, 46, 47, 49, 51, 53, 54, 56, 57)


def decaying(dice: Dice, frequency_hz: float, decay_s: float, sweep: float = 0, noise: float = 0) -> Audio:
    time = seconds(int(min(decay_s * 6, 1) * RATE_HZ) + 8)
    glide_s = dice.log_between(0.006, 0.04)
    cycles = frequency_hz * (time + sweep * glide_s * (1 - np.exp(-time / glide_s)))
    sound: Audio = (np.sin(2 * np.pi * cycles) * (1 - noise) + dice.noise(len(time)) * noise) * np.exp(-time / decay_s)
    return sound


def machine_stroke(dice: Dice, key: int) -> Audio:
    if key in KICKS:
        kick = decaying(dice, dice.between(42, 75), dice.log_between(0.03, 0.25), dice.between(0, 5))
        add_at(kick, 0, decaying(dice, 2000, 0.003, noise=0.6), dice.between(0, 0.5) * dice.below(2))
        return unit_peak(np.tanh(kick * dice.log_between(0.3, 4)))
    if key in SNARES:
        snare = decaying(dice, dice.between(150, 280), dice.log_between(0.02, 0.1), 0.5, dice.between(0.25, 0.9))
        return unit_peak(filtered(snare, "highpass", dice.log_between(80, 1200)))
    hat = decaying(dice, 0, dice.log_between(0.008, 0.04) * (3 if key == 46 else 1), noise=1)
    return unit_peak(filtered(hat, "highpass", dice.between(3000, 7000), dice.pick((1, 2, 4))))


def _strokes(dice: Dice, kit: tuple[int, int], key: int, electronic: bool) -> list[Audio]:
    """A soft and a hard stroke of one drum, tuned and damped at random."""
    if key in KICKS + SNARES + HATS and dice.chance(0.6 if electronic else 0.05):
        return [machine_stroke(dice, key)] * 2
    key = 36 if key == 35 else key
    font, program = kit if kit[0] < 3 or key in STUDIO_KEYS else (dice.below(2), 0)
    speed, damping, strokes = dice.log_between(0.8, 1.25), dice.pick((0, 0, 5, 15)), []
    colour = dice.below(1 << 30)
    for velocity in (60, 110):
        sample = drum_sample(font, program, key, velocity)
        sound = np.interp(np.arange(0, len(sample), speed), np.arange(len(sample)), sample).astype(np.float32)
        sound *= np.exp(-damping * seconds(len(sound)))
        strokes.append(unit_peak(equalised(Dice(colour), sound, 3)) if key in KICKS + SNARES else sound)
    return strokes


def play_drums(dice: Dice, parts: list[Part], electronic: bool) -> Audio:
    track, kit = silence(), dice.pick(MACHINE_KITS if electronic else KITS)
    notes = np.concatenate([part.notes for part in parts])
    for key in np.unique(notes[:, 2]).astype(int).tolist():
        soft, hard = _strokes(dice, kit, key, electronic)
        gain = dice.gain(-5, 3) if key in KICKS + SNARES else dice.gain(-19, -4)
        for start_s, _, _, velocity in notes[notes[:, 2] == key].tolist():
            add_at(track, start_s, hard if velocity > 75 else soft, gain * (velocity / 127) ** 1.7)
    return track


def play_oscillators(dice: Dice, parts: list[Part], attack_s: float, decay_s: float) -> Audio:
    """A subtractive synthesiser: a bright wave fades into a dull one."""
    tilt, odd_only, detune = dice.pick((0.7, 1, 1, 2, 5)), dice.chance(0.3), dice.pick((0, 0, 0.003, 0.008))
    closing_s, dull_hz = dice.log_between(0.02, 1), dice.log_between(120, 2500)

    @lru_cache(maxsize=None)
    def tone(pitch: int, samples: int) -> Audio:
        harmonics = np.arange(1025)
        heard = (harmonics > 0) & (harmonics * hertz(pitch) < 7500) & ((harmonics % 2 == 1) | (not odd_only))
        spectrum = 1j * heard / np.maximum(harmonics, 1) ** tilt
        bright, dull = (np.fft.irfft(spectrum / (1 + (harmonics * hertz(pitch) / corner_hz) ** 2)).astype(np.float32)
                        for corner_hz in (dull_hz * 5, dull_hz))
        time, sound = seconds(samples), silence(samples)
        for ratio in sorted({1 - detune, 1 + detune}):
            places = (time * (hertz(pitch) * ratio * 2048)).astype(np.int32) & 2047
            sound += dull[places] + (bright - dull)[places] * np.exp(-time / closing_s)
        envelope = np.minimum(np.minimum(time, time[::-1]) / attack_s, 1) * np.exp(-time / decay_s)
        shaped: Audio = sound * envelope * 500
        return shaped

    track = silence()
    for part in parts:
        for start_s, length_s, pitch, velocity in notes_in(part.notes):
            add_at(track, start_s, tone(int(pitch), 400 * int(length_s * 40 + 1)), velocity / 127)
    return track
