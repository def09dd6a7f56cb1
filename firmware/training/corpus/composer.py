"""Writes scores: whole ones in a style, and chord changes, bass lines and melodies for borrowed grooves."""
import numpy as np

from corpus.base import CLIP_SECONDS, PITCH, START, Dice, Note, Part, Score, evenly, note_table
from corpus.midi import GROOVE_BARS, Groove, excerpt
from corpus.styles import COMPOUND_STYLES, EIGHTHS, FUNK_KICKS, HELD, QUARTERS, ROCK_KICKS, SIXTEENTHS, STRUMS, Style

SCORE_BEATS = 96
SCALE = (0, 2, 4, 5, 7, 9, 11)
VELOCITIES = {"X": 108, "x": 88, "o": 55}
CHORD_PROGRAMS = (0, 0, 1, 2, 4, 5, 7, 16, 17, 18, 21, 24, 24, 25, 25, 25, 26, 27, 27, 28, 46, 48, 61, 105)
SYNTH_PROGRAMS = (4, 5, 50, 62, 63, 80, 81, 81, 84, 87, 90)
PAD_PROGRAMS = (16, 19, 48, 48, 49, 50, 51, 52, 53, 88, 89, 91, 92, 94, 95)
LEAD_PROGRAMS = (0, 11, 22, 24, 26, 27, 29, 30, 40, 42, 52, 53, 54, 56, 57, 59, 65, 66, 68, 71, 73, 80, 81, 85)
PERCUSSION = (37, 39, 54, 54, 56, 60, 61, 62, 63, 64, 69, 70, 70, 75, 76, 82)
TOMS = (38, 38, 40, 50, 48, 47, 45, 43, 41)

Hit = tuple[float, float, float]  # start, beats until the next hit, velocity


def _vary(dice: Dice, pattern: str, amount: float) -> str:
    """Drops and adds a few hits, sparing the beats' own more often than those between."""
    return "".join(("." if step != "." else dice.pick("xo")) if dice.chance(amount * (0.3, 0.5, 1, 0.6)[index % 4])
                   else step for index, step in enumerate(pattern))


