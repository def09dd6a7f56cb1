"""The empty home folder in which a page's commands run."""

import os
import re
import shlex
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path
from typing import Iterator

from page import PageError, Sample

ROOT = Path(__file__).resolve().parents[2]
# As long as the real folders' names, so that the harness wraps its lines as it would with these.
SHOWN_HOME = "/home/someone"
SHOWN_SERVICE_FOLDER = "/var/lib/tactus"
PATIENCE_S = 1800


class Home:
    def __init__(self, folder: str, harness: Path) -> None:
        self.folder = folder
        self.service_folder = folder + "/s"
        tools = Path(folder, "build/bin")
        tools.mkdir(parents=True)
        Path(self.service_folder).mkdir()
        (tools / "harness").symlink_to(harness)
        (tools / "screenshot").symlink_to(ROOT / "web/tests/screenshot.js")
        (tools.parent / "firmware").symlink_to(harness.parents[1] / "firmware")
        kept = {name: value for name, value in os.environ.items() if name in ("CHROMIUM", "TACTUS_THREADS")}
        self.environment = kept | {
            "HOME": folder, "PATH": f"{tools}:{os.environ['PATH']}", "LANG": "C.UTF-8", "TZ": "UTC",
            "ROOT": str(ROOT), "IMAGES": str(ROOT / "docs/images"),
            "TACTUS_HARNESS": str(harness), "TACTUS_DB": folder + "/tactus.db",
            # No sample may find a board that is plugged into this machine.
            "TACTUS_SYSTEM_ROOT": self.service_folder}

    def run(self, line: int, script: str, status: int | None = None) -> str:
        """Its standard output. When a `status` is expected, its standard error too."""
        script = script.replace("--ports auto", "--ports sim:3").replace(SHOWN_SERVICE_FOLDER, self.service_folder)
        done = subprocess.run(
            ["bash", "-euo", "pipefail", "-c", script], cwd=self.folder, env=self.environment, encoding="utf-8",
            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, timeout=PATIENCE_S,
            stderr=subprocess.PIPE if status is None else subprocess.STDOUT)
        if done.returncode != (status or 0):
            said = (done.stderr or done.stdout)[-2000:]
            raise PageError(line, f"{shlex.quote(script.strip())} exited with {done.returncode}:\n{said}")
        return done.stdout.replace(self.service_folder, SHOWN_SERVICE_FOLDER).replace(self.folder, SHOWN_HOME)

    def transcript(self, sample: Sample) -> str:
        *earlier, last = sample.commands()
        text = "".join(command + self.run(sample.line, command[2:]) for command in earlier)
        status = sample.options.get("status")
        output = self.run(sample.line, last[2:], int(status) if status else None)
        if "lines" in sample.options:
            output = excerpt(sample.line, output, sample.options["lines"])
        return re.sub(r" +$", "", text + last + output, flags=re.MULTILINE)


def excerpt(line: int, output: str, addresses: str) -> str:
    """The lines at these addresses of sed's, with `...` in place of the rest."""
    kept: set[int] = set()
    for address in addresses.split(";"):
        found = subprocess.run(["sed", "-nE", address + "="], input=output, encoding="utf-8", capture_output=True)
        if not found.stdout:
            raise PageError(line, f"no line of the output is at {address.strip()}:\n{found.stderr or output}")
        kept.update(map(int, found.stdout.split()))
    text = ""
    for number, shown in enumerate(output.splitlines(), 1):
        if number in kept:
            text += shown + "\n"
        elif number == 1 or number - 1 in kept:
            text += "...\n"
    return text


@contextmanager
def empty_home(harness: Path) -> Iterator[Home]:
    with tempfile.TemporaryDirectory(prefix="", dir="/tmp") as folder:
        yield Home(folder, harness)
