"""What a hat hears besides music, mixed from real recordings: talk, crowds, clatter, weather, and the room itself."""
from dataclasses import dataclass, field

import numpy as np
from scipy import fft

from corpus import effects
from corpus.base import RATE_HZ, Audio, Dice, Samples, add_at, rms, seconds, silence, unit_peak, unit_rms
from kernels import replay
from labels import EXAMPLE_SAMPLES

LONGEST_RESPONSE = 1 << 15
EXAMPLE_S = EXAMPLE_SAMPLES / RATE_HZ


@dataclass
class Sounds:
    voices: list[Samples] = field(default_factory=list)  # each is minutes of speech
    babbles: list[Samples] = field(default_factory=list)  # mixed from the voices
    effects: list[Samples] = field(default_factory=list)
    noises: list[Samples] = field(default_factory=list)
    rooms: list[Audio] = field(default_factory=list)  # impulse responses
    loudspeakers: list[Audio] = field(default_factory=list)


def _excerpt(dice: Dice, sound: Samples, most_speed: float, count: int = EXAMPLE_SAMPLES) -> Audio:
    return unit_rms(replay(sound, dice.below(len(sound)), dice.log_between(1 / most_speed, most_speed), count))


def _through(audio: Audio, response: Audio) -> Audio:
    size = EXAMPLE_SAMPLES + LONGEST_RESPONSE
    heard: Audio = fft.irfft(fft.rfft(audio, size) * fft.rfft(response, size))[:len(audio)]
    return unit_rms(heard)


def in_room(dice: Dice, sounds: Sounds, audio: Audio) -> Audio:
    if not sounds.rooms or dice.chance(0.1):
        return unit_rms(effects.reverberated(dice, audio, dice.log_between(0.2, 1.8), dice.gain(-10, 6)))
    response = dice.pick(sounds.rooms).copy()
    if dice.chance(0.3):  # nearer to the source
        response[16 % len(response)] += np.linalg.norm(response) * dice.gain(-10, 3)
    return _through(audio, response)