def _hits(dice: Dice, patterns: tuple[str, ...], variation: float) -> list[Hit]:
    first = _vary(dice, dice.pick(patterns), variation)
    loop = first + _vary(dice, first, variation)
    looseness = dice.pick((0, 0, variation / 2, variation))
    steps = "".join(_vary(dice, loop, looseness) for _ in range(SCORE_BEATS * 4 // len(loop)))
    struck = [index for index, step in enumerate(steps) if step != "."]
    return [(index / 4, (following - index) / 4, VELOCITIES[steps[index]])
            for index, following in zip(struck, struck[1:])]


class Harmony:
    """A key and a round of chords."""

    def __init__(self, dice: Dice, beats_per_bar: int) -> None:
        self.key = dice.below(12) - 5
        self.roots = [dice.pick((0, 0, 1, 2, 3, 3, 4, 4, 5, 5)) for _ in range(dice.pick((1, 2, 4, 4, 4, 8, 8)))]
        self.chord_beats = beats_per_bar * dice.pick((0.5 if beats_per_bar == 4 else 1, 1, 1, 1, 2))
        self.anticipation = dice.pick((0, 0, 0, 0, 0, 0.5))

    def pitch(self, beat: float, degree: int, octave_c: int) -> int:
        degree += self.roots[int((beat + self.anticipation) / self.chord_beats) % len(self.roots)]
        return self.scale_pitch(degree, octave_c)

    def scale_pitch(self, degree: int, octave_c: int) -> int:
        return octave_c + self.key + 12 * (degree // 7) + SCALE[degree % 7]


def _drums(dice: Dice, style: Style, bar_beats: int) -> Part:
    lanes = [(36, style.kick, 0.0 if len(style.kick) == 1 else 0.12, 1.0),
             (dice.pick((38, 38, 38, 40, 40, 37, 39)), style.snare, 0.05, 1.0),
             (dice.pick((42, 42, 42, 46, 51, 51, 44, 70)), style.hat, 0.08, dice.between(0.6, 1))]
    for _ in range(dice.pick((0, 0, 1, 1, 2, 3))):
        lanes.append((dice.pick(PERCUSSION), style.hat + style.chords + style.snare, 0.3, dice.between(0.5, 0.9)))
    notes: list[Note] = [(start, 0.2, key, velocity * loudness) for key, patterns, variation, loudness in lanes
                         for start, _, velocity in _hits(dice, patterns, variation)]
    for bar_end in range(4 * bar_beats, SCORE_BEATS, 4 * bar_beats):
        if dice.chance(0.4):
            begin = bar_end - dice.pick((1, 1, 2, 3))
            notes = [note for note in notes if note[PITCH] == 36 or not begin <= note[0] < bar_end]
            notes += [(start, 0.2, dice.pick(TOMS), dice.between(70, 115))
                      for start in evenly(begin, bar_end, dice.pick((0.25, 0.25, 0.5, 1 / 3))) if dice.chance(0.8)]
        if dice.chance(0.5):
            notes.append((bar_end, 1, dice.pick((49, 57)), 100))
    return Part("drums", 0, note_table(notes))


def _bass(dice: Dice, harmony: Harmony, patterns: tuple[str, ...]) -> Part:
    held, wander = dice.between(0.5, 1), dice.pick((0, 0.2, 0.5, 0.9))
    notes = [(start, gap * held, harmony.pitch(start, dice.pick((-3, -1, 1, 2, 4, 4, 7)) * dice.chance(wander), 33),
              velocity) for start, gap, velocity in _hits(dice, patterns, 0.12)]
    return Part("bass", dice.pick((32, 32, 33, 33, 33, 34, 35, 36, 38, 39)), note_table(notes))


def _chords(dice: Dice, harmony: Harmony, patterns: tuple[str, ...], program: int) -> Part:
    voicing = (0, 4, 7) if program in (29, 30) else dice.pick(((0, 2, 4), (0, 4, 7, 9), (2, 4, 6, 8), (-3, 0, 2, 4)))
    octave_c = 38 if program in (29, 30) else dice.pick((48, 48, 55, 60))
    longest, strum_beats = dice.pick((0.15, 0.3, 1, 4, 4)), dice.between(0, 0.025) * (24 <= program < 32)
    notes = [(start + (index - 1) * strum_beats, min(gap * 0.95, longest), harmony.pitch(start, degree, octave_c),
              velocity) for start, gap, velocity in _hits(dice, patterns, 0.12) for index, degree in enumerate(voicing)]
    return Part("harmony", program, note_table(notes))


def _arpeggio(dice: Dice, harmony: Harmony, bar_beats: int, program: int) -> Part:
    per_beat = dice.pick((2, 2, 2, 2, 3, 4, 4))
    figure = [dice.pick((-7, 0))] + [dice.pick((2, 4, 7, 9, 11))
                                     for _ in range(per_beat * dice.pick((1, bar_beats, bar_beats)) - 1)]
    ring, accent = dice.pick((0.6, 1, 2, 3)) / per_beat, dice.between(0, 20)
    notes = [(step / per_beat, ring, harmony.pitch(step / per_beat, figure[step % len(figure)], 53),
              75 + accent * (step % per_beat == 0)) for step in range(SCORE_BEATS * per_beat)]
    return Part("harmony", program, note_table(notes))


def pad(dice: Dice, harmony: Harmony) -> Part:
    notes = [(start, harmony.chord_beats, harmony.pitch(start, degree, 55), 80)
             for start in evenly(0, SCORE_BEATS, harmony.chord_beats) for degree in (0, 2, 4)]
    return Part("harmony", dice.pick(PAD_PROGRAMS), note_table(notes))


def melody(dice: Dice, harmony: Harmony, bpm: float) -> Part:
    step = 0.25 if dice.chance(0.7 if bpm < 105 else 0.15) else 0.5
    density, syncopation = dice.between(0.5, 0.95), dice.between(0.35, 1.05)
    octave_c, degree, start = dice.pick((50, 60, 60, 67)), 0, 0.0
    notes: list[Note] = []
    while start < SCORE_BEATS:
        end = start + dice.pick((3, 4, 6, 7, 12))
        starts = [at for at in evenly(start, end, step) if dice.chance(density * (syncopation if at % 1 else 1))]
        for at, following in zip(starts, starts[1:] + [end + dice.between(0, 1)]):
            degree = min(max(degree + dice.pick((-3, -2, -1, -1, 0, 0, 1, 1, 2, 3)), -3), 9)
            notes.append((at, (following - at) * dice.between(0.75, 1), harmony.scale_pitch(degree, octave_c),
                          dice.between(70, 105)))
        start = end + dice.pick((1, 1, 2, 4))
    return Part("lead", dice.pick(LEAD_PROGRAMS), note_table(notes))


def compose(dice: Dice, styles: dict[str, Style]) -> Score:
    style = dice.pick([style for style in styles.values() for _ in range(style.weight)])
    bar_beats, bpm = len(style.kick[0]) // 4, dice.log_between(*style.bpm)
    harmony, electronic = Harmony(dice, bar_beats), dice.chance(style.electronic_chance)
    programs = SYNTH_PROGRAMS if electronic else (29, 30, 30, 27, 25) if style.distorted else CHORD_PROGRAMS
    parts = [_drums(dice, style, bar_beats), _bass(dice, harmony, style.bass)]
    parts += [_chords(dice, harmony, style.chords, dice.pick(programs)) for _ in range(dice.pick((1, 1, 2)))]
    if dice.chance(0.3):
        parts.append(_arpeggio(dice, harmony, bar_beats, dice.pick(programs)))
    if dice.chance(0.4):
        parts.append(pad(dice, harmony))
    if dice.chance(0.8):
        parts.append(melody(dice, harmony, bpm))
    swing = dice.between(0.56, 0.7) if dice.chance(style.swing_chance) else 0.5
    return Score(parts, bar_beats, bpm, electronic, swing, style.swung_beats)


def compose_drumless(dice: Dice) -> Score:
    """A pianist, a guitarist or a chamber group."""
    bar_beats, bpm = dice.pick((3, 4, 4, 4)), dice.log_between(62, 150)
    harmony, program = Harmony(dice, bar_beats), dice.pick((0, 0, 0, 1, 4, 6, 24, 24, 25, 25, 27, 40, 45, 46, 48, 71))
    patterns = tuple(pattern[:4 * bar_beats] for pattern in STRUMS + QUARTERS * 3 + EIGHTHS + SIXTEENTHS[:1])
    bass = _bass(dice, harmony, tuple(pattern[:4 * bar_beats] for pattern in HELD + QUARTERS))
    bass.program = dice.pick((program, program, 32, 42, 43))
    bass.notes[:, PITCH] += 12 * dice.below(2)
    parts = [bass, _arpeggio(dice, harmony, bar_beats, program) if dice.chance(0.45)
             else _chords(dice, harmony, patterns, program)]
    for _ in range(dice.pick((0, 1, 1, 1, 2))):
        parts.append(melody(dice, harmony, bpm))
        parts[-1].program = dice.pick((program, parts[-1].program))
    return Score(parts, bar_beats, bpm, swing=dice.between(0.58, 0.68) if dice.chance(0.12) else 0.5)


def compose_compound(dice: Dice) -> Score:
    score = compose(dice, COMPOUND_STYLES)
    score.swing, score.swung_beats = 2 / 3, 1
    for part in score.parts:
        twelfths = np.round(part.notes[:, START] * 12) % 12
        part.notes = part.notes[np.isin(twelfths, (0, 1, 3, 6, 7))]
    return score


def arrange(dice: Dice, style: list[Groove]) -> Score:
    """Repeats a style's grooves in changing keys, and adds what they lack."""
    groove = dice.pick(style)
    bar_beats, bpm = groove.score.beats_per_bar, dice.log_between(*groove.bpm_range)
    harmony, parts = Harmony(dice, bar_beats), []
    for first_beat in range(0, SCORE_BEATS, GROOVE_BARS * bar_beats):
        groove = dice.pick(style) if dice.chance(0.2) else groove
        shift = harmony.key + dice.pick((0, 0, 0, -5, 2))
        parts += [Part(part.role, part.program,
                       part.notes + np.array([first_beat, 0, shift * (part.role != "drums"), 0]))
                  for part in groove.score.parts]
    if all(part.role == "drums" for part in parts) and bar_beats == 4:
        parts += [_bass(dice, harmony, HELD + QUARTERS + ROCK_KICKS[:3] + FUNK_KICKS[:1]),
                  _chords(dice, harmony, HELD + QUARTERS, dice.pick(CHORD_PROGRAMS + (29, 30)))]
    if dice.chance(0.75):
        parts.append(melody(dice, harmony, bpm))
    return Score(parts, bar_beats, bpm, electronic=dice.chance(0.12))


def accompany(dice: Dice, drummer: Score) -> Score:
    """A passage of a drummer's performance, with a bass that follows the kick, chords and a melody."""
    bpm = drummer.bpm * dice.log_between(0.92, 1.08)
    bars = int(drummer.parts[0].notes[:, START].max() - bpm * CLIP_SECONDS / 60 - 8) // 4
    score = excerpt(drummer, dice.below(max(bars, 1)) * 4, SCORE_BEATS)
    harmony, strokes = Harmony(dice, 4), np.concatenate([part.notes for part in score.parts] or [note_table([])])
    sixteenths = np.round(strokes[strokes[:, PITCH] == 36, START] * 4).astype(int) % 16
    counts = np.bincount(sixteenths, minlength=16)
    kicks = "X" + "".join("x" if count > len(sixteenths) / 12 else "." for count in counts[1:])
    # The band's off-beats would fight those of a drummer who swings.
    phases = strokes[:, START] % 1
    swings = np.sum(np.abs(phases - 0.66) < 0.05) > np.sum(np.abs(phases - 0.5) < 0.05)
    score.parts.append(_bass(dice, harmony, QUARTERS + HELD if swings else (kicks,)))
    score.parts.append(_chords(dice, harmony, HELD + QUARTERS + (() if swings else STRUMS + EIGHTHS),
                               dice.pick(CHORD_PROGRAMS + (29, 30))))
    if not swings and dice.chance(0.75):
        score.parts.append(melody(dice, harmony, bpm))
    return Score(score.parts, 4, bpm)


def quote(dice: Dice, song: Score) -> Score:
    """A passage of a song, in another key and tempo and partly on other instruments."""
    bars = int(max(part.notes[:, START].max() for part in song.parts) - 48) // song.beats_per_bar
    score = excerpt(song, dice.below(max(bars, 1)) * song.beats_per_bar, SCORE_BEATS)
    score.bpm = min(max(song.bpm * dice.log_between(0.8, 1.2), 58), 200)
    shift = dice.below(10) - 5
    for part in score.parts:
        part.notes[:, PITCH] += shift * (part.role != "drums")
        if part.role in ("harmony", "lead") and dice.chance(0.4):
            part.program = dice.pick(LEAD_PROGRAMS if part.role == "lead" else CHORD_PROGRAMS)
    return score
