"""Renders the show on each labelled track of a folder, and holds its bytes against the labels."""

import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from lights import measures
from lights.targets import check, generators, harness_json

TOLERANCE_S = 0.07
UNSCORED_S = 5


def render(source: str, *flags: str) -> tuple[measures.Floats, Any]:
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder) / "frames.rgb"
        about = harness_json("render", source, "-o", str(output), *flags)
        return np.fromfile(output, np.uint8).reshape(-1, about["leds"], 3) / about["brightness"], about


def main() -> int:
    folder, flags = sys.argv[1], sys.argv[2:]
    labels_flag = flags[flags.index("--labels"):][:2] if "--labels" in flags else []
    piece = [] if "--device" in flags else ["--device", "bucket"]
    lateness_s, changes_right, on_first, on_others, flashes, paths = [], [], [], [], [], []
    for track in harness_json("music", "list", "--music", folder, *labels_flag)["tracks"]:
        if not track.get("beats"):
            continue
        frames, about = render(track["path"], "--generator", "show", *piece, *flags)
        beats = np.array(about["labels"]["beats_s"])
        downbeats = np.array(about["labels"]["downbeats_s"] or [])

        def scored(times: measures.Floats) -> measures.Floats:
            return np.array(times[(times >= max(beats[0], UNSCORED_S)) & (times <= beats[-1] + TOLERANCE_S)])

        lateness_s.append(measures.offsets(scored(measures.jump_times(frames)), beats))
        flashes.append(measures.most_flashes(frames))
        paths.append(track["path"])
        line = f"{track['id']}: {len(lateness_s[-1])} flashes, at most {flashes[-1]} in a second"
        if len(downbeats):
            changes = scored(measures.colour_changes(frames))
            changes_right.append(np.abs(measures.offsets(changes, downbeats)) <= TOLERANCE_S)
            is_first = np.abs(measures.offsets(scored(beats), downbeats)) <= TOLERANCE_S
            sizes = measures.picture_changes(frames, scored(beats))
            on_first.append(sizes[is_first])
            on_others.append(sizes[~is_first])
            line += (f"; {changes_right[-1].sum()} of {len(changes)} changes on a downbeat (the show made "
                     f"{len(about['changes'])}); the first beat {sizes[is_first].mean() / sizes[~is_first].mean():.2f}")
        print(f"       {line}", flush=True)
    if not flashes:
        sys.exit(f"{folder} has no labelled tracks")

    late_s = np.concatenate(lateness_s)
    print(f"       flashes within 70 ms of a beat: {np.mean(np.abs(late_s) <= TOLERANCE_S):.2f}; "
          f"median lateness {1000 * np.median(late_s):.0f} ms")
    met = check("median distance from a flash to a beat, ms", 1000 * float(np.median(np.abs(late_s))), "at-most", 35)
    if changes_right:
        met &= check("share of changes on a downbeat", float(np.concatenate(changes_right).mean()), "at-least", 0.8)
        contrast = float(np.concatenate(on_first).mean() / np.concatenate(on_others).mean())
        met &= check("change of the picture on the first beat, against the others", contrast, "at-least", 1.3)
    met &= check("most flashes in a second, the show", max(flashes), "at-most", 3)
    busiest = paths[int(np.argmax([len(late) for late in lateness_s]))]
    tube = ["--device", "tube", "--duration", "30"]
    fastest = [measures.most_flashes(render(busiest, "--generator", look, *tube)[0]) for look in generators()]
    met &= check("most flashes in a second, every look on the busiest track", max(fastest), "at-most", 3)
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
