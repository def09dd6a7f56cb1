#!/usr/bin/env bash
# What the LEDs do on labelled music, measured from their bytes: timing, changes of look, the bar, and flashes.
#   bench/lights.sh [FOLDER [FLAG...]]
# The flags go to `harness render`, as in: --labels FOLDER, --room living, --device hat. The targets for the bar are
# meant for dance music whose labels have downbeats.
set -euo pipefail
source scripts/lib.sh

need_packages python3-numpy
PYTHONPATH=bench exec /usr/bin/python3 -m lights.music "$(bench_music "${1:-}")" "${@:2}"
