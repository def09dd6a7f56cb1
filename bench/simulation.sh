#!/usr/bin/env bash
# Speed and memory of the simulated rig beside release 1.0.0, and `harness beats` beside aubio.
# The release is built once, in build/released, from this repository's history.
set -euo pipefail
source scripts/lib.sh
need_packages time aubio-tools ffmpeg jq

harness=build/bin/harness
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
failed=0

readonly released_commit=59f59b0 released=build/released/build/bin/harness
if [[ ! -x $released ]]; then
  mkdir -p build/released
  git archive $released_commit | tar -x -C build/released
  build/released/run build
fi

# measure COMMAND...: sets cpu_s, wall_s and peak_kb, and leaves the output in $scratch/out.
measure() {
  local user_s system_s
  /usr/bin/time -o "$scratch/time" -f '%U %S %e %M' "$@" >"$scratch/out" 2>"$scratch/err" || { cat "$scratch/err" >&2 && exit 1; }
  read -r user_s system_s wall_s peak_kb <"$scratch/time"
  cpu_s=$(jq -n "$user_s + $system_s")
}

ratio() { jq -n "($1) / ($2) * 100 | round / 100"; }

# Music as users have it: 44.1 kHz stereo, 30 s to a track.
$harness music render --patterns full-mix -o "$scratch/pattern" >/dev/null
ffmpeg -v error -stream_loop -1 -i "$scratch/pattern/full-mix.wav" -t 120 -ar 44100 -ac 2 "$scratch/long.wav"
ffmpeg -v error -i "$scratch/long.wav" -t 30 "$scratch/clip.flac"
for tracks in 5 50; do
  mkdir "$scratch/$tracks"
  for ((i = 0; i < tracks; i++)); do
    ln "$scratch/clip.flac" "$scratch/$tracks/$i.flac"
    ln "$scratch/pattern/full-mix.beats.json" "$scratch/$tracks/$i.beats.json"
  done
done

sweep() { measure $harness multi-sweep --ports sim:4 --db "$scratch/results.db" --json --music "$@"; }
device_seconds() { jq '.plays * (.rig | length) * .music[0].end_s' "$scratch/out"; }

sweep "$scratch/5" --params bayesacf --values 0,0.3,0.7,1
few_tracks_kb=$peak_kb
sweep "$scratch/50" --params bayesacf --values 0,0.3,0.7,1
check_target "device-seconds per CPU second, bayes" "$(ratio "$(device_seconds)" "$cpu_s")" at-least 400 || failed=1
check_target "share of $(nproc) cores in use" "$(ratio "$cpu_s" "$wall_s * $(nproc)")" at-least 0.85 || failed=1
check_target "peak memory with 50 tracks over 5 ($few_tracks_kb KB)" "$(ratio "$peak_kb" "$few_tracks_kb")" at-most 1.49 || failed=1

# In turns, because a shared machine's speed drifts.
declare -A speeds
for ((round = 0; round < 3; round++)); do
  for program in $released $harness; do
    measure "$program" multi-sweep --ports sim:4 --db :memory: --json --music "$scratch/50" --params bpmmax \
      --values 170,180,190,200
    speeds[$program]+="$(device_seconds) / $cpu_s / 3 + "
  done
done
speed=$(jq -n "${speeds[$harness]} 0 | round") released_speed=$(jq -n "${speeds[$released]} 0 | round")
check_target "device-seconds per CPU second, default tracker: $speed, over the release's $released_speed" \
  "$(ratio "$speed" "$released_speed")" at-least 1.6 || failed=1

rounds=10 aubio_s=0 beats_s=0
# shellcheck disable=SC2016  # the inner shell expands them
three_times() { measure bash -c '"$@" && "$@" && "$@"' - "$@"; }
for ((round = 0; round < rounds; round++)); do
  three_times aubiotrack -i "$scratch/long.wav"
  aubio_s=$(jq -n "$aubio_s + $cpu_s")
  three_times $harness beats "$scratch/long.wav"
  beats_s=$(jq -n "$beats_s + $cpu_s")
done
check_target "CPU time of 'harness beats' on two minutes, over aubiotrack's $(ratio "$aubio_s" "3 * $rounds") s" \
  "$(ratio "$beats_s" "$aubio_s")" at-most 0.3 || failed=1
exit $failed
