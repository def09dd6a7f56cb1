#!/usr/bin/env bash
# Beat F1 of the default settings on real music, clean and in a room, against its targets.
set -euo pipefail
source scripts/lib.sh

need_packages jq
status=0

f1() { build/bin/harness evaluate --db :memory: --json "$@" 2>/dev/null | jq '.f1 * 1000 | round / 1000'; }

# check_set NAME LEAST_F1 FLAGS...
check_set() {
  local clean in_room
  clean=$(f1 --room none "${@:3}")
  in_room=$(f1 --room living "${@:3}")
  check_target "$1, clean" "$clean" at-least "$2" || status=1
  check_target "$1, living room" "$in_room" at-least "$(jq -n "($clean - 0.03) * 1000 | round / 1000")" || status=1
}

check_target "bayes on strong-beats, living room" "$(f1 --set tracker=bayes --patterns strong-beats)" at-least 0.95 || status=1
./run music
check_set "free songs, never trained or tuned on" 0.76 --music build/free-music

shared=../shared
[[ -d $shared/music ]] || { echo "Skipped the rest: it needs the evaluation music in $shared" && exit $status; }
check_set spcup 0.70 --music $shared/music/spcup
check_set spcup-rough 0.68 --music $shared/music/spcup-rough
check_set "steady edm" 0.90 --music $shared/music/edm --labels $shared/labels/blinky-march \
  --patterns techno-deep-ambience,techno-minimal-emotion,trance-goa-mantra,trance-infected-vibes,trance-party
check_target "bayes on spcup, clean" "$(f1 --set tracker=bayes --room none --music $shared/music/spcup)" at-least 0.58 || status=1
exit $status
