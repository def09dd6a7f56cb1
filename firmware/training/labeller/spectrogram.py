"""What the labeller's network sees, as harness/labeller/spectrogram.cpp computes it."""
import numpy as np
import torch
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray
from scipy import fft
from torch import Tensor
from torch.nn.functional import pad

RATE_HZ, WINDOW_SAMPLES, HOP_SAMPLES = 16000, 1024, 160
ROWS_PER_S = RATE_HZ / HOP_SAMPLES
FRAME_ROWS = 2  # the network takes every second row, or the nearest rows when the speed is changed
FRAME_S = FRAME_ROWS / ROWS_PER_S
BANDS, STEPS_PER_OCTAVE, FULL_SCALE_STEP = 96, 10, 240
LOWEST_HZ, HIGHEST_HZ, KNEE_HZ = 35, 7600, 200
COMPRESSION = 8
HARMONY_FRAMES = 16


def _filters() -> NDArray[np.float32]:
    """Triangles, evenly spaced below the knee and by ratio above it, and never narrower than a bin."""
    ratio = ((HIGHEST_HZ + KNEE_HZ) / (LOWEST_HZ + KNEE_HZ)) ** (1 / (BANDS - 1))
    bin_hz, raised_hz = RATE_HZ / WINDOW_SAMPLES, (LOWEST_HZ + KNEE_HZ) * ratio ** np.arange(BANDS)
    offsets_hz = np.arange(WINDOW_SAMPLES // 2)[:, None] * bin_hz - (raised_hz - KNEE_HZ)
    filters: NDArray[np.float32] = (1 - np.abs(offsets_hz) / np.maximum(raised_hz * (ratio - 1), bin_hz)).clip(0)
    return filters.astype(np.float32)


_FILTERS = _filters()
_TAPER = ((1 - np.cos(2 * np.pi * (np.arange(WINDOW_SAMPLES) + 0.5) / WINDOW_SAMPLES)) * 2 / WINDOW_SAMPLES)


def spectrogram(samples: NDArray[np.int16]) -> NDArray[np.uint8]:
    """[row, band] in logarithmic steps. Row n is centred on sample n * HOP_SAMPLES."""
    windows = sliding_window_view(np.pad(samples.astype(np.float32), WINDOW_SAMPLES // 2), WINDOW_SAMPLES)
    windows, taper = windows[:len(samples):HOP_SAMPLES], (_TAPER / 32768).astype(np.float32)
    bands = np.concatenate([np.abs(fft.rfft(windows[first:first + 128] * taper)[:, :-1]) @ _FILTERS
                            for first in range(0, len(windows), 128)])
    steps: NDArray[np.uint8] = (np.log2(bands + 1e-12) * STEPS_PER_OCTAVE + FULL_SCALE_STEP).round().clip(0, 255)
    return steps.astype(np.uint8)


def features(magnitudes: Tensor) -> Tensor:
    """From [clip, frame, band], with a mean of about 1, to [clip, frame, band, kind]."""
    level = (magnitudes * COMPRESSION).add_(1).log_()
    span, frames = HARMONY_FRAMES, level.shape[1]
    padded = torch.cat((level[:, :1].expand(-1, span, -1), level, level[:, -1:].expand(-1, span, -1)), 1)
    before, after = padded[:, span - 1:span - 1 + frames], padded[:, span + 1:span + 1 + frames]
    wide = pad(before, (1, 1))
    neighbours = torch.maximum(torch.maximum(wide[..., :-2], wide[..., 2:]), before)
    sums, width = padded, 1
    while width < span:
        sums, width = sums[:, :-width] + sums[:, width:], 2 * width
    harmony = (sums[:, span:span + frames] - sums[:, :frames]).relu_() * (2 / span)
    return torch.stack((level * 0.5 - 0.75, (after - before) * 1.5, (after - neighbours).relu_() * 3, harmony), 3)
