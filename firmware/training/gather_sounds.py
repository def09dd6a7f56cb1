"""Decodes real speech and sound effects into voices/ and effects/ of a folder for `harness learn --noise`."""
import argparse
import subprocess
from pathlib import Path
from typing import Iterable

import numpy as np
import soundfile
from scipy import signal

from corpus.base import RATE_HZ, Audio, Samples, unit_peak

HELD_OUT_VOICES = ("asterisk-core-sounds-it-g722", "tuxpaint-el", "tuxpaint-ro", "hedgewars-British")
STAMP_LANGUAGES = ("be", "bg", "ca", "da", "el", "es", "fr", "ro")
HEDGEHOG_VOICES = ("British", "Default", "Default_es", "Default_pl", "Default_uk", "HillBilly", "Mobster", "Pirate",
                   "Surfer")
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
    """Slower to start than libsndfile, but it reads G.722."""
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


def _write(folder: Path, name: str, sound: Samples) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    soundfile.write(folder / f"{name}.wav", sound, RATE_HZ)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("packages", type=Path, help="as scripts/training-sounds.sh unpacks them")
    parser.add_argument("noise", type=Path)
    parser.add_argument("held_out", type=Path, help="for a few voices, with which to measure the result")
    arguments = parser.parse_args()
    for name, voice in _voices(arguments.packages).items():
        _write(arguments.held_out if name in HELD_OUT_VOICES else arguments.noise / "voices", name, voice)
    for index, effect in enumerate(_effects(arguments.packages)):
        _write(arguments.noise / "effects", f"{index:03}", effect)


if __name__ == "__main__":
    main()
