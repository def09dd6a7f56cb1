#!/usr/bin/env bash
# The live rig's memory while it plays a two-hour set, with a second one waiting.
#   PLAY_S=300 bench/long-set.sh
# The rig keeps real time, so by default it is stopped after five minutes. PLAY_S=7300 hears the first set out.
set -euo pipefail
source scripts/lib.sh
need_packages ffmpeg pulseaudio libasound2-plugins

harness=${HARNESS:-build/bin/harness}
play_s=${PLAY_S:-300}
scratch=$(mktemp -d)
export PULSE_SERVER=unix:$scratch/pulse/socket
trap 'jobs -p | xargs -r kill; wait; rm -rf "$scratch"' EXIT

mkdir "$scratch/sets"
"$harness" music render --patterns strong-beats --rate 44100 -o "$scratch" >/dev/null
ffmpeg -nostdin -v error -stream_loop -1 -i "$scratch/strong-beats.wav" -t 7199 "$scratch/sets/first.wav"
seq -f %.1f 0 0.5 7198 >"$scratch/sets/first.beats"
# A copy would be the same track.
ffmpeg -nostdin -v error -i "$scratch/sets/first.wav" -af volume=0.9 "$scratch/sets/second.wav"
ln "$scratch/sets/first.beats" "$scratch/sets/second.beats"

scripts/null-sink.sh "$scratch/pulse" &
await test -S "$scratch/pulse/socket"
"$harness" simulate --devices 3 --link-dir "$scratch/links" --listen pulse:room.monitor --trace >"$scratch/ports" \
  2>"$scratch/trace" &
await test -s "$scratch/ports"
"$harness" variation --start 0 --music "$scratch/sets" --ports "$(<"$scratch/ports")" --audio-device pulse:room \
  --db "$scratch/results.db" 2>"$scratch/log" &
rig=$!
until grep -q 'stream events' "$scratch/trace"; do
  kill -0 $rig 2>/dev/null || { cat "$scratch/log" >&2 && exit 1; }
  sleep 1
done

megabytes() { awk -v key="$1:" '$1 == key { printf "%.1f", $2 * 1024 / 1e6 }' "/proc/$rig/status"; }
sleep 10
early_mb=$(megabytes VmRSS)
sleep $((play_s - 10))
echo "Resident after 10 s: $early_mb MB; after $play_s s: $(megabytes VmRSS) MB."
status=0
check_target "peak memory over $play_s s of a two-hour set on three devices, MB" "$(megabytes VmHWM)" at-most 150 || status=1
grep 'is invalid' "$scratch/log" || true
check_target "invalid takes" "$(grep -c 'is invalid' "$scratch/log")" at-most 0 || status=1
exit $status
