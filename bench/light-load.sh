#!/usr/bin/env bash
# What every look costs the chip, counted under QEMU on pieces of several sizes and shapes.
#   bench/light-load.sh [FOLDER] [--looks NAME,...]     it plays a generated pattern, whatever the folder
set -euo pipefail
source scripts/lib.sh

need_packages qemu-system-arm ffmpeg
scripts/firmware.sh >&2
PYTHONPATH=bench exec /usr/bin/python3 -m lights.load "$@"
