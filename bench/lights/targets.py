"""What both benchmarks of the lights share."""

import json
import subprocess
from typing import Any

HARNESS = "build/bin/harness"


def harness_json(*words: str) -> Any:
    return json.loads(subprocess.run([HARNESS, *words, "--json"], check=True, stdout=subprocess.PIPE).stdout)


def generators() -> list[str]:
    settings = harness_json("settings", "--ports", "sim:1")["settings"]
    return list(next(setting["choices"] for setting in settings if setting["name"] == "generator"))


def check(label: str, value: float, sense: str, limit: float) -> bool:
    """Prints a figure beside its target, as scripts/lib.sh does."""
    met = value <= limit if sense == "at-most" else value >= limit
    print(f"{'ok' if met else 'MISSED':6} {label}: {value:.3g} ({sense} {limit:g})", flush=True)
    return met
