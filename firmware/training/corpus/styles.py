"""Rhythms of popular styles. A pattern is a bar of sixteenths: X is accented, x plain, o soft."""
from dataclasses import dataclass

EIGHTHS = ("X.x.X.x.X.x.X.x.", "X.o.X.o.X.o.X.o.", "x.x.x.x.x.x.x.x.")
SIXTEENTHS = ("XoxoXoxoXoxoXoxo", "xxxxxxxxxxxxxxxx", "X.xxX.xxX.xxX.xx")
QUARTERS = ("X...x...X...x...",)
FLOOR = ("X...X...X...X...",)
OFFBEATS = ("..X...X...X...X.",)
BACKBEAT = ("....X.......X...",)
HELD = ("X...............", "X.......x.......", "X.....x.........")
TRESILLO = ("X..x..x.X..x..x.", "X.....x.....x...", "X..x..x...x.x...")
STRUMS = ("X...x.x...x.x.x.", "X...X.oxX...X.ox", "X.oxX.oxX.oxX.ox", "X..oX.o..ox.X.ox", "x.o.X.o.x.o.X.oo")
ROCK_KICKS = ("X.......X.......", "X.......X.x.....", "X.....x.X.......", "X.x.....X.x.....", "X.....x...x.....",
              "X.....x.X.....x.", "X..x....X.x.....", "X......xX.x.....")
FUNK_KICKS = ("X..x..x...x.....", "X.x.......x..x..", "X......x..x.....", "X..x....x.xx....", "X.....x..x.x....",
              "X.........x.....", "X......xX.x....x", "X..x...x.xx.....")
FUNK_LINES = ("X..x..x...x..x..", "X..o..xo.ox...xo", "X.....xo..x.x...", "X.xo.x.o..x..ox.")
NONE = ("................",)


@dataclass(frozen=True)
class Style:
    weight: int
    bpm: tuple[int, int]
    kick: tuple[str, ...]
    snare: tuple[str, ...]
    hat: tuple[str, ...]
    bass: tuple[str, ...]
    chords: tuple[str, ...]
    electronic_chance: float = 0.1
    swing_chance: float = 0.1
    swung_beats: float = 0.5
    distorted: bool = False


STYLES = {
    "rock": Style(5, (85, 175), ROCK_KICKS, BACKBEAT, EIGHTHS + QUARTERS, EIGHTHS + ROCK_KICKS,
                  EIGHTHS + HELD + STRUMS + TRESILLO, 0, 0.05, distorted=True),
    "pop": Style(6, (80, 135), ROCK_KICKS + FLOOR + TRESILLO, BACKBEAT, EIGHTHS + SIXTEENTHS + NONE,
                 EIGHTHS + ROCK_KICKS + HELD, STRUMS + HELD + TRESILLO + QUARTERS, 0.5),
    "ballad": Style(3, (58, 90), ROCK_KICKS, BACKBEAT, EIGHTHS + SIXTEENTHS, HELD + ROCK_KICKS,
                    HELD + QUARTERS + EIGHTHS + STRUMS, 0.2),
    "funk": Style(3, (85, 122), FUNK_KICKS, BACKBEAT + ("....X..o.o..X..o", ".o..X..o.o.oX...", "....X..x.x....X."),
                  EIGHTHS + SIXTEENTHS, FUNK_LINES, FUNK_LINES + SIXTEENTHS + BACKBEAT, 0.1, 0.3),
    "hip-hop": Style(5, (74, 112), FUNK_KICKS, BACKBEAT, EIGHTHS + SIXTEENTHS + NONE, FUNK_KICKS + HELD,
                     HELD + EIGHTHS + FUNK_LINES, 0.7, 0.4),
    "reggae": Style(3, (64, 100), ("....X.......X...",) + FLOOR + ROCK_KICKS[:2], BACKBEAT, EIGHTHS + SIXTEENTHS,
                    FUNK_LINES + ("X.xx..x.X.x.....", "..xxX.x...xxX..."), OFFBEATS + ("..Xx..Xx..Xx..Xx",), 0.2, 0.5),
    "ska": Style(1, (110, 170), FLOOR + ROCK_KICKS[:1], BACKBEAT, EIGHTHS + OFFBEATS, QUARTERS, OFFBEATS),
    "latin": Style(3, (82, 130), FLOOR + ("X..xX..xX..xX..x", "X.....x.X.....x."),
                   ("...x..x....x..x.", "x..x..x...x.x...", "x..x..x...x..x..", "..x.x...x..x..x."),
                   SIXTEENTHS + EIGHTHS, TRESILLO + ("X..xX..xX..xX..x",), TRESILLO + FUNK_LINES + STRUMS, 0.3),
    "swing": Style(3, (95, 205), ("o...o...o...o...", "o.........o.....") + NONE,
                   ("......o.......o.", "..o.......o.....", "....o.......o..."), ("x...X.o.x...X.o.",), FLOOR,
                   ("X.....x.........", "..x.....x.....x.", "......x.......x.") + QUARTERS, 0, 1, 1),
    "shuffle": Style(3, (62, 155), ROCK_KICKS[:3] + FLOOR, BACKBEAT + ("o.o.X.o.o.o.X.o.",), EIGHTHS,
                     QUARTERS + EIGHTHS, EIGHTHS + OFFBEATS + BACKBEAT + HELD, 0, 1, 1),
    "country": Style(2, (95, 185), ROCK_KICKS[:1], BACKBEAT + ("o.o.X.o.o.o.X.o.",), EIGHTHS + NONE, ROCK_KICKS[:1],
                     BACKBEAT + STRUMS + ("x...X.o.x...X.o.",), 0, 0.3, 1),
    "two-step": Style(1, (85, 135), FLOOR, OFFBEATS + ("ooXoooXoooXoooXo",), NONE + EIGHTHS, FLOOR,
                      OFFBEATS + SIXTEENTHS, 0),
    "waltz": Style(2, (80, 185), ("X...........",), ("....x...x...", "........x..."), ("X...x...x...", "X...x.o.x..."),
                   ("X...........", "X.......o..."), ("....x...x...", "X.o.x.o.x.o.", "X...x.o.x..."), 0, 0.3, 1),
    "metal": Style(3, (90, 195), ROCK_KICKS + SIXTEENTHS + EIGHTHS, BACKBEAT, QUARTERS + EIGHTHS, EIGHTHS + SIXTEENTHS,
                   EIGHTHS + SIXTEENTHS + TRESILLO + HELD, 0, 0, distorted=True),
    "disco": Style(3, (104, 134), FLOOR, BACKBEAT, OFFBEATS + SIXTEENTHS + ("o.X.o.X.o.X.o.X.",), EIGHTHS + FUNK_LINES,
                   HELD + SIXTEENTHS + FUNK_LINES + OFFBEATS, 0.3),
    "techno": Style(6, (116, 152), FLOOR, BACKBEAT + NONE + ("...x..x....x..x.",),
                    OFFBEATS + SIXTEENTHS + NONE + ("ooXoooXoooXoooXo",),
                    OFFBEATS + TRESILLO + FUNK_LINES + (".xxx.xxx.xxx.xxx", "..xx..xx..xx..xx"),
                    OFFBEATS + HELD + TRESILLO + SIXTEENTHS + FUNK_LINES, 1, 0.2),
    "breaks": Style(1, (125, 176), FUNK_KICKS, BACKBEAT + ("....X..o.o..X...",), EIGHTHS + SIXTEENTHS,
                    HELD + FUNK_KICKS, HELD, 0.8),
}

