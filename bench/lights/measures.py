"""Measures of a light show from its bytes alone. `frames` has the axes frame, LED and channel, and 1 is full light."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

FRAME_S = 0.016
# WCAG 2.3.1: the least change of luminance, and of saturated red, that is half of a flash.
LUMINANCE_STEP = 0.1
RED_STEP = 20 / 320


def turns(levels: Floats, step: float) -> Floats:
    """The times at which the level has moved by `step` against its last direction."""
    times, extreme, direction = [], 0.0, -1
    for frame, level in enumerate(levels.tolist()):
        if direction * (extreme - level) >= step:
            direction = -direction
            times.append(frame * FRAME_S)
        if direction * (level - extreme) > 0:
            extreme = level
    return np.array(times)


def most_flashes(frames: Floats) -> int:
    """In any second: pairs of opposite changes of the whole piece."""
    luminance = frames.mean(axis=1) @ np.array([0.2126, 0.7152, 0.0722])
    red = np.maximum(frames[..., 0] - frames[..., 1] - frames[..., 2], 0).mean(axis=1)
    counts = [np.searchsorted(times, times + 1) - np.arange(len(times))
              for times in (turns(luminance, LUMINANCE_STEP), turns(red, RED_STEP))]
    return int(np.concatenate([*counts, [0]]).max()) // 2


def jump_times(frames: Floats) -> Floats:
    """When the picture flashes: its LEDs gain far more light in one frame than they do around it."""
    gain = np.maximum(np.diff(frames, axis=0, prepend=frames[:1]), 0).mean(axis=(1, 2))
    around = np.lib.stride_tricks.sliding_window_view(np.pad(gain, 12), 25)
    is_jump = (gain == around.max(axis=1)) & (gain > 4 * around.mean(axis=1)) & (gain > 0.003)
    return np.flatnonzero(is_jump) * FRAME_S


def colour_changes(frames: Floats) -> Floats:
    """When the colours of the next two seconds are unlike those of the last two, which is so at a change of palette."""
    span, bins, least_difference = 125, 7, 0.75
    total = frames.sum(axis=2)
    shares = np.minimum(frames[..., :2] / np.maximum(total, 1e-9)[..., None] * bins, bins - 1).astype(int)
    counts = np.zeros((len(frames), bins * bins))
    np.add.at(counts, (np.arange(len(frames))[:, None], shares[..., 0] * bins + shares[..., 1]), np.sqrt(total))
    counts /= np.maximum(counts.sum(axis=1, keepdims=True), 1e-9)
    sums = np.cumsum(np.pad(counts, ((1, 0), (0, 0))), axis=0)
    difference = np.abs(sums[2 * span:] - 2 * sums[span:-span] + sums[:-2 * span]).sum(axis=1) / (2 * span)
    if len(difference) == 0:
        return np.array([])
    around = np.lib.stride_tricks.sliding_window_view(np.pad(difference, span), 2 * span + 1)
    return (np.flatnonzero((difference == around.max(axis=1)) & (difference > least_difference)) + span) * FRAME_S


def offsets(times: Floats, labels: Floats) -> Floats:
    """From the nearest label to each time."""
    apart = times[:, None] - labels[None, :]
    return np.array(apart[np.arange(len(times)), np.abs(apart).argmin(axis=1)])


def picture_changes(frames: Floats, times: Floats) -> Floats:
    """The mean change of the bytes from 64 ms before each time to 64 ms after it."""
    at = np.clip(np.round(times / FRAME_S).astype(int), 4, len(frames) - 5)
    return np.array(np.abs(frames[at + 4] - frames[at - 4]).mean(axis=(1, 2)))
