"""Whole clips as a microphone hears them, with their labels."""
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from corpus import composer, effects, synths, voice
from corpus.base import (CLIP_SAMPLES, CLIP_SECONDS, RATE_HZ, START, VELOCITY, Audio, Dice, Numbers, Part, Role, Score,
                         add_at, as_numbers, note_table, rms, seconds, silence, unit_peak, unit_rms)
from corpus.midi import Groove
from corpus.performance import Performance, beat_times, perform
from corpus.sampler import drum_sample, play_parts
from corpus.styles import DECEPTIVE_STYLES, STYLES

STEM_LEVELS_DB: dict[Role, tuple[int, int]] = {"drums": (-11, 4), "bass": (-9, 3), "harmony": (-7, 3), "lead": (-6, 5)}


@dataclass
class Clip:
    audio: Audio
    beats_s: Numbers = field(default_factory=lambda: np.zeros(0))  # none if it has no beat
    beats_per_bar: int = 0  # 0 if nothing marks the bar
    onsets_s: Numbers | None = None  # None if they are not known
    musical: bool = True  # as pads and hi-hats are, though they have no beat


def _stem(dice: Dice, role: Role, parts: list[Part], electronic: bool) -> Audio:
    if role == "drums":
        return synths.play_drums(dice, parts, electronic)
    if role == "lead" and len(parts) == 1 and dice.chance(0.6):
        return voice.rap(dice, parts[0]) if dice.chance(0.3) else voice.sing(dice, parts[0])
    if dice.chance(0.55 if electronic else 0.03):
        return synths.play_oscillators(dice, parts, dice.log_between(0.002, 0.02), dice.log_between(0.08, 3))
    stem = play_parts(dice, parts)
    if dice.chance(0.6 if parts[0].program in (29, 30) else 0.06):
        stem = effects.filtered(effects.saturated(stem, dice.log_between(1, 12)), "lowpass", dice.between(3000, 6000))
    return stem


def _mix(dice: Dice, performance: Performance) -> Audio:
    mix, period_s = silence(), float(np.median(np.diff(performance.beats_s)))
    ducking = silence()
    if performance.electronic and dice.chance(0.3):
        dip = np.linspace(dice.between(0.4, 0.95), 0, int(period_s * dice.between(0.3, 0.8) * RATE_HZ))
        for beat_s in performance.beats_s:
            add_at(ducking, beat_s, dip.astype(np.float32))
    for role, level_db in STEM_LEVELS_DB.items():
        if parts := [part for part in performance.parts if part.role == role]:
            stem = _stem(dice, role, parts, performance.electronic)
            if role != "bass" and dice.chance(0.25 if performance.electronic and role != "drums" else 0.05):
                stem = effects.echoed(stem, period_s * dice.pick((0.25, 0.5, 0.75, 0.75, 1)), dice.between(0.15, 0.5))
            if dice.chance(0.3):
                stem = effects.compressed(dice, stem)
            mix += stem * (1 if role == "drums" else 1 - ducking) * (dice.gain(*level_db) / max(rms(stem), 1e-4))
    if dice.chance(0.1):
        mix += voice.talk(dice) * rms(mix) * dice.gain(-18, -2)
    if dice.chance(0.8):
        mix = effects.reverberated(dice, mix, dice.log_between(0.3, 2.5), dice.gain(-20, -3))
    if dice.chance(0.5):
        mix = effects.compressed(dice, mix)
    return effects.saturated(mix, dice.log_between(0.2, 1.5)) if dice.chance(0.5) else mix


def _music(dice: Dice, score: Score) -> Clip:
    kept: tuple[str, ...] = tuple(STEM_LEVELS_DB)
    if dice.chance(0.2):
        kept = dice.pick((("drums",), ("drums", "bass"), ("drums", "lead"), *[("bass", "harmony", "lead")] * 4))
    score.parts = [part for part in score.parts if part.role in kept] or score.parts
    performance = perform(dice, score)
    onsets = [part.notes[part.notes[:, VELOCITY] > 60, START] for part in performance.parts]
    if sum(map(len, onsets)) < 12:
        return _metronome(dice)
    return Clip(_mix(dice, performance), performance.beats_s, score.beats_per_bar, np.concatenate(onsets))


