"""Trains the network on a rendered corpus. It saves as it goes, and an interrupted run goes on from there."""
import argparse
import time
from collections import defaultdict
from pathlib import Path

import torch
from torch import Tensor
from torch.nn.utils.clip_grad import clip_grad_norm_

from augment import augmented, take
from dataset import load_examples
from losses import losses
from make_corpus import SHARD_CLIPS
from model import Network

BATCH_CLIPS = 20
BATCH_SONG_CLIPS = 15  # of those, once the corpus has songs
REPORT_STEPS = 250


class Muon:
    """Momentum whose steps are made orthogonal, which small matrices learn much faster from than from Adam's."""

    def __init__(self, matrices: list[Tensor]) -> None:
        self.momenta = [(matrix, torch.zeros_like(matrix)) for matrix in matrices]

    def step(self, rate: float) -> None:
        for matrix, momentum in self.momenta:
            assert matrix.grad is not None
            momentum.lerp_(matrix.grad, 0.08)
            change = matrix.grad.lerp(momentum, 0.92)
            tall = change.shape[0] > change.shape[1]
            change = (change.T if tall else change) / (change.square().sum().sqrt() + 1e-12)
            for _ in range(5):  # Newton-Schulz, with Keller Jordan's coefficients
                gram = change @ change.T
                change = 3.4445 * change + (2.0315 * gram @ gram - 4.775 * gram) @ change
            change = change.T * (matrix.shape[0] / matrix.shape[1]) ** 0.5 if tall else change
            matrix.data.mul_(1 - rate * 0.04).sub_(change, alpha=rate)


def describe(values: dict[str, float]) -> str:
    return " ".join(f"{name} {value:.3f}" for name, value in values.items())


def draw_clips(rendered: int, total: int) -> Tensor:
    """The rendered clips come first among the examples, and those of songs after them."""
    if rendered == total:
        return torch.randint(total, (BATCH_CLIPS,))
    return torch.cat((torch.randint(rendered, (BATCH_CLIPS - BATCH_SONG_CLIPS,)),
                      torch.randint(rendered, total, (BATCH_SONG_CLIPS,))))


def train(network: Network, corpus: Path, steps: range, checkpoint: Path, peak_rate: float) -> None:
    first, *rendered = sorted(corpus.glob("audio-*.pickle"))
    examples, unseen = load_examples([*rendered, *sorted(corpus.glob("songs-*.pickle"))]), load_examples([first])
    hidden = [network.entry, network.merge, *network.blocks, network.gates, network.recurrent]
    matrices = [matrix for layer in hidden for matrix in layer.parameters() if matrix.dim() == 2]
    muon = Muon(list(matrices))
    adam = torch.optim.AdamW([values for values in network.parameters() if all(values is not m for m in matrices)],
                             betas=(0.9, 0.98), weight_decay=0.01)
    held_out, noise = take(unseen, torch.arange(len(unseen["phase"]))), torch.randn(1 << 22)
    means: dict[str, float] = defaultdict(float)
    for step in steps:
        batch = augmented(examples, draw_clips(len(rendered) * SHARD_CLIPS, len(examples["phase"])), noise)
        slow, fast = network(batch["features"])
        parts = losses(slow, fast, batch)
        network.zero_grad()
        torch.autograd.backward(torch.stack(list(parts.values())).sum())
        clip_grad_norm_(network.parameters(), 2.0, error_if_nonfinite=True)
        rate = peak_rate * min((step - steps.start + 1) / 40, 1, 0.01 + (1 - step / steps.stop) / 0.7)
        adam.param_groups[0]["lr"] = rate * 0.4
        adam.step()
        muon.step(rate)
        for name, part in parts.items():
            means[name] += float(part) / REPORT_STEPS
        if (step + 1) % REPORT_STEPS == 0 or step + 1 == steps.stop:
            with torch.no_grad():
                slow, fast = network(held_out["features"])
                checked = {name: float(part) for name, part in losses(slow, fast, held_out).items()}
            print(f"step {step + 1}, {time.process_time():.0f} s: {describe(means)}\n  held out: {describe(checked)}",
                  flush=True)
            means.clear()
            torch.save({"network": network.state_dict(), "step": step + 1}, checkpoint.with_suffix(".part"))
            checkpoint.with_suffix(".part").rename(checkpoint)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("checkpoint", type=Path)
    parser.add_argument("--steps", type=int, required=True, help="in all, counting those of the checkpoint")
    parser.add_argument("--rate", type=float, default=0.01)
    arguments = parser.parse_args()
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    torch.manual_seed(0)
    network, done = Network(), 0
    if arguments.checkpoint.exists():
        saved = torch.load(arguments.checkpoint)
        network.load_state_dict(saved["network"])
        done = saved["step"]
        torch.manual_seed(done)
    train(network, arguments.corpus, range(done, arguments.steps), arguments.checkpoint, arguments.rate)


if __name__ == "__main__":
    main()
