"""Adds clips of produced songs to the corpus, labelled with the help of a network trained on the rendered clips."""
import argparse
from pathlib import Path

import numpy as np
import torch

from corpus import effects, voice
from corpus.base import CLIP_SAMPLES, CLIP_SECONDS, RATE_HZ, Dice, rms
from corpus.clips import record
from dataset import Row
from make_corpus import save
from model import Network
from song_labels import label_song

SHARD_SONGS = 25
STRETCHES_PER_CLIP = 2
STRETCH_S = CLIP_SECONDS / STRETCHES_PER_CLIP


def clips_of(network: Network, song: Path) -> list[Row]:
    samples, dice = np.fromfile(song, np.int16), Dice(*song.name.encode())
    labelled = label_song(network, samples, STRETCH_S) if len(samples) >= 1.5 * CLIP_SAMPLES else None
    if labelled is None:
        return []
    grid, steady = labelled
    rows: list[Row] = []
    for stretch in range(len(steady) - STRETCHES_PER_CLIP + 1):
        if not all(steady[stretch:stretch + STRETCHES_PER_CLIP]):
            continue
        start_s = stretch * STRETCH_S
        audio = samples[round(start_s * RATE_HZ):][:CLIP_SAMPLES].astype(np.float32)
        if dice.chance(0.2):  # few of these songs have words
            audio += voice.talk(dice) * rms(audio) * dice.gain(-15, 0)
        if dice.chance(0.5):
            audio = effects.equalised(dice, audio, 4)
        beats_s = grid.beats_around(start_s, start_s + CLIP_SECONDS) - start_s
        rows.append((record(dice, audio), beats_s, 0, None, True))
    return rows


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("songs", type=Path, help="a folder of 16 kHz, 16-bit mono files without headers")
    parser.add_argument("checkpoint", type=Path)
    arguments = parser.parse_args()
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    network = Network()
    network.load_state_dict(torch.load(arguments.checkpoint)["network"])
    songs = sorted(arguments.songs.glob("*.raw"))
    for first in range(0, len(songs), SHARD_SONGS):
        path = arguments.corpus / f"songs-{first:03}.pickle"
        if path.exists():
            continue
        clips = [clips_of(network, song) for song in songs[first:first + SHARD_SONGS]]
        save(path, [row for rows in clips for row in rows])
        print(f"{path}: {sum(map(len, clips))} clips of {sum(map(bool, clips))} songs", flush=True)


if __name__ == "__main__":
    main()
