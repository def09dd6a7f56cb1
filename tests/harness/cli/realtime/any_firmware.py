"""A board with a crude tracker of its own, written from docs/guides/any-firmware.md alone.

    any_firmware.py PORT SOURCE

It appears as the serial port PORT, and its microphone is the PulseAudio source SOURCE.
"""

import array
import json
import os
import select
import subprocess
import sys
import tty

BLOCK_MS = 16
SAMPLES_PER_MS = 16
SETTINGS = [
    {"name": "jump", "type": "float", "min": 1, "max": 10, "default": 3},
    {"name": "rest", "type": "int", "min": 100, "max": 2000, "default": 400, "sweep": [400, 1400]},
]


class Board:
    def __init__(self, port):
        self.port = port
        self.values = {setting["name"]: setting["default"] for setting in SETTINGS}
        self.now = 0
        self.seq = 0
        self.stream = "off"
        self.reset()

    def reset(self):
        self.usual_level = 0.0
        self.last_beat = -10000

    def say(self, line):
        try:
            os.write(self.port, (line if isinstance(line, str) else json.dumps(line)).encode() + b"\n")
        except BlockingIOError:
            pass

    def report(self, kind, **fields):
        self.seq += 1
        self.say({"type": kind, "seq": self.seq, **fields})

    def obey(self, line):
        match line.split():
            case []:
                pass
            case ["json", "info"]:
                self.say({"dialect": "open", "version": "crude-1", "sn": "PY1", "can": ["reset"], "simulated": True})
            case ["json", "settings"]:
                self.say({"settings": [{**setting, "value": self.values[setting["name"]]} for setting in SETTINGS]})
            case ["set", name, value] if name in self.values:
                self.values[name] = float(value)
            case ["ping", number]:
                self.say({"type": "PONG", "id": int(number), "t": self.now})
            case ["stream", "events" | "levels" | "off" as kind]:
                self.stream = kind
                self.say("OK " + kind)
            case ["test", "reset"]:
                self.reset()
                self.say("OK reset")
            case _:
                self.say("Unknown command: " + line)

    def hear(self, samples):
        sizes = [abs(sample) for sample in samples]
        level = sum(sizes) / len(sizes) / 32768
        start, self.now = self.now, self.now + BLOCK_MS
        jumped = level > self.values["jump"] * self.usual_level + 0.005
        is_beat = jumped and self.now - self.last_beat > self.values["rest"]
        self.usual_level += (level - self.usual_level) / 8
        if is_beat:
            self.last_beat = self.now
        if self.stream == "levels":
            peaks = [max(sizes[at:at + SAMPLES_PER_MS]) for at in range(0, len(sizes), SAMPLES_PER_MS)]
            self.report("LEVEL", t=start, peaks=peaks)
        if self.stream == "events" and is_beat:
            self.report("BEAT", t=self.now)
        if self.stream == "events" and self.now // 250 != start // 250:
            self.report("STATE", t=self.now, raw=round(self.usual_level, 5))


def main(link, source):
    port, terminal = os.openpty()
    tty.setraw(terminal)
    os.set_blocking(port, False)
    microphone = subprocess.Popen(
        ["parec", "--device", source, "--format=s16le", "--rate=16000", "--channels=1", "--latency-msec=4"],
        stdout=subprocess.PIPE).stdout.fileno()
    os.symlink(os.ttyname(terminal), link)
    board = Board(port)
    block_bytes = 2 * BLOCK_MS * SAMPLES_PER_MS
    sound = typed = b""
    while more := os.read(microphone, 65536):
        sound += more
        if len(sound) < block_bytes:
            continue
        while len(sound) >= block_bytes:
            board.hear(array.array("h", sound[:block_bytes]))
            sound = sound[block_bytes:]
        # Its clock is the count of samples, which is right only when it has just caught up with the sound.
        if select.select([port, microphone], [], [], 0)[0] == [port]:
            *lines, typed = (typed + os.read(port, 4096)).split(b"\n")
            for line in lines:
                board.obey(line.decode())


if __name__ == "__main__":
    main(*sys.argv[1:])
