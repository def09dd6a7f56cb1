"""Renders shards of the training corpus. Each is seeded by its number, and those that exist are kept."""
import argparse
import pickle
from pathlib import Path

import numpy as np

from corpus.base import Dice
from corpus.clips import make_clip, make_hard_clip, record
from corpus.midi import read_grooves, read_songs

SHARD_CLIPS = 100
FIRST_HARD_SHARD = 40


def save(path: Path, contents: object) -> None:
    """All or nothing, so that an interrupted run can go on."""
    path.with_suffix(".part").write_bytes(pickle.dumps(contents))
    path.with_suffix(".part").rename(path)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("shards", type=int, nargs="*")
    arguments = parser.parse_args()
    scores = arguments.folder / "scores.pickle"
    if not scores.exists():
        save(scores, (read_songs(), read_grooves()))
    songs, styles = pickle.loads(scores.read_bytes())
    for shard in arguments.shards:
        path = arguments.folder / f"audio-{shard:03}.pickle"
        if path.exists():
            continue
        rows = []
        for index in range(SHARD_CLIPS):
            dice = Dice(shard, index)
            clip = (make_clip if shard < FIRST_HARD_SHARD else make_hard_clip)(dice, songs, styles)
            assert np.isfinite(clip.audio).all(), f"clip {index} of shard {shard} is not finite"
            rows.append((record(dice, clip.audio), clip.beats_s, clip.beats_per_bar, clip.onsets_s, clip.musical))
        save(path, rows)
        print(f"rendered {path}", flush=True)


if __name__ == "__main__":
    main()
