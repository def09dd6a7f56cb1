#!/usr/bin/env bash
# The ranking in docs/reference/trackers.md, as Markdown: bench/trackers.sh [MUSIC_FOLDER]
set -euo pipefail
source scripts/lib.sh

music=$(bench_music "${1:-}")
need_packages aubio-tools jq
harness=build/bin/harness
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
status=0

evaluate() { $harness evaluate --db :memory: --json "$@" 2>/dev/null; }
# shellcheck disable=SC2016  # jq's variables, not the shell's
formats='def fixed($places): if . == null then "-" else (. * pow(10; $places) | round | tostring) as $digits
           | ("000"[:([$places + 1 - ($digits | length), 0] | max)] + $digits) | .[:-$places] + "." + .[-$places:] end;
         def with_interval: "\(.f1 | fixed(3)) (\(.ci[0] | fixed(2)) to \(.ci[1] | fixed(2)))";'

echo "| Tracker | F1, clean | F1, living room | AMLt | Lock, s | Phantom beats/min | M4F instructions/s | RAM, bytes |"
echo "|---|---|---|---|---|---|---|---|"
for tracker in $($harness settings --json | jq -r '.settings[] | select(.name == "tracker") | .choices[]'); do
  evaluate --set "tracker=$tracker" --music "$music" --room none >"$scratch/$tracker.clean"
  evaluate --set "tracker=$tracker" --music "$music" --room living >"$scratch/room"
  evaluate --set "tracker=$tracker" --patterns silence --room club >"$scratch/noise"
  cost=$(bench/firmware.sh --tracker "$tracker" 2>/dev/null)
  jq -rs --arg tracker "$tracker" --arg cost "$cost" "$formats"'
    ($cost | capture("second=(?<instructions>[0-9]+).*tracker_bytes=(?<bytes>[0-9]+)")) as $m4
    | "| `\($tracker)` | \(.[0] | with_interval) | \(.[1] | with_interval) | \(.[0].amlt | fixed(2))"
      + " | \(.[0].time_to_lock_s | fixed(1)) | \(.[2].phantom_beats_per_min | fixed(1))"
      + " | \($m4.instructions | tonumber / 1e6 | fixed(1)) M | \($m4.bytes) |"
  ' "$scratch/$tracker.clean" "$scratch/room" "$scratch/noise"
done

while IFS=$'\t' read -r audio; do
  # Its default window suits this rate; at half of it, aubio would score far lower than it can.
  aubiotrack --samplerate 44100 -i "$audio" >"$scratch/aubio.txt" 2>/dev/null
  labels=$(compgen -G "${audio%.*}.beats*" | head -n 1)
  $harness score "$labels" "$scratch/aubio.txt" --json
done < <($harness music list --music "$music" --json | jq -r '.tracks[].path') |
  jq -rs "$formats"'def mean(f): map(f) | add / length;
    "| aubio | \(mean(.f1) | fixed(3)) | | \(mean(.amlt) | fixed(2)) | \(map(select(.time_to_lock_s)) | mean(.time_to_lock_s) | fixed(1)) | | | |"'
jq -r "$formats"'"| chance | \(.chance_f1 | fixed(3)) | | | | | | |"' "$scratch/bayes.clean"

echo
$harness behaviour
echo
for result in "$scratch"/*.clean; do
  check_target "$(basename "$result" .clean): F1, clean" "$(jq -r "$formats .f1 | fixed(3)" "$result")" at-least 0.5 || status=1
done
check_target "best F1, clean" "$(jq -rs "$formats map(.f1) | max | fixed(3)" "$scratch"/*.clean)" at-least 0.64 || status=1
exit $status
