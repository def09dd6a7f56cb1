"""A temporal convolutional network after Davies and Boeck (2019), as harness/labeller/network.cpp runs it."""
import torch
from torch import Tensor, nn

from labeller.spectrogram import BANDS

GROUP_BANDS, KINDS, TRUNK, WIDE = 4, 4, 64, 96
DILATIONS = (1, 2, 4, 8, 16, 32, 64, 128, 3, 12, 48, 24, 6)
PHASES, TEMPOS, SLOWEST_BPM, TEMPOS_PER_OCTAVE = 24, 28, 46, 11
PHASE, TEMPO = slice(0, PHASES), slice(PHASES, PHASES + TEMPOS)
BEAT, DOWNBEAT, TRIPLE, RHYTHMIC, OUTPUTS = range(PHASES + TEMPOS, PHASES + TEMPOS + 5)


class Network(nn.Module):
    """Three layers that treat all pitches alike, then residual blocks that see 7 s to either side."""

    def __init__(self) -> None:
        super().__init__()
        self.front = nn.ModuleList((nn.Conv2d(GROUP_BANDS * KINDS, 16, 3, padding=1),
                                    nn.Conv2d(16, 32, 3, stride=(1, 2), padding=1),
                                    nn.Conv2d(32, 32, (1, 3), stride=(1, 2), padding=(0, 1))))
        self.entry = nn.Conv2d(32 * BANDS // GROUP_BANDS // 4, TRUNK, 1)
        self.spread = nn.ModuleList(nn.Conv2d(TRUNK, WIDE, (1, 3), dilation=(1, step), padding=(0, step))
                                    for step in DILATIONS)
        self.gather = nn.ModuleList(nn.Conv2d(WIDE, TRUNK, 1) for _ in DILATIONS)
        self.exit = nn.Conv2d(TRUNK, OUTPUTS, 1)
        for layer in self.layers():
            quiet = layer is self.exit or layer in self.gather
            nn.init.normal_(layer.weight, std=(0.2 if quiet else 1.3) / layer.weight[0].numel() ** 0.5)

    def layers(self) -> list[nn.Conv2d]:
        """In the order in which they run."""
        blocks = [layer for pair in zip(self.spread, self.gather) for layer in pair]
        return [layer for layer in (*self.front, self.entry, *blocks, self.exit) if isinstance(layer, nn.Conv2d)]

    def forward(self, features: Tensor) -> Tensor:
        """From [clip, frame, band, kind] to log odds, [clip, frame, output]."""
        clips, frames = features.shape[:2]
        values = features.view(clips, frames, -1, GROUP_BANDS * KINDS).permute(0, 3, 1, 2)
        for layer in self.front:
            values = layer(values).relu_()
        values = values.permute(0, 2, 3, 1).reshape(clips, 1, frames, -1)
        if self.training:
            values = values * ((torch.rand(clips, 1, 1, values.shape[3]) > 0.1) / 0.9).to(values.dtype)
        trunk = self.entry(values.permute(0, 3, 1, 2))
        for spread, gather in zip(self.spread, self.gather):
            trunk = gather(spread(trunk).relu_()).add_(trunk)
        outputs: Tensor = self.exit(trunk).permute(0, 2, 3, 1).reshape(clips, frames, -1).float()
        return outputs
