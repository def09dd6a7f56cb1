"""Writes the gallery of looks, docs/reference/looks.md, and its pictures. It runs the `harness` on the path."""

import re
import subprocess
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PIECES = ["hat", "long_tube", "panel", "jacket"]
IN_THE_SHOW = {
    "Soft": "The show plays it in a breakdown, and without music.",
    "Steady": "The show plays it while the music does.",
    "Wild": "The show plays it while the music does, and at the drop.",
    "ByHand": "The show never chooses it.",
    "Reading": "It is an instrument, which neither the show nor the button chooses.",
}
INTRODUCTION = """# The looks

`./run docs` writes this page from the table of looks. [The guide](../guides/lights.md) says how to choose one.

Each picture has the same bar of the `full-mix` pattern on a hat, a tube, a panel and a jacket. The top is a snapshot.
Below it, time runs to the right, and each row of the piece (or LED of the hat) is one line. The bar starts at the first
beat that is marked.
"""


def draw(look: str, output: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        inputs = []
        for piece in PIECES:
            inputs += ["-i", f"{folder}/{piece}.png"]
            subprocess.run(["harness", "render", "full-mix", "-o", inputs[-1], "--device", piece, "--generator", look,
                            "--start", "15.4", "--duration", "2"], check=True, stdout=subprocess.DEVNULL)
        padded = "".join(f"[{i}]pad=iw:450:0:oh-ih[p{i}];" for i in range(len(PIECES)))
        stacked = "".join(f"[p{i}]" for i in range(len(PIECES))) + f"hstack={len(PIECES)}"
        in_256_colours = ",split[a][b];[a]palettegen[c];[b][c]paletteuse=dither=none"
        subprocess.run(["ffmpeg", "-nostdin", "-v", "error", "-y", *inputs,
                        "-filter_complex", padded + stacked + in_256_colours, output], check=True)


def main() -> None:
    table = (ROOT / "firmware/light/looks.cpp").read_text()
    images = ROOT / "docs/images/looks"
    images.mkdir(exist_ok=True)
    page = INTRODUCTION
    row = r'Row<\w+>\("(\w+)",\s+k(\w+),\s+"(\w*)",\s+\{.*?\},\s+"(.*?)"'
    for look, mood, palette, about in re.findall(row, table):
        draw(look, images / f"{look}.png")
        colours = f" Its own palette is `{palette}`." if palette else ""
        page += f"\n## `{look}`\n\n{about}. {IN_THE_SHOW[mood]}{colours}\n\n![{about}](../images/looks/{look}.png)\n"
    (ROOT / "docs/reference/looks.md").write_text(page)


if __name__ == "__main__":
    main()
