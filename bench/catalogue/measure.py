"""Makes a large library and measures the catalogue on it. Prints a label, a figure and any limit on each line.

Each track is 8 s of noise at 1 kHz, with a sound, an artist and a title of its own. Albums have ten tracks, and all
begin with "01 Intro". The audio is small because a library that has been seen before is not read again.
"""

import json
import os
import random
import re
import struct
import subprocess
import sys
import time
import urllib.parse
import urllib.request
from pathlib import Path
from typing import Any, Callable

SECONDS = 8
RATE_HZ = 1000
REQUESTS = 40


def chunk(name: bytes, body: bytes) -> bytes:
    return name + struct.pack("<I", len(body)) + body + b"\0" * (len(body) % 2)


def wav(artist: str, title: str, samples: bytes) -> bytes:
    tags = chunk(b"LIST", b"INFO" + chunk(b"IART", artist.encode()) + chunk(b"INAM", title.encode()))
    form = chunk(b"fmt ", struct.pack("<HHIIHH", 1, 1, RATE_HZ, 2 * RATE_HZ, 2, 16))
    return chunk(b"RIFF", b"WAVE" + form + tags + chunk(b"data", samples))


def make_library(music: Path, collection: Path, tracks: int) -> None:
    noise = random.Random(1).randbytes(2 * RATE_HZ * SECONDS - 4)
    entries = []
    for number in range(tracks):
        artist, title = f"Artíst {number // 50}", f"Song {number}" if number % 10 else "Intro"
        path = Path(artist, f"Album {number // 10}", f"{number % 10 + 1:02} {title}.wav")
        (music / path).parent.mkdir(parents=True, exist_ok=True)
        size = (music / path).write_bytes(wav(artist, title, struct.pack("<I", number) + noise))
        entries.append(f'<TRACK Name="{title}" Artist="{artist}" Size="{size}" TotalTime="{SECONDS}" '
                       f'Location="file://localhost/Users/dj/Music/{urllib.parse.quote(str(path))}">'
                       '<TEMPO Inizio="0.25" Bpm="125" Metro="4/4" Battito="1"/></TRACK>\n')
    collection.write_text(f"<DJ_PLAYLISTS><COLLECTION>\n{''.join(entries)}</COLLECTION></DJ_PLAYLISTS>\n", "utf-8")


def report(label: str, value: float, limit: float | None = None) -> None:
    print(f"{label}\t{value:.1f}\t{limit or ''}", flush=True)


def run(command: list[str], status: int = 0) -> tuple[float, float]:
    """Its CPU seconds, and its peak memory in MB."""
    child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL if status else None)
    _, ending, usage = os.wait4(child.pid, 0)
    assert os.waitstatus_to_exitcode(ending) == status, command
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6


class Daemon:
    def __init__(self, command: list[str]) -> None:
        self.process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
        assert self.process.stdout is not None
        self.url = re.findall(r"http\S+", self.process.stdout.readline())[0]
        self.opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))

    def call(self, path: str, body: dict[str, Any] | None = None) -> Any:
        data = None if body is None else json.dumps(body).encode()
        request = urllib.request.Request(f"{self.url}api/{path}", data, {"Content-Type": "application/json"})
        return json.load(self.opener.open(request))

    def cpu_s(self) -> float:
        fields = Path(f"/proc/{self.process.pid}/stat").read_text().split()
        return (int(fields[13]) + int(fields[14])) / os.sysconf("SC_CLK_TCK")

    def peak_mb(self) -> float:
        return int(re.findall(r"VmHWM:\s*(\d+)", Path(f"/proc/{self.process.pid}/status").read_text())[0]) * 1024 / 1e6

    def await_reading(self) -> None:
        while self.call("music?limit=0")["reading"]:
            time.sleep(0.5)

    def time(self, label: str, request: Callable[[int], object]) -> None:
        before_s, times_s = self.cpu_s(), []
        for turn in range(REQUESTS):
            start_s = time.monotonic()
            request(turn)
            times_s.append(time.monotonic() - start_s)
        report(f"{label}, p95 ms", 1000 * sorted(times_s)[REQUESTS * 95 // 100 - 1], 50)
        report(f"{label}, CPU ms with the checks that it sets off", 1000 * (self.cpu_s() - before_s) / REQUESTS)


def measure_page(serve: list[str], tracks: int) -> None:
    for visit in ("first", "second"):
        daemon = Daemon(serve)
        try:
            daemon.await_reading()
            report(f"the daemon's {visit} reading of the library, CPU s", daemon.cpu_s())
            if visit == "second":
                measure_requests(daemon, tracks)
        finally:
            daemon.process.terminate()
            daemon.process.wait()


def measure_requests(daemon: Daemon, tracks: int) -> None:
    listed = daemon.call(f"music?limit={REQUESTS}&offset={tracks // 2}")
    assert listed["total"] == tracks and listed["counts"]["unlabelled"] == 0
    opened = [daemon.call("music/track?id=" + urllib.parse.quote(track["id"])) for track in listed["tracks"]]
    edit = {"action": "nudge", "nudge_ms": 10}
    daemon.time("an edit", lambda turn: daemon.call(
        "music/edit", {"id": opened[turn]["id"], "revision": opened[turn]["revision"], **edit}))
    daemon.time("a page of 100", lambda turn: daemon.call(f"music?limit=100&offset={turn * tracks // REQUESTS}"))
    daemon.time("a search", lambda turn: daemon.call(f"music?limit=100&search=artist+{turn}"))
    daemon.time("the form's list", lambda turn: daemon.call(f"tracks?limit=100&offset={turn * tracks // REQUESTS}"))
    report("the daemon's peak memory, MB", daemon.peak_mb(), 150)


def measure_refusal(harness: str, folder: Path, music: Path) -> None:
    with open(folder / "huge.xml", "w") as huge:
        huge.write("<DJ_PLAYLISTS><COLLECTION>\n")
        for _ in range(250):
            huge.write('<TRACK Location="a"><TEMPO Inizio="0" Bpm="99"/></TRACK>\n' * 17500)
    cpu_s, peak_mb = run([harness, "music", "import", huge.name, "--music", str(music)], 2)
    report("refusing an XML of 250 MB, CPU s", cpu_s)
    report("refusing an XML of 250 MB, MB", peak_mb, 150)


def main(harness: str, folder: Path, tracks: int) -> None:
    music, collection = folder / "music", folder / "rekordbox.xml"
    make_library(music, collection, tracks)
    importing = [harness, "music", "import", str(collection), "--music", str(music)]
    report(f"first sight of {tracks} tracks, in a dry run, CPU s", run(importing + ["--dry-run"])[0])
    report("an import that writes them all, CPU s", run(importing)[0], 5)
    measure_page([harness, "serve", "--listen=127.0.0.1:0", f"--music={music}", f"--db={folder}/results.db"], tracks)
    report("an import that finds them labelled, CPU s", run(importing)[0], 5)
    measure_refusal(harness, folder, music)


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]), int(sys.argv[3]))
