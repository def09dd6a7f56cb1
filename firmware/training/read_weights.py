"""Turns the firmware's weights.cpp back into a checkpoint, from which training can go on. The reverse of export.py."""
import argparse
import re
from pathlib import Path

import torch
from torch import Tensor

from export import ROWS_AT_ONCE, STEPS_PER_UNIT
from model import FEATURE_STEPS_PER_UNIT, Network

_LAYER = re.compile(r"\{  // (\S+)\s*\{([^}]*)\},\s*\{([^}]*)\},\s*(\S+)F\}")


def _numbers(text: str) -> Tensor:
    return torch.tensor([float(number) for number in text.split(",")])


def read_state(source: str) -> dict[str, Tensor]:
    state = Network().state_dict()
    for name, weights, biases, scale in _LAYER.findall(source):
        rows, columns = state[f"{name}.weight"].shape
        step = float(scale) * (FEATURE_STEPS_PER_UNIT if name == "entry" else STEPS_PER_UNIT)
        blocks = _numbers(weights).reshape(-1, columns // 2, ROWS_AT_ONCE // 2, 2, 2).permute(0, 4, 2, 1, 3)
        state[f"{name}.weight"] = blocks.reshape(-1, columns)[:rows] * step
        if f"{name}.bias" in state:
            state[f"{name}.bias"] = _numbers(biases)[:rows] / STEPS_PER_UNIT
    return state


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("weights", type=Path)
    parser.add_argument("checkpoint", type=Path)
    arguments = parser.parse_args()
    torch.save({"network": read_state(arguments.weights.read_text())}, arguments.checkpoint)


if __name__ == "__main__":
    main()
