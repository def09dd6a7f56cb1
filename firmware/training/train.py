"""Trains the network on scenes mixed from the corpus. An interrupted run goes on from its checkpoint."""
import argparse
import time
from collections import defaultdict
from pathlib import Path

import torch
from torch import Tensor
from torch.nn.utils.clip_grad import clip_grad_norm_

from augment import augmented, take
from dataset import SHARD_EXAMPLES, Pool, Shards
from losses import losses
from model import Network

BATCH_CLIPS = 20
STEPS_PER_SHARD = 250
REPORT_STEPS = 500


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


def train(network: Network, corpus: Path, checkpoint: Path, step: int, progress: float, minutes: float,
          peak_rate: float) -> None:
    """The learning rate follows the clock. `progress` is the share of `minutes` that an earlier run has spent."""
    pool, held_out = Pool(Shards(corpus)), take(Shards(corpus, held_out=True)[0], torch.arange(SHARD_EXAMPLES))
    hidden = [network.entry, network.merge, *network.blocks, network.gates, network.recurrent]
    matrices = [matrix for layer in hidden for matrix in layer.parameters() if matrix.dim() == 2]
    muon = Muon(list(matrices))
    adam = torch.optim.AdamW([values for values in network.parameters() if all(values is not m for m in matrices)],
                             betas=(0.9, 0.98), weight_decay=0.01)
    noise, first_step, began_s = torch.randn(1 << 22), step, time.monotonic() - progress * minutes * 60
    means: dict[str, float] = defaultdict(float)
    while progress < 1:
        batch = augmented(pool.examples, pool.draw(BATCH_CLIPS, step // STEPS_PER_SHARD), noise)
        slow, fast = network(batch["features"])
        parts = losses(slow, fast, batch)
        network.zero_grad()
        torch.autograd.backward(torch.stack(list(parts.values())).sum())
        clip_grad_norm_(network.parameters(), 2.0, error_if_nonfinite=True)
        step += 1
        rate = peak_rate * min((step - first_step) / 40, 1, 0.01 + (1 - progress) / 0.7)
        progress = (time.monotonic() - began_s) / (minutes * 60)
        adam.param_groups[0]["lr"] = rate * 0.4
        adam.step()
        muon.step(rate)
        for name, part in parts.items():
            means[name] += float(part) / REPORT_STEPS
        if step % REPORT_STEPS == 0 or progress >= 1:
            with torch.no_grad():
                slow, fast = network(held_out["features"])
                checked = {name: float(part) for name, part in losses(slow, fast, held_out).items()}
            print(f"step {step}, {progress:.0%}, {time.process_time():.0f} CPU s: {describe(means)}\n"
                  f"  held out: {describe(checked)}", flush=True)
            means.clear()
            torch.save({"network": network.state_dict(), "step": step, "progress": progress},
                       checkpoint.with_suffix(".part"))
            checkpoint.with_suffix(".part").rename(checkpoint)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("checkpoint", type=Path)
    parser.add_argument("--minutes", type=float, required=True, help="in all, counting those of the checkpoint")
    parser.add_argument("--begin-with", type=Path, help="another checkpoint, whose weights are trained further")
    parser.add_argument("--rate", type=float, default=0.005)
    arguments = parser.parse_args()
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    torch.manual_seed(0)
    network, step, progress = Network(), 0, 0.0
    if arguments.checkpoint.exists():
        saved = torch.load(arguments.checkpoint)
        network.load_state_dict(saved["network"])
        step, progress = saved["step"], saved["progress"]
        torch.manual_seed(step)
    elif arguments.begin_with:
        network.load_state_dict(torch.load(arguments.begin_with)["network"])
    train(network, arguments.corpus, arguments.checkpoint, step, progress, arguments.minutes, arguments.rate)


if __name__ == "__main__":
    main()
