#!/usr/bin/env bash
# What CI checks on Debian 13; scripts/debian13.sh runs it there. Every source is compiled alone, so that none can lean
# on the includes of its unity batch, and with warnings as errors. Nothing is optimised but the signal code, to save time.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/lib.sh
build=build/check

need_listed_packages build emulator
need_packages libgtest-dev libgmock-dev librapidcheck-dev libvalijson-dev libpugixml-dev ffmpeg
cmake -S . -B $build -G Ninja --log-level=WARNING -DCMAKE_BUILD_TYPE=None -DCMAKE_UNITY_BUILD=OFF -DTACTUS_TESTS=ON \
  -DTACTUS_WERROR=ON >&2
cmake --build $build --parallel "$(build_jobs)" --target harness test_harness_audio -- -k 0

# These meet the libraries that changed most: libav in the tests, and cpp-httplib between a command and the daemon.
RC_PARAMS=seed=1 $build/bin/test_harness_audio --gtest_brief=1

scratch=$(mktemp -d)
trap 'jobs -p | xargs -r kill; wait; rm -r "$scratch"' EXIT
mkfifo "$scratch/announcement"
$build/bin/harness serve --listen 127.0.0.1:0 --db "$scratch/tactus.db" >"$scratch/announcement" &
read -r _ <"$scratch/announcement"
$build/bin/harness multi-sweep --db "$scratch/tactus.db" --ports sim:2 --params bayesacf --values 1 \
  --patterns strong-beats,full-mix --duration 8 --json >"$scratch/sweep.json"
grep -qE '"origin": ?"daemon"' "$scratch/sweep.json"
echo "Debian 13: built, decoded audio, and ran a sweep through the daemon."
