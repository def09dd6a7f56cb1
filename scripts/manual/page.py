"""Finds the samples, hidden steps and pictures of a page of the manual. docs/writing.md tells how to write them."""

import re
from dataclasses import dataclass, field
from typing import Iterator

PIECE = re.compile(
    r"^<!-- (?P<key>[a-z ]+):(?P<value>.*?)-->$|^```(?P<language>\w*)\n(?P<body>.*?)^```$|^(?P<indented> {4})\$ ",
    re.MULTILINE | re.DOTALL)


class PageError(Exception):
    def __init__(self, line: int, cause: str) -> None:
        super().__init__(f"{line}: {cause}")


@dataclass
class Step:
    """Shell commands that the reader does not see."""
    line: int
    script: str
    is_picture: bool


@dataclass
class Sample:
    """A console block, whose text lies at `span` in the page."""
    line: int
    span: tuple[int, int]
    text: str
    options: dict[str, str] = field(default_factory=dict)

    def commands(self) -> list[str]:
        """Each as it is shown: with its prompt, and the lines that a backslash joins to it."""
        return re.findall(r"^\$ (?:.*\\\n)*.*\n", self.text, re.MULTILINE)


def pieces(text: str) -> Iterator[Step | Sample]:
    options: dict[str, str] = {}
    for match in PIECE.finditer(text):
        line = text.count("\n", 0, match.start()) + 1
        if match["key"] in ("run", "picture"):
            yield Step(line, match["value"].strip(), match["key"] == "picture")
        elif match["key"] in ("lines", "status", "not run"):
            options[match["key"]] = match["value"].strip()
        elif match["key"]:
            raise PageError(line, f"unknown instruction '{match['key']}'")
        elif match["language"] == "console":
            sample = Sample(line, match.span("body"), match["body"], options)
            if "not run" not in options:
                if not sample.text.startswith("$ "):
                    raise PageError(line, "a console block begins with '$ ' and its command")
                yield sample
            options = {}
        elif match["indented"] or match["body"].startswith("$ "):
            raise PageError(line, "a command with its output belongs in a console block, where it is kept up to date")
