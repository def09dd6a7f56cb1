"""Talking, rapping and singing, made from the speech synthesiser eSpeak NG."""
import io
import subprocess
import warnings
from functools import lru_cache

import numpy as np
from scipy import signal
from scipy.io import wavfile

from corpus.base import (CLIP_SAMPLES, CLIP_SECONDS, RATE_HZ, Audio, Dice, Part, add_at, hertz, notes_in, seconds,
                         silence, unit_rms)
from corpus.effects import filtered, stretched

SPEAKERS = ("en-us", "en+m3", "en+f2", "en-us+f4", "es+m2", "de+f3", "fr+m1", "it+f1", "en+klatt", "en-us+m7")
FORMANTS_HZ = ((730, 1090, 2440), (530, 1840, 2480), (300, 2200, 3000), (570, 840, 2410), (320, 870, 2240),
               (660, 1720, 2410), (490, 1350, 1700))


def _syllable(dice: Dice) -> str:
    return (dice.pick("b d f g h k l m n p r s t v w y sh th st br ch".split() + [""])
            + dice.pick("a e i o u ee oo ay ow".split()) + dice.pick(("", "", "", "n", "t", "s", "m", "k", "l")))


def _say(speaker: int, text: str, words_a_minute: int) -> Audio:
    wave = subprocess.run(["espeak-ng", "--stdout", "-v", SPEAKERS[speaker], "-s", str(words_a_minute), text],
                          capture_output=True, check=True).stdout
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Reached EOF")  # eSpeak cannot know the length of a WAV that it pipes
        rate_hz, samples = wavfile.read(io.BytesIO(wave))
    return unit_rms(signal.resample_poly(samples.astype(np.float32), RATE_HZ, rate_hz).astype(np.float32))


@lru_cache(maxsize=None)
def _monologue(speaker: int) -> Audio:
    dice = Dice(speaker)
    words = ("".join(_syllable(dice) for _ in range(dice.pick((1, 1, 2, 2, 3)))) + dice.pick("      ,.") + " "
             for _ in range(220))
    return _say(speaker, "".join(words), 140 + 6 * speaker)


@lru_cache(maxsize=None)
def _syllables(speaker: int) -> list[tuple[Audio, float]]:
    """Each with the time at which its vowel begins, which is what a rapper puts on the beat."""
    dice, found = Dice(speaker), []
    for _ in range(20):
        sound = _say(speaker, _syllable(dice), 190)
        voiced = np.abs(filtered(sound, "bandpass", (300, 1500)))
        found.append((sound, int(np.argmax(voiced > 0.4 * voiced.max())) / RATE_HZ))
    return found


def talk(dice: Dice) -> Audio:
    speech = _monologue(dice.below(len(SPEAKERS)))
    # Synthesised speech is more regular than people's, so its pace is made to wander.
    pace = stretched(dice.numpy.uniform(0.8, 1.2, 32).astype(np.float32), CLIP_SAMPLES) * dice.between(0.85, 1.15)
    places = (np.cumsum(pace, dtype=np.float64) + dice.below(len(speech))) % len(speech)
    talking: Audio = np.interp(places, np.arange(len(speech)), speech).astype(np.float32)
    return talking


def rap(dice: Dice, part: Part) -> Audio:
    track, syllables = silence(), _syllables(dice.below(len(SPEAKERS)))
    for start_s, length_s, _, velocity in notes_in(part.notes):
        sound, vowel_s = dice.pick(syllables)
        sound = sound[:int((vowel_s + length_s) * RATE_HZ)]
        fade = np.minimum(seconds(len(sound))[::-1] * 40, 1)
        add_at(track, start_s - vowel_s + dice.between(-0.015, 0.025), sound * fade, (velocity / 100) ** 2)
    return track


def sing(dice: Dice, part: Part) -> Audio:
    """Vowels that scoop into their pitch and waver, with consonants before them."""
    track, size, vibrato_hz = silence(), dice.between(0.95, 1.2), dice.between(4.5, 6.5)
    vibrato, breath, brightness = dice.between(0.003, 0.04), dice.gain(-35, -14), dice.between(0.3, 1.2)
    hiss = filtered(dice.noise(RATE_HZ), "highpass", dice.between(1500, 4500))
    earlier_hz = 200.0
    for start_s, length_s, pitch, velocity in notes_in(part.notes):
        time, pitch_hz = seconds(int((min(length_s, CLIP_SECONDS) + 0.04) * RATE_HZ)), hertz(min(pitch, 79))
        glide = (earlier_hz / pitch_hz - 1) * np.exp(-time / dice.between(0.015, 0.07))
        waver = vibrato * np.minimum(time * 3, 1) * np.sin(2 * np.pi * vibrato_hz * time)
        places = (np.cumsum(1 + glide + waver) * (pitch_hz * 1024 / RATE_HZ)).astype(np.int32) & 1023
        harmonics_hz = np.arange(513) * pitch_hz
        envelope = np.minimum(np.minimum(time / dice.log_between(0.01, 0.09), time[::-1] / 0.05), 1)
        waves = []
        for formants in (dice.pick(FORMANTS_HZ), dice.pick(FORMANTS_HZ)):
            shape = sum(brightness ** rank / (1 + ((harmonics_hz - formant * size) / 110) ** 2) / (1 + rank)
                        for rank, formant in enumerate((*formants, 3400)))
            spectrum = 1j * shape * (harmonics_hz > 0) * (harmonics_hz < 6500)
            waves.append(unit_rms(np.fft.irfft(spectrum).astype(np.float32))[places])
        vowel = waves[0] + (waves[1] - waves[0]) * (time / time[-1]) + dice.noise(len(time)) * breath
        start_s += dice.between(-0.03, 0.02)
        add_at(track, start_s, vowel * envelope, (velocity / 100) ** 2)
        if dice.chance(0.5):
            samples = int(dice.log_between(0.015, 0.11) * RATE_HZ)
            add_at(track, start_s - samples / RATE_HZ, hiss[:samples] * np.hanning(samples).astype(np.float32),
                   dice.gain(-16, 0))
        earlier_hz = min(max(pitch_hz, 80), 900)
    return track
