#!/usr/bin/env bash
# Trains the network of `harness music label`, and rewrites harness/labeller/weights.bin. See docs/guides/labelling.md.
#   scripts/train-labeller.sh [FOLDER [MINUTES]]    FOLDER is one that scripts/train.sh has filled
set -euo pipefail
folder=$(realpath -m "${1:-$(dirname "$0")/../build/training}")
minutes=${2:-30}
cd "$(dirname "$0")/.."

for needed in music noise/voices; do
  [[ -e $folder/$needed ]] || { echo "$folder has no $needed: run scripts/train.sh first" >&2 && exit 2; }
done
mkdir -p "$folder/offline"
checkpoint=$folder/offline/network.pt

export PYTHONPATH=firmware/training OMP_NUM_THREADS=1
# glibc would unmap every large tensor.
export MALLOC_MMAP_THRESHOLD_=$((1 << 30)) MALLOC_TRIM_THRESHOLD_=$((1 << 30))
python=/usr/bin/python3

[[ -e $checkpoint ]] || $python -m labeller.train "$folder" "$checkpoint" --minutes 3 --cooling 0.3
$python -m labeller.train "$folder" "$checkpoint" --minutes "$minutes" --recordings
$python -m labeller.export "$checkpoint" harness/labeller/weights.bin >tests/harness/labeller/trained_answer.txt
echo "Wrote harness/labeller/weights.bin. Rebuild, then run ./run bench labelling."
