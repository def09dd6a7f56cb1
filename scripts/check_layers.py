"""Holds every #include in firmware/ and harness/ to the layers that docs/development.md draws.

Usage: check_layers.py [ROOT]. Prints each breach as FILE:LINE: CAUSE, and exits 1 if there is one.
"""

import re
import sys
from pathlib import Path
from typing import Iterator

PAGE = "docs/development.md"
TREES = ("firmware", "harness")
SUFFIXES = (".h", ".cpp", ".inc")
INCLUDE = re.compile(r'\s*#\s*include\s*(?:"([^"]+)"|<((?:firmware|harness|tests)/[^>]+)>)')


def read_depths(page: str) -> dict[str, int]:
    """Each module's row in the picture, counted from the top. A word that ends in / begins a tree."""
    picture = re.search(r"```layers\n(.*?)```", page, re.DOTALL)
    if not picture:
        sys.exit(f"{PAGE}: it has no ```layers block")
    depths = {}
    tree = ""
    for depth, row in enumerate(filter(str.strip, picture[1].splitlines())):
        for word in row.partition("#")[0].split():
            if word.endswith("/"):
                tree = word
            else:
                depths[tree + word] = depth
    return depths


def module_of(path: str) -> str:
    return "/".join(path.split("/")[:2])


def breach(module: str, included: str, depths: dict[str, int]) -> str | None:
    used = module_of(included)
    if ".." in included.split("/") or used not in depths:
        return f'"{included}" is in no module of the layers; give its path from the root'
    if used != module and depths[used] <= depths[module]:
        return f"{module} includes {used}, which is not below it in {PAGE}"
    return None


def breaches(root: Path) -> Iterator[str]:
    depths = read_depths((root / PAGE).read_text(encoding="utf-8"))
    sources = sorted(path for tree in TREES for path in (root / tree).rglob("*") if path.suffix in SUFFIXES)
    modules = {source: module_of(source.relative_to(root).as_posix()) for source in sources}
    for module in sorted(set(depths) - set(modules.values())):
        yield f"{PAGE}: {module} is drawn, but has no sources"
    for module in sorted(set(modules.values()) - set(depths)):
        yield f"{PAGE}: {module} is missing from the layers"
        depths[module] = -1
    for source, module in modules.items():
        for number, line in enumerate(source.read_text(encoding="utf-8").splitlines(), 1):
            include = INCLUDE.match(line)
            if include and (cause := breach(module, include[1] or include[2], depths)):
                yield f"{source.relative_to(root)}:{number}: {cause}"


if __name__ == "__main__":
    found = list(breaches(Path(sys.argv[1] if len(sys.argv) > 1 else ".")))
    print("".join(f"{line}\n" for line in found), end="")
    sys.exit(1 if found else 0)
