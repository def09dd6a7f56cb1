"""Sampled instruments, played by FluidSynth through its C interface."""
import ctypes
from ctypes import c_char_p, c_double, c_int, c_void_p
from functools import lru_cache

import numpy as np
from scipy.signal import resample_poly

from corpus.base import CLIP_SAMPLES, RATE_HZ, Audio, Dice, Part, notes_in, silence, unit_peak

FONT_FOLDER = "/usr/share/sounds/sf2/"
GENERAL_FONTS = ("FluidR3_GM.sf2", "MuseScore_General_Full.sf2", "TimGM6mb.sf2")
STUDIO_KIT_FONTS = ("Black_Pearl_4_LV2.sf2", "Red_Zeppelin_4_LV2.sf2")
DRUM_BANK = 128
BLOCK_SAMPLES = 64  # FluidSynth starts notes only between its blocks
DRUM_OVERSAMPLING = 3  # cymbals played at our own rate would alias into the bass

_fluid = ctypes.CDLL("libfluidsynth.so.3")
_fluid.new_fluid_settings.restype = c_void_p
_fluid.new_fluid_synth.restype = c_void_p
_fluid.fluid_synth_write_float.argtypes = [c_void_p, c_int, c_void_p, c_int, c_int, c_void_p, c_int, c_int]


class Sampler:
    def __init__(self, rate_hz: int, fonts: tuple[str, ...]) -> None:
        for log_level in (1, 2):  # it complains of every note that a font lacks
            _fluid.fluid_set_log_function(log_level, None, None)
        settings = c_void_p(_fluid.new_fluid_settings())
        _fluid.fluid_settings_setnum(settings, b"synth.sample-rate", c_double(rate_hz))
        for name, value in ((b"reverb.active", 0), (b"chorus.active", 0), (b"polyphony", 28), (b"lock-memory", 0),
                            (b"threadsafe-api", 0)):
            _fluid.fluid_settings_setint(settings, b"synth." + name, value)
        self._synth = c_void_p(_fluid.new_fluid_synth(settings))
        self._fonts = [_fluid.fluid_synth_sfload(self._synth, c_char_p((FONT_FOLDER + font).encode()), 0)
                       for font in fonts]
        if min(self._fonts) < 0:
            raise FileNotFoundError(f"FluidSynth cannot load all of {', '.join(fonts)} from {FONT_FOLDER}")

    def select(self, channel: int, font: int, bank: int, program: int) -> bool:
        return not _fluid.fluid_synth_program_select(self._synth, channel, self._fonts[font], bank, program)

    def play(self, events: list[tuple[int, int, int, int]], samples: int) -> Audio:
        """Events are (sample, velocity, channel, key); a velocity of 0 ends a note."""
        left, right, done = silence(samples), silence(samples), 0
        left_address, right_address = left.ctypes.data, right.ctypes.data
        for sample, velocity, channel, key in sorted(events) + [(samples, 0, 0, 0)]:
            until = min(round(sample / BLOCK_SAMPLES) * BLOCK_SAMPLES, samples)
            if until > done:
                _fluid.fluid_synth_write_float(self._synth, until - done, left_address, done, 1, right_address, done, 1)
                done = until
            _fluid.fluid_synth_noteon(self._synth, channel, key, velocity)
        _fluid.fluid_synth_all_sounds_off(self._synth, -1)
        return left + right


@lru_cache
def _tonal_sampler() -> Sampler:
    return Sampler(RATE_HZ, GENERAL_FONTS)


@lru_cache
def _drum_sampler() -> Sampler:
    return Sampler(RATE_HZ * DRUM_OVERSAMPLING, GENERAL_FONTS + STUDIO_KIT_FONTS)


def play_parts(dice: Dice, parts: list[Part]) -> Audio:
    sampler, events = _tonal_sampler(), []
    programs = sorted({part.program for part in parts})[:9]
    for channel, program in enumerate(programs):
        sampler.select(channel, dice.pick((0, 0, 1, 1, 2)), 0, program)
        for start_s, length_s, key, velocity in notes_in(np.concatenate(
                [part.notes for part in parts if part.program == program])):
            events += [(int(start_s * RATE_HZ), int(velocity), channel, int(key)),
                       (int((start_s + length_s) * RATE_HZ) - BLOCK_SAMPLES, 0, channel, int(key))]
    return sampler.play(events, CLIP_SAMPLES)


@lru_cache(maxsize=None)
def drum_sample(font: int, kit: int, key: int, velocity: int) -> Audio:
    """One stroke, at a peak of 1. Fonts are numbered through GENERAL_FONTS and then STUDIO_KIT_FONTS."""
    sampler = _drum_sampler()
    if not sampler.select(0, font, DRUM_BANK, kit):
        sampler.select(0, font, 0, 0)
    stroke = sampler.play([(0, velocity, 0, key)], 20480 * DRUM_OVERSAMPLING)
    sound: Audio = unit_peak(resample_poly(stroke, 1, DRUM_OVERSAMPLING).astype(np.float32))
    return sound[:int(np.flatnonzero(np.abs(sound) > 0.002).max(initial=64))]
