"""Writes the labeller's weights as harness/labeller/network.cpp reads them.

Each layer is six int32 (outputs, inputs, taps in time, taps in pitch, dilation in time, stride in pitch), and then for
each output a float32 bias, a float32 scale and its int8 weights, by tap in time, tap in pitch and input. Numbers are
little-endian. It also prints what the network says of a made-up sound, which network_test.cpp expects.
"""
import argparse
import struct
from pathlib import Path

import numpy as np
import torch
from torch import nn

from labeller.network import Network
from labeller.spectrogram import FRAME_ROWS, FULL_SCALE_STEP, RATE_HZ, STEPS_PER_OCTAVE, features, spectrogram


def _pack(layer: nn.Conv2d, in_front: bool) -> bytes:
    """Also rounds the layer's own weights to what is packed."""
    assert layer.bias is not None
    weights, (outputs, inputs, high, wide) = layer.weight.data, layer.weight.shape
    # Behind the front layers, time runs along the other axis, where training is faster.
    shape = (high, wide, 1, layer.stride[1]) if in_front else (wide, 1, layer.dilation[1], 1)
    scales = weights.abs().amax((1, 2, 3), keepdim=True) / 127
    steps = (weights / scales).round()
    weights.copy_(steps * scales)
    return struct.pack("<6i", outputs, inputs, *shape) + b"".join(
        struct.pack("<2f", float(bias), float(scale)) + row.permute(1, 2, 0).to(torch.int8).numpy().tobytes()
        for bias, scale, row in zip(layer.bias, scales, steps))


def _answer(network: Network) -> str:
    """Of frame 100 of four seconds of a sawtooth that falls away and changes its pitch twice a second."""
    sample = np.arange(4 * RATE_HZ)
    sound = sample * (3 + sample // 8000) % 400 * (8000 - sample % 8000) // 100
    steps = torch.from_numpy(spectrogram(sound.astype(np.int16))).float()
    magnitudes = ((steps - FULL_SCALE_STEP) / STEPS_PER_OCTAVE).exp2()
    outputs = network(features(magnitudes[None, ::FRAME_ROWS] / magnitudes.mean()))[0, 100]
    return "\n".join(f"{float(value):.3f}" for value in outputs)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("checkpoint", type=Path)
    parser.add_argument("weights", type=Path)
    arguments = parser.parse_args()
    network = Network().eval()
    network.load_state_dict(torch.load(arguments.checkpoint))
    arguments.weights.write_bytes(b"".join(_pack(layer, layer in network.front) for layer in network.layers()))
    print(_answer(network))


if __name__ == "__main__":
    main()
