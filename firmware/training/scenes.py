"""Puts music in rooms, among people and after other music: 18 s of what a hat might hear, with its labels."""
import pickle
import zlib
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from corpus import effects, surroundings
from corpus.base import RATE_HZ, Audio, Dice, Numbers, Samples, as_audio, rms, unit_peak, unit_rms
from corpus.clips import slow_kick
from corpus.surroundings import Sounds
from kernels import replay
from labels import EXAMPLE_SAMPLES, Beats, Labels, Song, labels_of

HELD_OUT_SONG_EVERY = 12
Row = tuple[Samples, Numbers, int, Numbers | None, bool]  # as make_corpus.py saves a clip
Scene = tuple[Audio, Labels]


@dataclass
class Material:
    rendered: list[Row]
    songs: list[tuple[Path, Song]]  # none until they have been labelled
    sounds: Sounds


def load_material(corpus: Path, held_out: bool) -> Material:
    first, *others = sorted(corpus.glob("audio-*.pickle"))
    labels = corpus / "song-labels.pickle"
    songs = pickle.loads(labels.read_bytes()) if labels.exists() else {}
    return Material([row for shard in ([first] if held_out else others) for row in pickle.loads(shard.read_bytes())],
                    [(corpus / "songs" / name, song) for name, song in songs.items()
                     if (zlib.crc32(name.encode()) % HELD_OUT_SONG_EVERY == 0) == held_out],
                    pickle.loads((corpus / "sounds.pickle").read_bytes())[held_out])


def _replayed(dice: Dice, samples: Samples, beats: Beats, start_s: float) -> Scene:
    speed = dice.log_between(0.9, 1.11)
    return (unit_rms(replay(samples, round(start_s * RATE_HZ), speed, EXAMPLE_SAMPLES)),
            labels_of(beats.replayed(start_s, speed)))


def _song(dice: Dice, material: Material) -> Scene:
    path, song = dice.pick(material.songs)
    start_s = dice.pick(song.starts_s)
    next_s = [later for later in song.starts_s if start_s < later < start_s + 11]
    start_s = dice.between(start_s, min(next_s, default=start_s))
    audio, labels = _replayed(dice, np.memmap(path, np.int16, "c"), song.beats, start_s)
    if dice.chance(0.3):  # few of these songs have words, and a voice must not mean that there is no beat
        voice = dice.pick((surroundings.monologue, surroundings.conversation))
        audio += voice(dice, material.sounds) * dice.gain(-12, 3)
    return effects.equalised(dice, audio, 4) if dice.chance(0.5) else audio, labels


def _music(dice: Dice, material: Material) -> Scene:
    if dice.chance(0.025):
        clip = slow_kick(dice)
        return _replayed(dice, (unit_peak(clip.audio) * 32767).astype(np.int16), Beats(clip.beats_s, 0, clip.onsets_s),
                         0)
    if material.songs and dice.chance(0.64):
        return _song(dice, material)
    samples, *beats = dice.pick(material.rendered)
    return _replayed(dice, samples, Beats(*beats), 0)  # type: ignore[arg-type]


def _no_music(dice: Dice, material: Material) -> Scene:
    return surroundings.anything_but_music(dice, material.sounds), labels_of(Beats(musical=False))


def _followed(dice: Dice, first: Scene, second: Scene, blend_s: float) -> Scene:
    """One fades into the other, and while both sound nothing is known."""
    start, length = int(dice.between(0.2, 0.65) * EXAMPLE_SAMPLES), int(blend_s * RATE_HZ)
    (audio, labels), (later, later_labels) = first, second
    fade = np.linspace(0, 1, length, dtype=np.float32)
    audio[start:start + length] *= np.sqrt(1 - fade)
    later[start:start + length] *= np.sqrt(fade)
    audio[start + length:] = 0
    audio[start:] += later[start:]
    for name, label in labels.items():
        begins, ends = (place * len(label) // EXAMPLE_SAMPLES for place in (start, start + length))
        label[begins:] = later_labels[name][begins:]
        if name not in ("bpm", "rhythmic", "musical") or label[begins - 1] != label[begins] and name != "bpm":
            label[begins:ends] = -1
    return audio, labels


def _with_a_change(dice: Dice, material: Material, scene: Scene) -> Scene:
    """Another song, or talk or silence before or after this one."""
    if dice.chance(0.7):
        audio, labels = _music(dice, material)
        return _followed(dice, scene, (as_audio(unit_rms(audio) * rms(scene[0]) * dice.gain(-8, 8)), labels),
                         dice.pick((0, 0, 0.5, 3)))
    audio, labels = _no_music(dice, material)
    other = as_audio(audio * rms(scene[0]) * dice.gain(-35, 0) * dice.chance(0.8)), labels
    first, second = (scene, other) if dice.chance(0.5) else (other, scene)
    return _followed(dice, first, second, dice.pick((0, 0, 0, 1)))


def _at_a_party(dice: Dice, sounds: Sounds, music: Audio) -> Audio:
    audio = surroundings.through_loudspeaker(dice, sounds, music) if dice.chance(0.35) else unit_rms(music)
    crowd = surroundings.crowd(dice, sounds) * dice.gain(-12, -1) if dice.chance(0.68) else 0 * audio
    if dice.chance(0.12):
        audio += crowd
    elif dice.chance(0.5):
        audio = surroundings.in_room(dice, sounds, audio + crowd)
    else:  # a room's resonances change the level of music, and the crowd stands elsewhere
        audio = surroundings.in_room(dice, sounds, audio) + crowd
    if dice.chance(0.3):
        nearby = dice.pick((surroundings.ambience, surroundings.ambience, surroundings.conversation,
                            surroundings.clatter))
        audio += nearby(dice, sounds) * dice.gain(-20, -3)
    return surroundings.overloaded(dice, audio) if dice.chance(0.12) else audio


def make_scene(dice: Dice, material: Material) -> tuple[Samples, Labels]:
    if dice.chance(0.17):
        audio, labels = _no_music(dice, material)
    else:
        audio, labels = _music(dice, material)
        if dice.chance(0.3):
            audio, labels = _with_a_change(dice, material, (audio, labels))
        if dice.chance(0.56):
            audio = _at_a_party(dice, material.sounds, audio)
    if dice.chance(0.4):
        audio += effects.coloured_noise(dice, EXAMPLE_SAMPLES) * rms(audio) * dice.gain(-60, -15)
    return np.round(unit_peak(audio) * (32767 * dice.gain(-30, 0))).astype(np.int16), labels
