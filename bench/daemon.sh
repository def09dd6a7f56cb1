#!/usr/bin/env bash
# The daemon's speed and memory with 1,000 experiments and 100,000 plays stored.
set -euo pipefail
source scripts/lib.sh
need_packages curl sqlite3

harness=build/bin/harness
scratch=$(mktemp -d)
trap 'jobs -p | xargs -r kill; wait; rm -r "$scratch"' EXIT
database=$scratch/bench.db
unset TACTUS_TOKEN

# One real sweep of 100 plays on four devices, then 999 copies of all its rows but the raw events, which have a table
# to themselves that no timed route reads.
sweep=(multi-sweep --db "$database" --ports sim:4 --params bayesacf --values "0,0.5,1" --duration 7 --patterns
  "strong-beats,full-mix,bass-line,breakdown,half-time,hat-rejection,lead-melody,phase-shift,synth-stabs,tempo-ramp")
"$harness" "${sweep[@]}" --repeats 10 >/dev/null 2>"$scratch/log" || cat "$scratch/log" >&2

# copy TABLE KEY: repeats the first experiment's rows under 999 more values of KEY.
copy() {
  local columns
  columns=$(sqlite3 "$database" "SELECT group_concat(name) FROM pragma_table_info('$1') WHERE name NOT IN ('id', '$2')")
  sqlite3 "$database" "CREATE TEMP TABLE first AS SELECT $columns FROM $1;
    INSERT INTO $1 ($2, $columns) SELECT value, $columns FROM generate_series(2, 1000) CROSS JOIN first"
}
copy experiments id
for table in reports experiment_devices experiment_tracks plays takes; do copy "$table" experiment_id; done

mkfifo "$scratch/announcement"
"$harness" serve --db "$database" --listen 127.0.0.1:0 >"$scratch/announcement" 2>"$scratch/log" &
daemon=$!
read -r _ _ _ _ url <"$scratch/announcement"

# p95_ms PATH: over 100 requests, each on a new connection. ID in the path becomes a different experiment each time.
p95_ms() {
  local requests=() id
  for id in {10..1000..10}; do requests+=(--output /dev/null "${url}api/${1/ID/$id}"); done
  curl --silent --show-error --fail --fail-early --noproxy '*' --write-out '%{time_total}\n' "${requests[@]}" |
    sort -n | awk 'NR == 95 { p95 = $1 } END { if (NR == 100) printf "%.1f", 1000 * p95 }'
}
idle_mb() { sleep 3 && awk '/^VmRSS/ { printf "%.1f", $2 * 1024 / 1e6 }' "/proc/$daemon/status"; }

missed=0
check_target "plays stored" "$(sqlite3 "$database" 'SELECT count(*) FROM plays')" at-least 100000 || missed=1
check_target "history, a page of 20, p95 ms" "$(p95_ms 'experiments?limit=20&offset=ID')" at-most 50 || missed=1
check_target "history, all 1,000, p95 ms" "$(p95_ms experiments)" at-most 50 || missed=1
check_target "history, searched, p95 ms" "$(p95_ms 'experiments?limit=20&search=tempo-ramp')" at-most 50 || missed=1
check_target "F1 across versions, p95 ms" "$(p95_ms versions)" at-most 50 || missed=1
check_target "a sweep's detail, p95 ms" "$(p95_ms experiments/ID)" at-most 50 || missed=1
check_target "a sweep's 400 takes, p95 ms" "$(p95_ms experiments/ID/takes)" at-most 50 || missed=1
check_target "idle after these, resident MB" "$(idle_mb)" at-most 64 || missed=1
"$harness" "${sweep[@]}" >/dev/null 2>"$scratch/log" || cat "$scratch/log" >&2
check_target "idle after a sweep, resident MB" "$(idle_mb)" at-most 64 || missed=1
exit "$missed"