def through_loudspeaker(dice: Dice, sounds: Sounds, audio: Audio) -> Audio:
    if sounds.loudspeakers and dice.chance(0.5):
        return _through(audio, dice.pick(sounds.loudspeakers)[:RATE_HZ // 4])
    return unit_rms(effects.filtered(audio, "highpass", dice.log_between(50, 260)))


def overloaded(dice: Dice, audio: Audio) -> Audio:
    """Near a stage the bass is far louder than the rest, and clips the microphone."""
    heavy = unit_rms(audio + effects.filtered(audio, "lowpass", dice.between(80, 160)) * dice.gain(3, 16))
    return unit_rms(np.clip(heavy * dice.gain(-6, 8), -1, 1))


def monologue(dice: Dice, sounds: Sounds) -> Audio:
    return _excerpt(dice, dice.pick(sounds.voices), 1.25)


def conversation(dice: Dice, sounds: Sounds) -> Audio:
    """People take turns, with pauses and interruptions."""
    track, time_s, longest_pause_s = silence(EXAMPLE_SAMPLES), dice.between(-1, 1), dice.log_between(0.2, 3)
    people = [(dice.pick(sounds.voices), dice.gain(-12, 0)) for _ in range(dice.pick((1, 2, 2, 3, 4)))]
    while time_s < EXAMPLE_S:
        (voice, gain), length_s = dice.pick(people), dice.log_between(0.4, 6)
        turn = _excerpt(dice, voice, 1.2, int(length_s * RATE_HZ))
        turn[:320] *= np.linspace(0, 1, 320)
        turn[-1600:] *= np.linspace(1, 0, 1600)
        add_at(track, time_s, turn, gain)
        time_s += length_s + dice.between(-0.3, longest_pause_s)
    return unit_rms(track)


def clatter(dice: Dice, sounds: Sounds) -> Audio:
    """Things that happen at no particular time: scattered, or in runs too short or too loose to be a beat."""
    track, time_s, gap_s = silence(EXAMPLE_SAMPLES), dice.between(-1, 1), dice.log_between(0.12, 2)
    things, in_runs = [dice.pick(sounds.effects) for _ in range(dice.pick((1, 2, 4, 12)))], dice.chance(0.4)
    longest, looseness = int(dice.log_between(0.15, 4) * RATE_HZ), dice.between(0.08, 0.3)
    while time_s < EXAMPLE_S:
        thing, pace_s, gain = dice.pick(things)[:longest], dice.log_between(0.15, 0.8), dice.gain(-15, 0)
        for _ in range(2 + dice.below(8) if in_runs else 1):
            speed = dice.log_between(0.85, 1.15)
            sound = replay(thing, 0, speed, int(len(thing) / speed) - 2)
            sound *= np.linspace(3, 0, len(sound), dtype=np.float32).clip(max=1)
            add_at(track, time_s, sound, gain * dice.gain(-6, 0))
            time_s += in_runs * pace_s * dice.numpy.lognormal(0, looseness)
        time_s += dice.numpy.exponential(gap_s)
    return unit_rms(track)


def ambience(dice: Dice, sounds: Sounds) -> Audio:
    if not sounds.noises:
        return effects.coloured_noise(dice, EXAMPLE_SAMPLES)
    return _excerpt(dice, dice.pick(sounds.noises), 1.4)


def footsteps(dice: Dice, sounds: Sounds) -> Audio:
    """Walking, sweeping or sawing: bursts of one kind of noise, no two alike, at a pace that is only nearly steady."""
    ground = effects.equalised(dice, ambience(dice, sounds), 8)
    track, time_s = ground * dice.gain(-45, -15), dice.between(-1, 1)
    pace_s, looseness, limp = dice.log_between(0.38, 1), dice.log_between(0.02, 0.08), dice.between(0, 0.05)
    rise_s, fall_s = dice.log_between(0.004, 0.08), dice.log_between(0.03, 0.25)
    since_s = seconds(RATE_HZ)
    while time_s < EXAMPLE_S:
        for delay_s, gain in ((0, 1.0), (dice.between(0.04, 0.2), dice.gain(-20, 0))):  # heel, then toe
            shape = (1 - np.exp(-since_s / rise_s)) * np.exp(-since_s / (fall_s * dice.log_between(0.7, 1.4)))
            start = dice.below(EXAMPLE_SAMPLES - RATE_HZ)
            add_at(track, time_s + delay_s, unit_rms(ground[start:start + RATE_HZ]) * shape, gain * dice.gain(-8, 0))
        limp = -limp
        pace_s *= dice.numpy.lognormal(0, 0.01)
        time_s += pace_s * dice.numpy.lognormal(limp, looseness)
    return unit_rms(track)


def babble(dice: Dice, sounds: Sounds) -> Samples:
    """A dozen people in a room. It is mixed once and kept, since a large crowd would be slow to mix for each scene."""
    people = sum((monologue(dice, sounds) * dice.gain(-8, 0) for _ in range(12)), silence(EXAMPLE_SAMPLES))
    return (unit_peak(in_room(dice, sounds, people)) * 32767).astype(np.int16)


def crowd(dice: Dice, sounds: Sounds) -> Audio:
    """The people nearby are dry, and still need a room. Often there are many more behind them."""
    track, spread_db = silence(EXAMPLE_SAMPLES), dice.between(3, 18)
    for _ in range(round(dice.log_between(2, 8))):
        track += monologue(dice, sounds) * dice.gain(-spread_db, 0)
    track = unit_rms(track)
    for _ in range(dice.pick((0, 1, 1, 2, 3))):
        track += _excerpt(dice, dice.pick(sounds.babbles), 1.15) * dice.gain(-8, 10)
    if dice.chance(0.4):
        track += clatter(dice, sounds) * rms(track) * dice.gain(-18, -2)
    return unit_rms(track)


def anything_but_music(dice: Dice, sounds: Sounds) -> Audio:
    kinds = (monologue, conversation, conversation, crowd, crowd, clatter, clatter, footsteps, footsteps, ambience,
             ambience, ambience)
    track = dice.pick(kinds)(dice, sounds)
    while dice.chance(0.35):
        track += dice.pick(kinds)(dice, sounds) * dice.gain(-20, 0)
    if dice.chance(0.5):
        track = in_room(dice, sounds, track)
    return unit_rms(effects.equalised(dice, track, 5) if dice.chance(0.5) else track)
