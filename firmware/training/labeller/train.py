"""Trains the labeller's network for a set time. It saves as it goes, and goes on from a checkpoint that exists."""
import argparse
import copy
import time
from collections import defaultdict
from pathlib import Path

import torch
from torch import Tensor
from torch.nn.utils.clip_grad import clip_grad_norm_

from corpus.base import Dice
from labeller.examples import Example, draw_batch
from labeller.losses import losses
from labeller.network import Network
from labeller.recordings import read_beatless, read_music

BATCH_CLIPS, BATCH_SONGS = 10, 6
PEAK_RATE, WARM_UP_STEPS, REPORT_STEPS = 0.006, 60, 200


def _orthogonal(matrices: Tensor) -> Tensor:
    """For the Muon optimiser: a Newton-Schulz iteration, with Keller Jordan's coefficients."""
    matrices = matrices / (matrices.float().square().sum((1, 2), keepdim=True).sqrt() + 1e-9).to(matrices.dtype)
    for _ in range(5):
        square = matrices @ matrices.mT
        matrices = matrices * 3.4445 + (square @ square * 2.0315 - square * 4.775) @ matrices
    return matrices


class Learner:
    """Keeps the weights in full precision, and finds their gradients in `precision`."""

    def __init__(self, network: Network, precision: torch.dtype) -> None:
        self.network, self.precision = network, precision
        self.working = copy.deepcopy(network).to(precision)
        self.alike: dict[torch.Size, list[Tensor]] = defaultdict(list)
        for layer in network.layers()[:-1]:
            self.alike[layer.weight.shape].append(layer.weight)
        self.momenta = {shape: torch.zeros(len(group), *shape).flatten(2) for shape, group in self.alike.items()}
        biases = [values for values in network.parameters() if values.dim() == 1]
        self.adam = torch.optim.AdamW([network.exit.weight, *biases], betas=(0.9, 0.98))

    def step(self, loss: Tensor, rate: float) -> None:
        torch.autograd.backward(loss)
        pairs = list(zip(self.network.parameters(), self.working.parameters()))
        for kept, working in pairs:
            assert working.grad is not None
            kept.grad, working.grad = working.grad.float(), None
        clip_grad_norm_(self.network.parameters(), 3.0, error_if_nonfinite=True)
        self.adam.param_groups[0]["lr"] = rate * 0.3
        self.adam.step()
        for shape, group in self.alike.items():
            gradients = torch.stack([matrix.grad.flatten(1) for matrix in group if matrix.grad is not None])
            momentum = self.momenta[shape].lerp_(gradients, 0.07)
            for matrix, change in zip(group, _orthogonal(gradients.lerp(momentum, 0.93).to(self.precision))):
                matrix.data.mul_(1 - rate * 0.05).sub_(change.view(shape).float(), alpha=rate)
        for kept, working in pairs:
            working.data.copy_(kept.data)


def train(network: Network, clips: list[Example], songs: list[Example], distractions: list[Example],
          arguments: argparse.Namespace) -> None:
    learner = Learner(network, torch.bfloat16 if "avx512_bf16" in Path("/proc/cpuinfo").read_text() else torch.float)
    dice, start_s, step, spent = Dice(len(clips), len(songs)), time.monotonic(), 0, 0.0
    means: dict[str, float] = defaultdict(float)
    while spent < 1:
        chosen = [dice.pick(songs if songs and index < BATCH_SONGS else clips) for index in range(BATCH_CLIPS)]
        batch = draw_batch(dice, chosen, distractions)
        parts = losses(learner.working(batch.features.to(learner.precision)), batch)
        step, spent = step + 1, (time.monotonic() - start_s) / 60 / arguments.minutes
        share = min(step / WARM_UP_STEPS, 1, max(0.01, (1 - spent) / arguments.cooling))
        learner.step(torch.stack(list(parts.values())).sum(), PEAK_RATE * share)
        for name, part in parts.items():
            means[name] += float(part) / REPORT_STEPS
        if step % REPORT_STEPS == 0 or spent >= 1:
            print(f"step {step}, {time.process_time():.0f} s:",
                  *(f"{name} {mean:.3f}" for name, mean in means.items()), flush=True)
            means.clear()
            torch.save(network.state_dict(), arguments.checkpoint.with_suffix(".part"))
            arguments.checkpoint.with_suffix(".part").rename(arguments.checkpoint)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path, help="the folder of scripts/train.sh")
    parser.add_argument("checkpoint", type=Path, help="spectrograms are kept beside it")
    parser.add_argument("--recordings", action="store_true", help="also learn from songs, speech and noise")
    parser.add_argument("--minutes", type=float, required=True)
    parser.add_argument("--cooling", type=float, default=0.7, help="the share of the time in which the rate falls")
    arguments = parser.parse_args()
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    torch.manual_seed(0)
    network, folder = Network(), arguments.checkpoint.parent
    if arguments.checkpoint.exists():
        network.load_state_dict(torch.load(arguments.checkpoint))
    clips = read_music(arguments.corpus / "music", folder, rendered=True)
    if not arguments.recordings:
        return train(network, clips, [], clips, arguments)
    songs = read_music(arguments.corpus / "music", folder, rendered=False)
    voices, noises = read_beatless(arguments.corpus / "noise")
    train(network, clips + 2 * voices + noises, songs, songs + voices * (len(songs) // len(voices)), arguments)


if __name__ == "__main__":
    main()
