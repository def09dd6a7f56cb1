#!/usr/bin/env bash
# Trains both networks, and rewrites their weights in firmware/rhythm/neural/. See docs/reference/neural.md.
#   scripts/train.sh [--afresh] [--sound SOUND] [--minutes MINUTES] [FOLDER]
# It goes on from the firmware's weights, unless --afresh is given.
# FOLDER takes 12 GB (default: build/training); an interrupted run goes on from it.
# SOUND holds recordings without music in noise/, and impulse responses in responses/.
set -euo pipefail
sound=() afresh=false minutes=55
refuse() { echo "$1" >&2 && exit 2; }
while [[ ${1:-} == -* || $# -gt 1 ]]; do
  case $1 in
    --afresh) afresh=true ;;
    --sound)
      [[ -d ${2:-} ]] || refuse "--sound needs a folder that holds noise/ or responses/"
      sound=("$(realpath "$2")") && shift
      ;;
    --minutes)
      [[ ${2:-} =~ ^[1-9][0-9]*$ ]] || refuse "--minutes needs a whole number above 0"
      minutes=$2 && shift
      ;;
    *) refuse "Usage: scripts/train.sh [--afresh] [--sound SOUND] [--minutes MINUTES] [FOLDER]" ;;
  esac
  shift
done
folder=$(realpath -m "${1:-$(dirname "$0")/../build/training}")
cd "$(dirname "$0")/.."
source scripts/lib.sh

readonly last_shard=53
need_listed_packages training
mkdir -p "$folder"

export TACTUS_TRAINING_KERNELS=$folder/libkernels.so
g++ -std=c++20 -O3 -march=native -fno-math-errno -fno-trapping-math -shared -fPIC -I. firmware/training/native/*.cpp \
  firmware/rhythm/neural/{features,pitch_features,beat_summary}.cpp firmware/audio/{microphone,gain_control,spectrum}.cpp \
  -o "$TACTUS_TRAINING_KERNELS"

# OpenBLAS falls back to slow code on processors newer than itself, and glibc would unmap every large tensor.
if grep -qw avx2 /proc/cpuinfo; then export OPENBLAS_CORETYPE=Haswell; fi
export MALLOC_MMAP_THRESHOLD_=$((1 << 30)) MALLOC_TRIM_THRESHOLD_=$((1 << 30))
python=/usr/bin/python3

$python firmware/training/make_corpus.py "$folder"
seq 0 $last_shard | xargs -P "$(build_jobs)" -n 9 $python firmware/training/make_corpus.py "$folder"
scripts/training-sounds.sh "$folder/packages"
[[ -e $folder/sounds.pickle ]] || $python firmware/training/gather_sounds.py "$folder/packages" "${sound[@]}"
scripts/training-songs.sh "$folder/songs"

if $afresh; then
  $python firmware/training/train.py "$folder" "$folder/first.pt" --minutes 15 --rate 0.01
elif [[ ! -e $folder/first.pt ]]; then
  $python firmware/training/read_weights.py firmware/rhythm/neural/weights.cpp "$folder/first.pt"
fi
[[ -e $folder/song-labels.pickle ]] || $python firmware/training/label_songs.py "$folder/songs" "$folder/first.pt"
$python firmware/training/train.py "$folder" "$folder/network.pt" --minutes "$minutes" --begin-with "$folder/first.pt"
$python firmware/training/bars.py "$folder" "$folder/network.pt" "$folder/bars.pt"

$python firmware/training/export.py "$folder/network.pt" >"$folder/weights.cpp"
$python firmware/training/export.py "$folder/bars.pt" >"$folder/bar_weights.cpp"
cp "$folder"/{,bar_}weights.cpp firmware/rhythm/neural/
echo "Wrote weights.cpp and bar_weights.cpp in firmware/rhythm/neural/. Rebuild, then run ./run bench accuracy."
