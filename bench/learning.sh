#!/usr/bin/env bash
# The speed and memory of `harness learn`, and what its model gains on other music.
#   bench/learning.sh [FOLDER [OTHER_FOLDER [FLAG...]]]
# It learns from FOLDER, which `harness music label` may have labelled. OTHER_FOLDER holds other music, with labels that
# people made, and NO_MUSIC may name a folder of recordings with empty labels. The flags, such as --room and --noise, go
# to learning and to the party. LABELS may name FOLDER's labels. It takes about 40 CPU minutes and 8 GB of disk.
set -euo pipefail
source scripts/lib.sh

need_packages jq time
music=$(bench_music "${1:-}")
other=${2:-}
party=("${@:3}")
((${#party[@]})) || party=(--room party)
harness=${HARNESS:-build/bin/harness}
work=$(mktemp -d -p "${TMPDIR:-/var/tmp}")
trap 'rm -rf "$work"' EXIT
status=0

# timed NAME FLAG...: learns, and leaves NAME.json, NAME.model, and its CPU time, wall time and memory in NAME.time.
timed() {
  /usr/bin/time -o "$work/$1.time" -f '{"user": %U, "system": %S, "wall": %e, "kb": %M}' \
    "$harness" learn --db "$work/results.db" --json -o "$work/$1.model" "${@:2}" >"$work/$1.json" 2>"$work/log"
}
cost() { jq "(.user + .system) as \$cpu | $2 | . * 100 | round / 100" "$work/$1.time"; }
figure() { jq "($1) * 1000 | round / 1000"; }

timed mine --music "$music" ${LABELS:+--labels "$LABELS"} "${party[@]}"
jq -r .summary "$work/mine.json"
check_target "CPU minutes, with the usual steps" "$(cost mine "\$cpu / 60")" at-most 20 || status=1

# The trainer in Python that this one replaced made 10.4 steps of the same size in a CPU second, scenes included.
steps=6000
"$harness" music generate -o "$work/songs" --count 5000 --duration 25 >/dev/null 2>&1
"$harness" music generate -o "$work/few" --count 50 >/dev/null 2>&1
timed few --music "$work/few" --steps $steps
check_target "steps in a CPU second, all told" "$(cost few "$steps / \$cpu")" at-least 20.8 || status=1
cores=$(($(nproc) < 4 ? $(nproc) : 4))
check_target "share of $cores cores in use" "$(cost few "\$cpu / .wall / $cores")" at-least 0.85 || status=1
timed many --music "$work/songs" --steps $steps
check_target "MB of memory for 5,000 songs" "$(cost many '.kb / 1024')" at-most 1000 || status=1

[[ -n $other ]] || exit $status
compare() { "$harness" compare --db "$work/results.db" --json --b-model "$work/mine.model" "$@" 2>"$work/log"; }
evaluate() { "$harness" evaluate --db "$work/results.db" --json --room none "$@" 2>"$work/log"; }
at_party=$(compare --music "$other" "${party[@]}")
check_target "gain in F1 at the party, on $other" "$(figure .delta <<<"$at_party")" at-least 0.04 || status=1
check_target "gain in F1 on clean sound" "$(compare --music "$other" --room none | figure .delta)" at-least 0 || status=1
if [[ -n ${NO_MUSIC:-} ]]; then
  check_target "phantom beats a minute" \
    "$(evaluate --music "$NO_MUSIC" --model "$work/mine.model" | figure .phantom_beats_per_min)" at-most 5 || status=1
fi

# The same plays, scored by the labels of the network's relative.
"$harness" music label --music "$other" --labels "$work/model-labels" --all >/dev/null 2>&1
echo "By model labels, the gain at the party is" \
  "$("$harness" rescore "$(jq .id <<<"$at_party")" --db "$work/results.db" --json --labels "$work/model-labels" | figure .delta)"
exit $status
