#!/usr/bin/env bash
# The catalogue with a large library that it has seen before: the Music page, an import, and the daemon's memory.
#   TRACKS=50000 bench/catalogue.sh
set -euo pipefail
source scripts/lib.sh
need_packages python3

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
unset TACTUS_TOKEN
export TACTUS_CACHE=$scratch/cache
/usr/bin/python3 bench/catalogue/measure.py "${HARNESS:-build/bin/harness}" "$scratch" "${TRACKS:-50000}" >"$scratch/figures"

missed=0
while IFS=$'\t' read -r label value limit; do
  if [[ -z $limit ]]; then
    echo "       $label: $value"
  else
    check_target "$label" "$value" at-most "$limit" || missed=1
  fi
done <"$scratch/figures"
exit $missed