def _metronome(dice: Dice) -> Clip:
    """Clicks, beeps or a bare drum on every beat, some of them weaker, and perhaps a hi-hat between."""
    beats_s, track = beat_times(dice, dice.log_between(60, 190), 0), silence()
    sound = synths.machine_stroke(dice, 36) if dice.chance(0.5) else synths.decaying(
        dice, dice.log_between(60, 3000), dice.log_between(0.0005, 0.05), noise=dice.pick((0, 0, 0.3, 1)))
    accents = dice.pick(((1,), (1,), (1, 0), (1, 0), (1, 0, 0), (1, 0, 0, 0)))
    weak, hat, hat_gain = dice.gain(-13, -2), synths.machine_stroke(dice, 42), dice.gain(-24, -8) * dice.chance(0.4)
    between_s = (beats_s[1:] + beats_s[:-1]) / 2
    for index, beat_s in enumerate(beats_s[:-1]):
        add_at(track, beat_s, sound, 1 if accents[index % len(accents)] else weak)
        for time_s in (beat_s, between_s[index]):
            add_at(track, time_s, hat, hat_gain)
    if dice.chance(0.3):
        track += unit_rms(_pads(dice)) * rms(track) * dice.gain(-15, 0)
    return Clip(track, beats_s, len(accents) * (len(accents) > 2), np.append(beats_s, between_s[:999 * (hat_gain > 0)]))


def _pads(dice: Dice) -> Audio:
    part = composer.pad(dice, composer.Harmony(dice, 4))
    part.notes[:, :2] *= dice.between(1.8, 9) / part.notes[0, 1]
    part.notes = part.notes[part.notes[:, START] < CLIP_SECONDS]
    part.notes[:, 1] += dice.between(0, 0.8)
    part.notes[:, 2] += dice.pick((-12, 0, 0))
    if dice.chance(0.5):
        return play_parts(dice, [part])
    return synths.play_oscillators(dice, [part], dice.log_between(0.05, 1.5), 100)


def _beatless(dice: Dice) -> Clip:
    kind = dice.pick(("noise", "noise", "pads", "pads", "pads", "talk", "talk", "hats", "hats", "knocks"))
    if kind == "pads":
        return Clip(_pads(dice))
    if kind == "talk":
        return Clip(sum((voice.talk(dice) * dice.gain(-12, 0) for _ in range(dice.pick((1, 1, 2, 4)))), silence()),
                    musical=False)
    if kind == "hats":
        times_s = as_numbers(np.arange(dice.between(0, 0.5), CLIP_SECONDS, dice.log_between(0.09, 0.55)))
        key, accents = dice.pick(synths.HATS), (100, dice.between(60, 100))
        notes = note_table([(time_s, 0.1, key, accents[index % 2]) for index, time_s in enumerate(times_s)])
        hats = synths.play_drums(dice, [Part("drums", 0, notes)], dice.chance(0.7))
        return Clip(effects.filtered(hats, "highpass", 2500), onsets_s=times_s)
    swell = effects.stretched(dice.numpy.lognormal(0, dice.pick((0, 0, 0.2, 0.6)), 16).astype(np.float32), CLIP_SAMPLES)
    track = effects.coloured_noise(dice, CLIP_SAMPLES) * swell
    track += np.sin(2 * np.pi * dice.pick((50, 60, 100, 120)) * seconds(CLIP_SAMPLES)) * dice.gain(-40, 6)
    times_s = dice.numpy.uniform(0, CLIP_SECONDS, dice.below(40) * (kind == "knocks"))
    for time_s in times_s:
        add_at(track, time_s, synths.decaying(dice, dice.log_between(60, 3000), dice.log_between(0.003, 0.1),
                                              noise=dice.between(0, 1)), dice.gain(14, 40))
    return Clip(track, onsets_s=times_s, musical=False)


