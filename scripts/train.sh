#!/usr/bin/env bash
# Renders the corpus, trains the network and rewrites firmware/rhythm/neural/weights.cpp. See docs/neural.md.
#   scripts/train.sh [FOLDER]    FOLDER takes 9.5 GB (default: build/training); an interrupted run goes on from it
set -euo pipefail
folder=$(realpath -m "${1:-$(dirname "$0")/../build/training}")
cd "$(dirname "$0")/.."
source scripts/lib.sh

readonly last_shard=53
need_listed_packages training
mkdir -p "$folder"

export TACTUS_TRAINING_KERNELS=$folder/libkernels.so
g++ -std=c++20 -O3 -march=native -fno-math-errno -fno-trapping-math -shared -fPIC -I. firmware/training/native/*.cpp \
  firmware/rhythm/neural/features.cpp firmware/audio/{microphone,gain_control,spectrum}.cpp -o "$TACTUS_TRAINING_KERNELS"

# OpenBLAS falls back to slow code on processors newer than itself, and glibc would unmap every large tensor.
if grep -qw avx2 /proc/cpuinfo; then export OPENBLAS_CORETYPE=Haswell; fi
export MALLOC_MMAP_THRESHOLD_=$((1 << 30)) MALLOC_TRIM_THRESHOLD_=$((1 << 30))
python=/usr/bin/python3

$python firmware/training/make_corpus.py "$folder"
seq 0 $last_shard | xargs -P "$(build_jobs)" -n 9 $python firmware/training/make_corpus.py "$folder"
scripts/training-songs.sh "$folder/songs" &
songs_job=$!
$python firmware/training/train.py "$folder" "$folder/labeller.pt" --steps 4000
wait $songs_job
$python firmware/training/add_songs.py "$folder" "$folder/songs" "$folder/labeller.pt"
[[ -e $folder/network.pt ]] || cp "$folder/labeller.pt" "$folder/network.pt"
$python firmware/training/train.py "$folder" "$folder/network.pt" --steps 16000
$python firmware/training/export.py "$folder/network.pt" >"$folder/weights.cpp"
cp "$folder/weights.cpp" firmware/rhythm/neural/weights.cpp
echo "Wrote firmware/rhythm/neural/weights.cpp. Rebuild, then score it as docs/neural.md says."
