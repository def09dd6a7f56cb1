#!/usr/bin/env bash
# check.sh [--renew]: holds this tree's beat tracking against tests/ci.baseline, or writes that file anew. It is made of
# our generated patterns in a simulated club, so it holds no recording. The reports go to build/check.xml and check.md.
set -euo pipefail
cd "$(dirname "$0")/.."
harness=build/bin/harness
baseline=tests/ci.baseline

if [[ ${1:-} == --renew ]]; then
  scratch=$(mktemp -d)
  trap 'rm -rf "$scratch"' EXIT
  $harness evaluate --ports sim:4 --room club --duration 30 --repeats 2 --db "$scratch/results.db"
  $harness baseline export 1 -o $baseline --force --db "$scratch/results.db"
else
  $harness check --baseline $baseline --junit build/check.xml --markdown build/check.md --db build/check.db
fi