def _limping(dice: Dice) -> Clip:
    """A fast bare drum whose every second stroke is weak, which invites half the tempo."""
    beats_s = beat_times(dice, dice.log_between(115, 180), 0)
    weak, track = dice.gain(-18, -4), silence()
    kick = synths.machine_stroke(dice, 36) if dice.chance(0.7) else drum_sample(dice.below(5), 0, 36, 110)
    for index, beat_s in enumerate(beats_s):
        add_at(track, beat_s, kick, weak if index % 2 else 1)
    if dice.chance(0.7):
        harmony = composer.Harmony(dice, 4)
        harmony.chord_beats = dice.pick((4, 4, 8))
        chords = composer.pad(dice, harmony)
        chords.notes[:, :2] *= beats_s[1] - beats_s[0]
        chords.notes[:, START] += beats_s[0]
        chords.notes = chords.notes[chords.notes[:, START] < CLIP_SECONDS]
        pads = synths.play_oscillators(dice, [chords], dice.log_between(0.05, 0.8), 100)
        track += unit_rms(pads) * rms(track) * dice.gain(-15, 2)
    return Clip(track, beats_s, 0, beats_s)


def _faint_hats(dice: Dice) -> Clip:
    """Hi-hats alone, most of whose sound is too high for the microphone, so that the room's noise is close behind."""
    times_s = as_numbers(np.arange(dice.between(0, 0.5), CLIP_SECONDS, dice.log_between(0.11, 0.5)))
    hat = synths.decaying(dice, 0, dice.log_between(0.01, 0.08), noise=1)
    hat = effects.filtered(hat, "highpass", dice.between(4000, 7500), dice.pick((1, 1, 2)))
    weak, track = dice.gain(-12, 0), silence()
    for index, time_s in enumerate(times_s):
        add_at(track, time_s, hat, weak if index % 2 else 1)
    return Clip(unit_rms(track) + effects.coloured_noise(dice, CLIP_SAMPLES) * dice.gain(-45, 3), onsets_s=times_s)


def record(dice: Dice, audio: Audio) -> NDArray[np.int16]:
    """Straight from the file, or through a loudspeaker and a room."""
    noise_db = (-70, -30) if dice.chance(0.6) else (-200, -200)
    if dice.chance(0.4):
        audio = effects.filtered(audio, "highpass", dice.log_between(60, 260), dice.pick((2, 2, 4)))
        audio = effects.reverberated(dice, audio, dice.between(0.2, 1.0), dice.gain(-10, 4))
        noise_db = (-45, -12)
    audio = unit_rms(audio) + effects.coloured_noise(dice, len(audio)) * dice.gain(*noise_db)
    if dice.chance(0.08):
        audio[dice.below(len(audio)):] *= dice.gain(-22, 22)
    samples: NDArray[np.int16] = np.round(unit_peak(audio) * 32767 * dice.gain(-36, 0)).astype(np.int16)
    return samples


def make_clip(dice: Dice, songs: list[Score], styles: list[list[Groove]]) -> Clip:
    kind = dice.between(0, 1)
    if kind < 0.07:
        return _beatless(dice)
    if kind < 0.10:
        return _metronome(dice)
    if kind < 0.20:
        return _music(dice, composer.compose_drumless(dice))
    if kind < 0.37:
        return _music(dice, composer.quote(dice, dice.pick(songs)))
    return _music(dice, composer.arrange(dice, dice.pick(styles)) if kind < 0.65 else composer.compose(dice, STYLES))


def make_hard_clip(dice: Dice, songs: list[Score], styles: list[list[Groove]]) -> Clip:
    """Music that misleads trackers: loud off-beats, compound time, and often no drums."""
    kind = dice.between(0, 1)
    if kind < 0.17:
        return make_clip(dice, songs, styles)
    if kind < 0.23:
        return _limping(dice)
    if kind < 0.27:
        return _faint_hats(dice)
    if kind < 0.35:
        return _music(dice, composer.compose_drumless(dice))
    score = composer.compose_compound(dice) if kind < 0.52 else composer.compose(dice, DECEPTIVE_STYLES)
    if dice.chance(0.45 if kind < 0.52 else 0.15):
        score.parts = [part for part in score.parts if part.role != "drums"]
    return _music(dice, score)


def make_drummer_clip(dice: Dice, drummers: list[Score]) -> Clip:
    """A person at the drums, with a band of ours around them."""
    return _music(dice, composer.accompany(dice, dice.pick(drummers)))