SKANKS = OFFBEATS * 2 + ("..Xx..Xx..Xx..Xx", "..X...Xo..X...Xo", ".oXo.oXo.oXo.oXo")
CLAVES = ("X.x..x.x.x.x..x.", "x.X.x.xx.x.x.xx.", "X..x..x...x..x..", ".x.xx.x.x.xx.x.x", "X.x..x..X.x..x..")
SURDO = ("x..oX..ox..oX..o", "x...X...x...X..o", "X..xX..xX..xX..x", "....X.......X...")
# Styles whose loudest notes are not on the beat.
DECEPTIVE_STYLES = {
    "roots reggae": Style(4, (62, 98), BACKBEAT + FLOOR + ROCK_KICKS[:2], BACKBEAT, SKANKS + SIXTEENTHS + EIGHTHS,
                          FUNK_LINES + ("X.xx..x.X.x.....", "X.x.x..xX.......", "X..xX.x.X..xx..."), SKANKS, 0.2, 0.5),
    "rocksteady": Style(2, (92, 150), FLOOR + BACKBEAT + ROCK_KICKS[:2], BACKBEAT, SKANKS + EIGHTHS,
                        QUARTERS + FUNK_LINES + EIGHTHS, SKANKS, 0.1, 0.3, 1),
    "samba": Style(3, (68, 125), SURDO, CLAVES, ("XooxXooxXooxXoox", "xoXoxoXoxoXoxoXo", "xooXxooXxooXxooX"),
                   SURDO[:3] + FLOOR, CLAVES, 0, 0),
    "son": Style(1, (85, 115), SURDO + TRESILLO, CLAVES, ("X.xxX.xxX.xxX.xx",) + CLAVES,
                 ("...x..x....x..x.", "X..x..x.X..x..x."), CLAVES, 0, 0),
    "pushed rock": Style(3, (100, 185), ROCK_KICKS + TRESILLO, BACKBEAT, EIGHTHS + QUARTERS, TRESILLO + EIGHTHS,
                         TRESILLO + ("X.....X.....X...", "..X...x.X.....X.", "X..X..X..X..X.x."), 0.1, 0,
                         distorted=True),
    **{name: STYLES[name] for name in ("swing", "shuffle", "hip-hop", "country")},
}

# Three notes to the beat. A swing of two thirds puts the first three sixteenths there.
TRIPLETS = ("Xoo.Xoo.Xoo.Xoo.", "Xxx.xxx.Xxx.xxx.", "Xox.xox.Xox.xox.", "oxx.oxx.oxx.oxx.")
COMPOUND_STYLES = {
    "twelve-eight": Style(1, (56, 125), ROCK_KICKS[:5] + FLOOR, BACKBEAT, TRIPLETS[:3] + EIGHTHS,
                          QUARTERS + HELD[:2] + EIGHTHS + ROCK_KICKS[:3], TRIPLETS + HELD[:2], 0.05),
}
