"""Trains the bar network of rhythm/neural/bar_network.h on the examples that the main network has been trained on."""
import argparse
from pathlib import Path

import torch
from torch import Tensor, nn
from torch.nn.functional import cross_entropy

from augment import take
from dataset import SHARD_EXAMPLES, Shards
from kernels import BEAT_SUMMARY, summarise_beats
from labels import FRAME_S, Examples
from model import AFTER_DOWNBEAT, FEATURE_STEPS_PER_UNIT, Network

ENTRY, MEMORY, PLACES = 32, 48, 4 + 3
MOST_BEATS, BATCH_CLIPS, UNKNOWN = 48, 64, -100
QUARTERS, POOLED = 4, 19  # as in BeatSummary
SETTLING_BEATS = 8


class BarNetwork(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.entry = nn.Linear(BEAT_SUMMARY, ENTRY)
        self.memory = nn.GRU(ENTRY, MEMORY)
        self.places = nn.Linear(MEMORY, PLACES)

    def forward(self, beats: Tensor) -> Tensor:
        """From [beat, clip, value] to the log odds of each place for the next beat."""
        odds: Tensor = self.places(self.memory(self.entry(beats).relu())[0])
        return odds


def _beats_of(network: Network, shard: Examples) -> tuple[Tensor, Tensor]:
    """The summaries, [clip, beat, value], and the place of the beat after each, of the clips that have bars."""
    with torch.no_grad():
        after_downbeat = network(take(shard, torch.arange(SHARD_EXAMPLES))["features"])[0][..., AFTER_DOWNBEAT].T
    summaries, places = [], []
    for clip in (shard["beat_in_bar"] >= 0).any(1).nonzero()[:, 0]:
        phase, bpm, in_bar, per_bar = (shard[name][clip] for name in ("phase", "bpm", "beat_in_bar", "beats_per_bar"))
        # A tracker's beats are a little early or late.
        frames_ahead = torch.tensor([-1, 0]) + 0.7 * torch.randn(())
        phases = torch.where(phase[:, None] < 0, -1, (phase[:, None] + frames_ahead * bpm[:, None] * FRAME_S / 60) % 1)
        beats, last_frames = summarise_beats(shard["features"][clip], shard["notes"][clip], after_downbeat[clip],
                                             phases.flatten(), MOST_BEATS)
        steps = (last_frames // 2 + 4).clamp(max=len(phase) - 1)
        known = (last_frames > 0) & (last_frames // 2 + 4 == steps) & (in_bar[steps] >= 0) & (per_bar[steps] <= 4)
        summaries.append(beats)
        places.append(torch.where(known, in_bar[steps].long() + 4 * (per_bar[steps] == 3), UNKNOWN))
    return torch.stack(summaries), torch.stack(places)


def _augmented(beats: Tensor, places: Tensor) -> tuple[Tensor, Tensor]:
    """A beat is sometimes missed, as by a tracker. The main network is less right on new music, so it is blurred."""
    order = torch.arange(MOST_BEATS)[:, None]
    order = (order + (order >= torch.randint(6 * MOST_BEATS, (len(beats),)))).clamp(max=MOST_BEATS - 1)
    clips = torch.arange(len(beats))
    values = beats[clips, order] / FEATURE_STEPS_PER_UNIT
    pooled = values[..., :QUARTERS * POOLED].reshape(*values.shape[:2], QUARTERS, POOLED)
    pooled *= (0.25 * torch.randn(len(beats), 1, POOLED)).exp() * (torch.rand(len(beats), 1, POOLED) > 0.1)
    pooled[..., -1] += torch.randn(MOST_BEATS, len(beats), 1) * 0.7 * torch.rand(len(beats), 1)
    return values + 0.2 * torch.rand(len(beats), 1) * torch.randn_like(values), places[clips, order]


def _downbeat_f1(bars: BarNetwork, beats: Tensor, places: Tensor) -> float:
    """Given the right beats."""
    with torch.no_grad():
        said = bars(beats.transpose(0, 1) / FEATURE_STEPS_PER_UNIT).argmax(2).T[:, SETTLING_BEATS:]
    places = places[:, SETTLING_BEATS:]
    found, true = said[places >= 0] % 4 == 0, places[places >= 0] % 4 == 0
    return float(2 * (found & true).sum() / (found.sum() + true.sum()))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("network", type=Path, help="the main network's checkpoint")
    parser.add_argument("checkpoint", type=Path)
    parser.add_argument("--shards", type=int, default=50)
    parser.add_argument("--steps", type=int, default=4000)
    arguments = parser.parse_args()
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    torch.manual_seed(0)
    network, bars, shards = Network(), BarNetwork(), Shards(arguments.corpus)
    network.load_state_dict(torch.load(arguments.network)["network"])
    beats, places = (torch.cat(part) for part in zip(*(_beats_of(network, shards[i]) for i in range(arguments.shards))))
    held_out = _beats_of(network, Shards(arguments.corpus, held_out=True)[0])
    adam = torch.optim.AdamW(bars.parameters(), betas=(0.9, 0.98), weight_decay=0.05)
    for step in range(1, arguments.steps + 1):
        clips = torch.randint(len(beats), (BATCH_CLIPS,))
        values, wanted = _augmented(beats[clips], places[clips])
        loss = cross_entropy(bars(values).flatten(0, 1), wanted.flatten(), ignore_index=UNKNOWN)
        adam.zero_grad()
        torch.autograd.backward(loss)
        nn.utils.clip_grad.clip_grad_norm_(bars.parameters(), 1.0)
        adam.param_groups[0]["lr"] = 0.008 * min(step / 30, 1, 1.5 * (1 - step / arguments.steps))
        adam.step()
        if step % 250 == 0:
            score = _downbeat_f1(bars, *held_out)
            print(f"step {step}: loss {float(loss):.3f}, held-out downbeat F1 {score:.3f}", flush=True)
    torch.save({"network": bars.state_dict()}, arguments.checkpoint)


if __name__ == "__main__":
    main()
