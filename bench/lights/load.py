"""Counts the instructions of every look under QEMU.

A look's row plans its cost as a fixed part and a part for each LED, and the rate of pictures follows from the plan. So
if the plan holds on small and large pieces of each shape, the load holds at every size between them.
"""

import argparse
import json
import random
import subprocess
import sys
import tempfile
from pathlib import Path

from lights.targets import HARNESS, check, generators

CYCLES_PER_INSTRUCTION = 2.2
CYCLES_PER_SECOND = 64e6
FRAMES_PER_SECOND = 62.5
# The tracker locks on while blank lines are typed, and counting starts after the last.
SETTLING_FRAMES = 190
SECONDS = 6
# The lights follow the music in every frame, drawn or not.
FOLLOWING_PER_FRAME = 3500
PIECES = {"tube of 60": (4, 15), "tube of 240": (4, 60), "string of 400": (400, 1), "map of 500": (500, 0),
          "panel of 1,024": (32, 32)}


def replay(work: Path, commands: list[str]) -> tuple[float, str]:
    """Returns the instructions a second, and what the console said."""
    lines = [*commands, *[""] * (SETTLING_FRAMES - len(commands)), "json lights"]
    (work / "commands.txt").write_text("\n".join(lines) + "\n")
    subprocess.run(["firmware/boards/qemu/run.sh", "build/firmware/tactus-qemu.elf", work], check=True)
    report = dict(line.split() for line in (work / "report.txt").read_text().splitlines())
    return float(report["instructions_per_second"]), (work / "serial.txt").read_text()


def configuring(work: Path, width: int, height: int) -> list[str]:
    """A height of 0 scatters the LEDs over a map. The current limit is low, so that its cost is counted."""
    config: dict[str, int | str] = {"ledWidth": width, "ledHeight": max(height, 1), "brightness": 255,
                                    "maxMilliamps": 2 * width * max(height, 1)}
    commands = []
    if height == 0:
        dice = random.Random(1)
        digits = "".join(f"{dice.randrange(255):02x}" for _ in range(2 * width))
        commands = [f"device map {led} {digits[4 * led:4 * led + 400]}" for led in range(0, width, 100)]
        config["ledMapId"] = replay(work, commands)[1].rpartition("ledMapId ")[2][:8]
    return [*commands, "device upload " + json.dumps(config), "reboot"]


def main() -> int:
    parser = argparse.ArgumentParser()
    parser.add_argument("folder", nargs="?")
    parser.add_argument("--looks")
    looks = parser.parse_args().looks
    met = True
    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder)
        subprocess.run([HARNESS, "music", "render", "--patterns", "full-mix", "--rate", "16000", "-o", work],
                       check=True, stdout=subprocess.DEVNULL)
        subprocess.run(["ffmpeg", "-nostdin", "-v", "error", "-i", work / "full-mix.wav", "-t", str(SECONDS),
                        "-af", "volume=0.1", "-f", "f32le", work / "audio.f32"], check=True)
        pieces = {name: configuring(work, *size) for name, size in PIECES.items()}
        hearing = replay(work, ["", "reboot"])[0]
        costliest = replay(work, ["set tracker resonator"])[0]
        for look in looks.split(",") if looks else generators():
            loads, shares, figures = [], [], []
            for name, commands in pieces.items():
                total, said = replay(work, [*commands, f"gen {look}", "effect hue"])
                status = json.loads(said.splitlines()[-1])
                if status["mapped"] != name.startswith("map"):
                    sys.exit(f"The {name} was not set up: {said}")
                picture = ((total - hearing) / FRAMES_PER_SECOND - FOLLOWING_PER_FRAME) * status["framesPerPicture"]
                loads.append((total - hearing + costliest) * CYCLES_PER_INSTRUCTION / CYCLES_PER_SECOND)
                shares.append(picture / status["plannedInstructions"])
                figures.append(f"{name}: {picture:.0f}, {FRAMES_PER_SECOND / status['framesPerPicture']:.0f} a second")
            print(f"       {look}, instructions in a picture; " + "; ".join(figures))
            met &= check(f"{look}: share of the chip, beside the costliest tracker", max(loads), "at-most", 0.8)
            met &= check(f"{look}: cost against its row in looks.cpp", max(shares), "at-most", 1)
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
