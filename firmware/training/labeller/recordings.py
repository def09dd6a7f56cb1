"""The folders that scripts/train.sh fills, as examples: rendered clips, labelled songs, speech and noise."""
import json
from pathlib import Path

import numpy as np
import soundfile
from numpy.typing import NDArray

from corpus.base import CLIP_SAMPLES, CLIP_SECONDS, RATE_HZ
from labeller.examples import Example
from labeller.spectrogram import ROWS_PER_S, spectrogram

MOST_RECORDINGS = 60
STRETCH_STRIDE_S = 10


def _steps(sound: Path, cache_folder: Path) -> NDArray[np.uint8]:
    cache = cache_folder / f"{sound.name}.npy"
    if not cache.exists():
        np.save(cache, spectrogram(soundfile.read(sound, dtype="int16")[0]))
    steps: NDArray[np.uint8] = np.load(cache)
    return steps


def _stretches(labels_path: Path, cache_folder: Path) -> list[Example]:
    """Those of a track in which no beat is doubted. Bars count only where they are all alike."""
    labels = json.loads(labels_path.read_text())
    steps = _steps(labels_path.with_name(labels_path.name.replace(".beats.json", ".wav")), cache_folder)
    rows, examples = round(CLIP_SECONDS * ROWS_PER_S), []
    for first in range(0, max(len(steps) - rows, 0) + 1, round(STRETCH_STRIDE_S * ROWS_PER_S)):
        start_s, end_s = first / ROWS_PER_S, (first + rows) / ROWS_PER_S
        if any(doubted["start"] < end_s and doubted["end"] > start_s for doubted in labels.get("unscored", [])):
            continue
        hits = [hit for hit in labels["hits"] if start_s - 3 < hit["time"] < end_s + 3]
        downbeats = np.flatnonzero([hit.get("isDownbeat", False) for hit in hits])
        lengths = set(np.diff(downbeats).tolist())
        per_bar = lengths.pop() if len(lengths) == 1 else 0
        beats_s = np.array([hit["time"] - start_s for hit in hits[downbeats[0] if per_bar else 0:]])
        examples.append(Example(steps[first:first + rows], beats_s, per_bar))
    return examples


def read_music(folder: Path, cache_folder: Path, rendered: bool) -> list[Example]:
    return [example for path in sorted(folder.glob("*.beats.json")) if path.name.startswith("rendered-") == rendered
            for example in _stretches(path, cache_folder)]


def _beatless(paths: list[Path], samples: int) -> list[Example]:
    sounds = (soundfile.read(path, samples, dtype="int16", always_2d=True) for path in paths[:MOST_RECORDINGS])
    return [Example(spectrogram(np.resize(sound[:, 0], samples)), np.zeros(0), 0)
            for sound, rate_hz in sounds if rate_hz == RATE_HZ]


def read_beatless(noise: Path) -> tuple[list[Example], list[Example]]:
    """A minute of each voice, and a clip of some noises."""
    return (_beatless(sorted(noise.glob("voices/*.wav")), 3 * CLIP_SAMPLES),
            _beatless(sorted(noise.glob("places/*.wav")), CLIP_SAMPLES))
