"""Renders clips with exact labels into a music folder. Each is seeded by its number, and those that exist are kept."""
import argparse
import json
import pickle
from pathlib import Path

import numpy as np
import soundfile

from corpus.base import CLIP_SECONDS, RATE_HZ, Dice, Score
from corpus.clips import Clip, make_clip, make_drummer_clip, make_hard_clip, record
from corpus.midi import Groove, read_drummers, read_grooves, read_songs


def _scores(cache: Path, drummers: Path | None) -> tuple[list[Score], list[list[Groove]], list[Score]]:
    if not cache.exists():
        cache.with_suffix(".part").write_bytes(
            pickle.dumps((read_songs(), read_grooves(), read_drummers(drummers) if drummers else [])))
        cache.with_suffix(".part").rename(cache)
    songs, styles, performances = pickle.loads(cache.read_bytes())
    return songs, styles, performances


def _write(stem: Path, clip: Clip, dice: Dice) -> None:
    """The sound comes last, so that a clip that exists is whole."""
    hits = [{"time": round(float(time_s), 4)} | ({"isDownbeat": index % clip.beats_per_bar == 0}
                                                 if clip.beats_per_bar > 2 else {})
            for index, time_s in enumerate(clip.beats_s) if 0 <= time_s < CLIP_SECONDS]
    stem.with_suffix(".beats.json").write_text(json.dumps({"origin": {"maker": "generated"}, "hits": hits}))
    if clip.onsets_s is not None:
        onsets_s = [time_s for time_s in np.unique(clip.onsets_s.round(2)).tolist() if 0 <= time_s < CLIP_SECONDS]
        stem.with_suffix(".onsets_consensus.json").write_text(json.dumps({"onsets": onsets_s}))
    soundfile.write(stem.with_suffix(".part"), record(dice, clip.audio), RATE_HZ, format="WAV")
    stem.with_suffix(".part").rename(stem.with_suffix(".wav"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("music", type=Path)
    parser.add_argument("first", type=int)
    parser.add_argument("count", type=int)
    parser.add_argument("--drummers", type=Path, help="the Groove MIDI Dataset's folder, with its info.csv")
    arguments = parser.parse_args()
    arguments.music.mkdir(parents=True, exist_ok=True)
    songs, styles, drummers = _scores(arguments.music.with_name("scores.pickle"), arguments.drummers)
    for number in range(arguments.first, arguments.first + arguments.count):
        stem, dice = arguments.music / f"rendered-{number:05}", Dice(number)
        if stem.with_suffix(".wav").exists():
            continue
        if drummers and number % 5 < 2:
            clip = make_drummer_clip(dice, drummers)
        else:
            clip = (make_hard_clip if number % 5 == 4 else make_clip)(dice, songs, styles)
        assert np.isfinite(clip.audio).all(), f"clip {number} is not finite"
        _write(stem, clip, dice)


if __name__ == "__main__":
    main()
