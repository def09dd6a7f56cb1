#!/usr/bin/env bash
# What a replay saves and costs: real plays and intervals against rotation, shared stages, the estimate, and memory.
#   bench/replay.sh [FOLDER]      about ten CPU minutes on 25 clips
set -euo pipefail
source scripts/lib.sh
need_packages time jq

music=$(bench_music "${1:-}")
harness=build/bin/harness
scratch=$(mktemp -d)
failed=0
trap 'rm -rf "$scratch"' EXIT

# measure ARGUMENT...: sets cpu_s, wall_s and peak_kb, and leaves the result in $scratch/out.
measure() {
  local user_s system_s
  /usr/bin/time -o "$scratch/time" -f '%U %S %e %M' $harness "$@" --db "$scratch/results.db" --json >"$scratch/out" \
    2>"$scratch/err" || { cat "$scratch/err" >&2 && exit 1; }
  read -r user_s system_s wall_s peak_kb <"$scratch/time"
  cpu_s=$(jq -n "$user_s + $system_s")
}
result() { jq "$1" "$scratch/out"; }
ratio() { jq -n "($1) / ($2) * 1000 | round / 1000"; }

rig=(--ports sim:4 --room club --music "$music" --duration 30)
# With the default among them, these are 40 values.
sweep=(multi-sweep --params neuralflux --values 0.1:4:0.1)
mean_width='[.sweeps[0].results[] | .delta_ci | .[1] - .[0]] | add / length'

measure "${sweep[@]}" "${rig[@]}"
rotated_plays=$(result .plays) rotated_width=$(result "$mean_width")
measure "${sweep[@]}" "${rig[@]}" --replay
capture=$(result .capture_id)
check_target "real plays of 40 values on 4 devices, as a share of rotation's $rotated_plays" \
  "$(ratio "$(result .plays)" "$rotated_plays")" at-most 0.1 || failed=1
check_target "width of the gains' intervals, as a share of rotation's" \
  "$(ratio "$(result "$mean_width")" "$rotated_width")" at-most 1 || failed=1

replay=(--ports "replay:$capture")
single_s=0
for value in $(LC_ALL=C seq 0.25 0.25 4); do
  measure evaluate "${replay[@]}" --set "neuralflux=$value"
  single_s=$(jq -n "$single_s + $cpu_s")
done
sixteen=(multi-sweep "${replay[@]}" --params neuralflux --values 0.25:4:0.25)
measure "${sixteen[@]}" --dry-run
estimated_s=$(result .estimated_s)
measure "${sixteen[@]}"
check_target "CPU of a replayed sweep of 16 values, as a share of 16 single replays" "$(ratio "$cpu_s" "$single_s")" \
  at-most 0.3 || failed=1
check_target "error of the plan's time estimate ($wall_s s taken)" "$(ratio "$estimated_s - $wall_s | fabs" "$wall_s")" \
  at-most 0.2 || failed=1

# From a file, as users' music is: a built-in pattern is made whole in memory.
$harness music render --patterns steady-tempo-long -o "$scratch/long" >/dev/null
# capture_peaks ARGUMENT...: sets capture_kb and replay_kb.
capture_peaks() {
  measure capture --ports sim:4 --music "$scratch/long" "$@"
  capture_kb=$peak_kb
  measure evaluate --ports "replay:$(result .id)"
  replay_kb=$peak_kb
}
capture_peaks --duration 20 --repeats 4
small_capture_kb=$capture_kb small_replay_kb=$replay_kb
capture_peaks --repeats 16
check_target "peak memory of a capture of 4 times the plays, each longer, against $((small_capture_kb / 1024)) MB" \
  "$(ratio "$capture_kb" "$small_capture_kb")" at-most 1.2 || failed=1
check_target "the same of its replay, against $((small_replay_kb / 1024)) MB" "$(ratio "$replay_kb" "$small_replay_kb")" \
  at-most 1.2 || failed=1
exit "$failed"
