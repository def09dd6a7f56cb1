"""Prints mir_eval's scores for each pair of lines (labels, then events) in a file."""

import sys
import warnings

import mir_eval
import numpy as np

warnings.simplefilter("ignore")
with open(sys.argv[1], encoding="ascii") as file:
    lists = [mir_eval.beat.trim_beats(np.array(line.split(), dtype=float)) for line in file]
for labels, events in zip(lists[::2], lists[1::2]):
    _, precision, recall = mir_eval.onset.f_measure(labels, events, window=0.07)
    print(
        mir_eval.beat.f_measure(labels, events),
        precision,
        recall,
        mir_eval.beat.cemgil(labels, events)[0],
        *mir_eval.beat.continuity(labels, events),
        mir_eval.onset.f_measure(labels, events)[0],
    )
