"""Scores by people: the MIDI music of free games, the grooves of the accompaniment program MMA, and drummers."""
import contextlib
import csv
import re
import subprocess
import tempfile
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

import mido
import numpy as np

from corpus.base import PITCH, START, Dice, Note, Part, Role, Score, note_table

SONG_FOLDERS = ("/usr/share/games/openttd/baseset/openmsx", "/usr/share/games/simutrans/music",
                "/usr/share/planetblupi/music")
GROOVE_FOLDER = Path("/usr/share/mma/lib")
GROOVE_BARS = 4
ROLAND_KEYS = {22: 42, 26: 46, 58: 43}  # edges and rims that General MIDI lacks
PROGRESSIONS = ("C Am F G", "C C F G7", "Am F C G", "Dm7 G7 CM7 A7", "Am Am Dm E7", "C7 F7 C7 G7", "Em Em C D")
# MMA's grooves carry no tempo, so it is judged from their names. The first match counts.
TEMPO_BY_NAME = (
    ("viene|fast|bebop|quickstep|jive|punk|thr|dnb|twist|boog|bogg|charles|dixie|gypsy|ska|rave", (135, 200)),
    ("slow|ballad|bald|lull|hymn|trip|ambient|serenade|mellow|128", (58, 95)),
    ("hip|reggae|r.?n?b|16|soul|funk|samba|fus", (78, 118)),
    ("house|techno|trance|dance|disco|boney", (115, 145)),
    ("jazz|swing|band|waltz|foxtrot|salsa|mambo|metal|mtl", (100, 185)),
    ("", (88, 160)),
)


@dataclass
class Groove:
    score: Score  # GROOVE_BARS long
    bpm_range: tuple[int, int]


def _role(channel: int, program: int, notes: list[Note]) -> Role:
    table = note_table(notes)
    if channel == 9:
        return "drums"
    if 32 <= program < 40 or np.median(table[:, PITCH]) < 45:
        return "bass"
    return "lead" if len(np.unique(table[:, START].round(1))) > 0.85 * len(notes) else "harmony"


def read_midi(path: Path) -> Score:
    """Times are in quarter notes. A file whose metre changes, or is not in quarters, has no beats to the bar."""
    file = mido.MidiFile(path, clip=True)
    notes: dict[tuple[int, int], list[Note]] = defaultdict(list)
    metres, tempos = set(), []
    programs = [0] * 16
    sounding: dict[tuple[int, int], tuple[float, int]] = {}
    events: list[tuple[int, mido.Message]] = []
    for track in file.tracks:
        events += zip(map(int, np.cumsum([event.time for event in track])), track)
    for tick, event in sorted(events, key=lambda timed: int(timed[0])):
        now = tick / file.ticks_per_beat
        if event.type in ("note_on", "note_off"):
            if began := sounding.pop((event.channel, event.note), None):
                notes[event.channel, programs[event.channel]].append((began[0], now - began[0], event.note, began[1]))
            if event.type == "note_on" and event.velocity:
                sounding[event.channel, event.note] = (now, event.velocity)
        elif event.type == "program_change":
            programs[event.channel] = event.program
        elif event.type == "time_signature":
            metres.add(event.numerator if event.denominator == 4 else 0)
        elif event.type == "set_tempo":
            tempos.append(mido.tempo2bpm(event.tempo))
    parts = [Part(_role(*key, played), key[1], note_table(played)) for key, played in notes.items()]
    return Score(parts, 0 if len(metres) > 1 else max(metres, default=4), float(np.median(tempos or [120])))


def _follows_its_grid(score: Score) -> bool:
    """False for music that was played in without a metronome, or beside the beat."""
    starts = np.concatenate([part.notes[:, START] for part in score.parts])
    shares = np.bincount(np.round(starts * 12).astype(int) % 12, minlength=12) / len(starts)
    return bool(shares[0] > 0.27 and shares[0] == shares.max())


def read_songs() -> list[Score]:
    songs = []
    for path in (path for folder in SONG_FOLDERS for path in sorted(Path(folder).glob("*.mid"))):
        with contextlib.suppress(mido.KeySignatureError):
            songs.append(read_midi(path))
    return [song for song in songs if song.beats_per_bar in (2, 3, 4) and 60 <= song.bpm <= 200
            and _follows_its_grid(song)]


def read_drummers(folder: Path) -> list[Score]:
    """The performances of the Groove MIDI Dataset, which were played to a metronome, if they fill a clip."""
    performances = []
    with open(folder / "info.csv", newline="") as table:
        for row in csv.DictReader(table):
            if row["time_signature"] != "4-4" or float(row["duration"]) < 24 or not 60 <= int(row["bpm"]) <= 190:
                continue
            notes = np.concatenate([part.notes for part in read_midi(folder / row["midi_filename"]).parts])
            notes[:, PITCH] = [ROLAND_KEYS.get(int(key), key) for key in notes[:, PITCH]]
            performances.append(Score([Part("drums", 0, notes)], 4, float(row["bpm"])))
    return performances


def excerpt(score: Score, first_beat: float, beats: float) -> Score:
    parts = []
    for part in score.parts:
        notes = part.notes - np.array([first_beat, 0, 0, 0])
        notes = notes[(notes[:, START] > -0.1) & (notes[:, START] < beats - 0.1)]
        if len(notes):
            parts.append(Part(part.role, part.program, notes))
    return Score(parts, score.beats_per_bar, score.bpm)


def _play_library(library: Path, names: list[str], dice: Dice) -> Score | None:
    lines = ["RndSeed 1", f"Use {library}"]
    for name in names:
        lines += [f"Groove {name}", *dice.pick(PROGRESSIONS).split()]
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "grooves.mma")
        source.write_text("\n".join(lines) + "\n")
        failed = subprocess.run(["mma", source], capture_output=True).returncode
        return None if failed else read_midi(source.with_suffix(".mid"))


def _restore_sixteenths(score: Score) -> None:
    """One collection is written with a single decimal: 1.2 and 1.8 stand for 1.25 and 1.75."""
    for part in score.parts:
        rounded = np.isin(np.round(part.notes[:, START] % 1, 1), (0.2, 0.8))
        part.notes[rounded, START] = np.round(part.notes[rounded, START] * 4) / 4


def read_grooves() -> list[list[Groove]]:
    """The grooves of each of MMA's styles in 3/4 or 4/4, without introductions, fills and endings."""
    dice, styles = Dice(0), []
    for library in sorted(GROOVE_FOLDER.glob("*/*.mma")):
        text = library.read_text(errors="replace")
        metres = set(re.findall(r"(?im)^\s*Time\s+(\d)", text))
        names = [name for name in re.findall(r"(?im)^\s*DefGroove\s+(\S+)", text)
                 if not re.search("(?i)intro|end|fill", name)][:12]
        if metres not in ({"3"}, {"4"}) or not names or re.search("68|metronome|none|count$|mide", library.stem):
            continue
        if score := _play_library(library, names, dice):
            score.beats_per_bar = int(metres.pop())
            if library.parent.name == "zoom":
                _restore_sixteenths(score)
            bpm_range = next(bpms for words, bpms in TEMPO_BY_NAME if re.search(words, library.stem.lower()))
            beats = GROOVE_BARS * score.beats_per_bar
            grooves = [excerpt(score, index * beats, beats) for index in range(len(names))]
            styles.append([Groove(groove, bpm_range) for groove in grooves
                           if groove.parts and _follows_its_grid(groove)])
    return [style for style in styles if style]
