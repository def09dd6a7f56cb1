"""Checks that the manual's links lead somewhere, and that the README leads to every page."""

import re
from pathlib import Path
from typing import Iterator


def prose(page: Path) -> str:
    return re.sub(r"^```.*?^```$", "", page.read_text(encoding="utf-8"), flags=re.MULTILINE | re.DOTALL)


def anchors(page: Path) -> set[str]:
    """As GitHub makes them from headings."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def links(page: Path) -> Iterator[tuple[Path, str]]:
    for path, anchor in re.findall(r"\]\((?!\w+:)([^)#\s]*)#?([^)\s]*)\)", prose(page)):
        yield (page.parent / path).resolve() if path else page, anchor


def link_faults(page: Path, readme: Path) -> Iterator[str]:
    for target, anchor in links(page):
        if not target.exists():
            yield f"it links to {target}, which does not exist"
        elif anchor and anchor not in anchors(target):
            yield f"it links to #{anchor}, which is no heading of {target.name}"
    if page.is_relative_to(readme.parent / "docs") and page not in dict(links(readme)):
        yield "the README does not link to it"
