#!/usr/bin/env bash
# A replay at ten times the usual size: 1,000 configurations on 200 tracks of 30 s and four devices, beside a tenth of
# the tracks. It takes about 40 minutes of CPU, so without --full it runs the same 1,000 on 10 tracks of 10 s, and on 2.
#   bench/replay-scale.sh [--full [SECONDS]]     SECONDS of each track
set -euo pipefail
source scripts/lib.sh
need_packages time jq curl

tracks=10 few_tracks=2 duration_s=10
[[ ${1:-} != --full ]] || tracks=200 few_tracks=20 duration_s=${2:-30}
harness=build/bin/harness
scratch=$(mktemp -d)
database=$scratch/results.db
failed=0
trap 'jobs -p | xargs -r kill; wait; rm -rf "$scratch"' EXIT

# What a replay costs does not depend on the music, so one pattern stands for every track.
$harness music render --patterns steady-tempo-long --rate 16000 -o "$scratch/pattern" >/dev/null
mkdir "$scratch/music"
for ((track = 1; track <= tracks; track++)); do
  for ending in wav beats.json; do ln "$scratch/pattern/steady-tempo-long.$ending" "$scratch/music/t$track.$ending"; done
done
$harness capture --ports sim:4 --music "$scratch/music" --duration "$duration_s" --db "$database" >/dev/null 2>&1

# measure ARGUMENT...: sets cpu_s and peak_kb.
measure() {
  local user_s system_s
  /usr/bin/time -o "$scratch/time" -f '%U %S %M' $harness "$@" --db "$database" --json >"$scratch/out" \
    2>"$scratch/err" || { cat "$scratch/err" >&2 && exit 1; }
  read -r user_s system_s peak_kb <"$scratch/time"
  cpu_s=$(jq -n "$user_s + $system_s")
}
rounded() { jq -n "($1) * 100 | round / 100"; }

sweep=(multi-sweep --ports replay:1 --params "neuralflux,neuralbelief" --grid
  --values "neuralflux=0.1:4:0.1,neuralbelief=0:1.2:0.05")
measure "${sweep[@]}" --patterns "$(seq -s , -f 't%g' "$few_tracks")"
few_cpu_s=$cpu_s few_kb=$peak_kb few_bytes=$(stat -c %s "$database")
measure "${sweep[@]}"
takes=$(jq '.replayed_plays * 4' "$scratch/out")
echo "$takes takes in $cpu_s CPU s; $((($(stat -c %s "$database") - few_bytes) / takes)) bytes a take in the database"
check_target "CPU for each take, against that on $few_tracks tracks" \
  "$(rounded "$cpu_s / $tracks / ($few_cpu_s / $few_tracks)")" at-most 1.1 || failed=1
check_target "peak memory on 200 tracks, MB (from $((few_kb / 1024)) on $few_tracks and $((peak_kb / 1024)) on $tracks)" \
  "$(rounded "($peak_kb + ($peak_kb - $few_kb) / ($tracks - $few_tracks) * (200 - $tracks)) / 1024")" at-most 300 || failed=1

unset TACTUS_TOKEN
mkfifo "$scratch/announcement"
$harness serve --listen 127.0.0.1:0 --db "$database" >"$scratch/announcement" 2>/dev/null &
read -r _ _ _ _ url <"$scratch/announcement"
for path in experiments experiments/3 experiments/3/takes experiments/3/plays/999 captures versions; do
  check_target "GET /api/$path, seconds" "$(curl -fsS -o /dev/null -w '%{time_total}' "${url%/}/api/$path")" at-most 1 || failed=1
done
exit "$failed"
