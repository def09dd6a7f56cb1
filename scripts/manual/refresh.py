"""Runs the commands that the manual shows, and writes their output under them."""

import argparse
import difflib
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from home import ROOT, empty_home
from links import link_faults
from page import PageError, Sample, pieces

README = ROOT / "README.md"
SKIPPED = 77
# What changes with the day, the machine or any edit of the sources: dates, hashes, lengths of time and free space.
INCIDENTAL = re.compile(
    r"\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:\d\dZ?)?)?|\b[0-9a-f]{12}\b(, dirty|-dirty)?|\d+ MB free"
    r"|(?:(?<=about )|(?<=plays, )|(?<=play, ))(?:[\d.]+ (?:s|min|h)\b ?)+|[\d.]+ ms of each 16 .*? took [\d.]+ ms")


def essence(text: str) -> str:
    """Lines are wrapped and padded around the incidental, so spacing counts only where there is none of that."""
    masked = INCIDENTAL.sub("#", " ".join(text.split()))
    return masked if INCIDENTAL.search(" ".join(text.split())) else text


def refreshed(text: str, harness: Path, with_pictures: bool) -> str:
    """A sample that differs only in what is incidental stays as it is."""
    result = ""
    copied = 0
    with empty_home(harness) as home:
        for piece in list(pieces(text)):
            if isinstance(piece, Sample):
                transcript = home.transcript(piece)
                if essence(transcript) != essence(piece.text):
                    result += text[copied:piece.span[0]] + transcript
                    copied = piece.span[1]
            elif with_pictures or not piece.is_picture:
                home.run(piece.line, piece.script)
    return result + text[copied:]


def faults(page: Path, options: argparse.Namespace) -> list[str]:
    name = os.path.relpath(page)
    found = [f"{name}: {fault}" for fault in link_faults(page, README)]
    old = page.read_text(encoding="utf-8")
    try:
        new = refreshed(old, options.harness.resolve(), options.pictures)
    except PageError as error:
        return found + [f"{name}:{error}"]
    if new != old and options.check:
        changes = difflib.unified_diff(old.splitlines(), new.splitlines(), "the page", "the program", n=1, lineterm="")
        found.append("\n".join([f"{name}: out of date; ./run docs mends it", *changes]))
    elif new != old:
        page.write_text(new, encoding="utf-8")
        print(f"{name}: rewritten")
    return found


def has_other_defaults(harness: Path) -> bool:
    built = subprocess.check_output([harness, "settings", "--markdown"], encoding="utf-8")
    written = (ROOT / "docs/reference/settings.md").read_text(encoding="utf-8")
    return re.findall(r"settings version \d+", built)[0] not in written


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pages", nargs="*", type=Path, help="by default, all")
    parser.add_argument("--harness", type=Path, default=ROOT / "build/bin/harness")
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--check", action="store_true", help="change nothing, and fail if an output is out of date")
    mode.add_argument("--pictures", action="store_true", help="make the pictures too")
    options = parser.parse_args()
    # A maker who promotes a setting changes every score, and has broken nothing.
    if options.check and "CI" not in os.environ and has_other_defaults(options.harness):
        print("Skipped: the manual shows the defaults of another settings version. ./run docs brings it up to date.")
        return SKIPPED
    pages = [page.resolve() for page in options.pages] or [README, *sorted((ROOT / "docs").rglob("*.md"))]
    with ThreadPoolExecutor(2) as pool:
        found = [fault for each in pool.map(lambda page: faults(page, options), pages) for fault in each]
    print("".join(f"{fault}\n" for fault in found), end="", file=sys.stderr)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
