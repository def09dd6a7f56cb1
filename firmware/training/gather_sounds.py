"""Decodes real speech, sound effects, noise and impulse responses into sounds.pickle, and holds some of each out."""
import argparse
import subprocess
from pathlib import Path
from typing import Iterable

import numpy as np
import soundfile
from scipy import signal

from corpus.base import RATE_HZ, Audio, Dice, Samples, unit_peak
from corpus.surroundings import LONGEST_RESPONSE, Sounds, babble
from make_corpus import save

HELD_OUT_EVERY = 6
HELD_OUT_VOICES = ("asterisk-core-sounds-it-g722", "tuxpaint-el", "tuxpaint-ro", "hedgewars-British")
HELD_OUT_NOISES = ("boat", "city", "esc-rooster", "fireplace", "rain")
STAMP_LANGUAGES = ("be", "bg", "ca", "da", "el", "es", "fr", "ro")
HEDGEHOG_VOICES = ("British", "Default", "Default_es", "Default_pl", "Default_uk", "HillBilly", "Mobster", "Pirate",
                   "Surfer")
BABBLES = 60
LONGEST_EFFECT_S = 12  # longer files may be music


def _decoded(path: Path) -> Audio:
    channels, rate_hz = soundfile.read(path, dtype="float32", always_2d=True)
    audio: Audio = signal.resample_poly(channels[:, 0], RATE_HZ, rate_hz).astype(np.float32)
    return unit_peak(audio) if len(audio) else audio


def _samples(audio: Audio) -> Samples:
    return (audio * 32767).astype(np.int16)


def _trimmed(audio: Audio) -> Audio:
    loud = np.flatnonzero(np.abs(audio) > 0.02)
    return audio[max(loud[0] - 160, 0):loud[-1] + 800] if len(loud) else audio


def _joined(paths: Iterable[Path]) -> Samples:
    return _samples(np.concatenate([_trimmed(_decoded(path)) for path in paths]))


def _by_ffmpeg(contents: bytes, *options: str) -> Samples:
    """Slower to start than libsndfile, but it reads G.722 and any Opus."""
    command = ["ffmpeg", "-v", "error", *options, "-i", "-", "-ac", "1", "-ar", str(RATE_HZ), "-f", "s16le", "-"]
    return np.frombuffer(bytearray(subprocess.run(command, input=contents, stdout=subprocess.PIPE, check=True).stdout),
                         np.int16)


def _prompts(package: Path) -> Samples:
    """G.722 has no header, so the files can be joined before they are decoded."""
    paths = [path for path in sorted(package.rglob("*.g722")) if not any(
        word in str(path.relative_to(package)) for word in ("silence", "beep", "tone", "monkeys"))]
    return _by_ffmpeg(b"".join(path.read_bytes() for path in paths), "-f", "g722")


def _voices(packages: Path) -> dict[str, Samples]:
    voices = {package.name: _prompts(package) for package in sorted(packages.glob("asterisk-*"))}
    for language in ("cs", "nl"):
        lines = sorted((packages / f"fillets-ng-data-{language}").rglob("*.ogg"))
        voices |= {f"fillets-{language}-{part}": _joined(lines[part::8]) for part in range(4)}
    for language in STAMP_LANGUAGES:
        voices[f"tuxpaint-{language}"] = _joined(sorted(packages.glob(f"tuxpaint-*/**/*_desc_{language}.ogg"))[:150])
    return voices | {f"hedgewars-{name}": _joined(sorted(packages.glob(f"hedgewars-data/**/voices/{name}/*.ogg")))
                     for name in HEDGEHOG_VOICES}


def _effects(packages: Path) -> list[Samples]:
    patterns = ("fillets-ng-data/**/*.ogg", "hedgewars-data/**/Sounds/*.ogg", "tuxpaint-*/**/*.ogg",
                "minetest-data/**/*.ogg", "lincity-ng-data/**/*.wav", "colobot-common-sounds/**/*.wav")
    paths = [path for pattern in patterns for path in sorted(packages.glob(pattern))
             if not any(word in str(path.relative_to(packages)) for word in ("music", "_desc", "symbols"))]
    effects = (_trimmed(_decoded(path)) for path in paths if soundfile.info(path).duration < LONGEST_EFFECT_S)
    return [_samples(effect) for effect in effects if len(effect) > 400]


def _response(path: Path) -> Audio:
    """From its first arrival, so that it does not move the beats."""
    response = _decoded(path)
    return response[max(int(np.argmax(np.abs(response) > 0.3)) - 16, 0):][:LONGEST_RESPONSE]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("packages", type=Path, help="as scripts/training-sounds.sh unpacks them")
    parser.add_argument("sound", type=Path, nargs="?", help="a folder with noise/ and responses/")
    arguments = parser.parse_args()
    kept, held_out = Sounds(), Sounds()
    for name, voice in _voices(arguments.packages).items():
        (held_out if name in HELD_OUT_VOICES else kept).voices.append(voice)
    for index, effect in enumerate(_effects(arguments.packages)):
        (kept if index % HELD_OUT_EVERY else held_out).effects.append(effect)
    if arguments.sound:
        files = [path for path in sorted(arguments.sound.rglob("*"))
                 if path.suffix.lower() in (".wav", ".flac", ".ogg", ".opus")]
        noises, responses = ([path for path in files if path.is_relative_to(arguments.sound / folder)]
                             for folder in ("noise", "responses"))
        if not noises and not responses:
            parser.error(f"{arguments.sound} has no WAV, FLAC, Ogg or Opus file in noise/ or responses/")
        for path in noises:
            (held_out if path.stem in HELD_OUT_NOISES else kept).noises.append(_by_ffmpeg(path.read_bytes()))
        for index, path in enumerate(responses):
            sounds = kept if index % HELD_OUT_EVERY else held_out
            (sounds.loudspeakers if path.parent.name == "speakers" else sounds.rooms).append(_response(path))
    for name, sounds in (("kept", kept), ("held out", held_out)):
        sounds.babbles = [babble(Dice(index), sounds) for index in range(BABBLES)]
        print(f"{name}: {sum(map(len, sounds.voices)) / RATE_HZ / 3600:.1f} h of speech, "
              f"{len(sounds.effects)} effects, "
              f"{len(sounds.noises)} noises, {len(sounds.rooms)} rooms, {len(sounds.loudspeakers)} loudspeakers")
    save(arguments.packages.with_name("sounds.pickle"), (kept, held_out))


if __name__ == "__main__":
    main()
