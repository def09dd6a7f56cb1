"""The C++ in native/, which scripts/train.sh builds: the firmware's features, and two fast gradients."""
import ctypes
import os
import zlib
from typing import Any

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor

FRAME_SAMPLES = 256
FEATURES = 64

_library = ctypes.CDLL(os.environ["TACTUS_TRAINING_KERNELS"])
_library.FilterLoss.restype = ctypes.c_float


def _call(name: str, *arguments: int | Tensor) -> Any:
    assert all(isinstance(argument, int) or argument.is_contiguous() for argument in arguments)
    return getattr(_library, name)(*(ctypes.c_size_t(argument) if isinstance(argument, int)
                                     else ctypes.c_void_p(argument.data_ptr()) for argument in arguments))


def extract_features(samples: NDArray[np.int16]) -> Tensor:
    features = torch.empty(len(samples) // FRAME_SAMPLES, FEATURES, dtype=torch.int8)
    _call("ExtractFeatures", torch.tensor(samples), len(features), features)
    return features


def features_fingerprint() -> int:
    noise = np.random.default_rng(0).integers(-9999, 9999, 64 * FRAME_SAMPLES).astype(np.int16)
    return zlib.crc32(extract_features(noise).numpy().tobytes())


class Gru(torch.autograd.Function):
    """From the inputs' share of the gates, [step, clip, gate], to the states. It uses up `gates`."""

    @staticmethod
    def forward(ctx: Any, *inputs: Any, **_: Any) -> Tensor:
        gates, weights = (tensor.detach() for tensor in inputs)
        steps, clips = gates.shape[:2]
        assert clips % 4 == 0 and weights.shape == (192, 64)
        recurrent, states = torch.zeros_like(gates), torch.zeros(steps + 1, clips, weights.shape[1])
        _call("GruForward", steps, clips, weights.T.contiguous(), gates, recurrent, states)
        ctx.kept = (weights, gates, recurrent, states)
        return states[1:]

    @staticmethod
    def backward(ctx: Any, *gradients: Any) -> tuple[Tensor, Tensor]:
        weights, gates, recurrent, states = ctx.kept
        of_states = torch.cat((torch.zeros_like(states[:1]), gradients[0]))
        _call("GruBackward", gates.shape[0], gates.shape[1], weights, gates, recurrent, states, of_states)
        return gates, recurrent.flatten(0, 1).T @ states[:-1].flatten(0, 1)


def filter_loss(evidence: Tensor, right_tempos: Tensor, right_phases: Tensor, weights: Tensor) -> float:
    """The decoder's loss on one clip. Overwrites `evidence`, [stride, tempo, phase], with its gradient."""
    return float(_call("FilterLoss", len(evidence), evidence, right_tempos, right_phases, weights))
