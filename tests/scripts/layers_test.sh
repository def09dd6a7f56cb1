#!/usr/bin/env bash
# The lint of the layers passes a small tree, and names each kind of breach in it.
set -euo pipefail
trap 'echo "Failed at line $LINENO: $BASH_COMMAND" >&2' ERR
check=$(realpath "$(dirname "$0")/../../scripts/check_layers.py")
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT
cd "$scratch"

mkdir -p docs harness/{top,left,right} firmware/base
# shellcheck disable=SC2016 # Markdown
printf '```layers\nharness/ top # not a module\n  left right\nfirmware/ base\n```\n' >docs/development.md
touch harness/{left,right}/a.h firmware/base/a.h
printf '#include <vector>\n#include "harness/left/a.h"\n#include "firmware/base/a.h"\n' >harness/top/a.h
/usr/bin/python3 "$check"

# refused FILE TEXT MESSAGE
refused() {
  local said status=0
  echo "$2" >"$1"
  said=$(/usr/bin/python3 "$check") || status=$?
  rm "$1"
  [[ $status == 1 && $said == *"$3"* ]]
}
refused harness/left/b.cpp '#include "harness/top/a.h"' 'harness/left/b.cpp:1: harness/left includes harness/top'
refused harness/left/b.h '#include <harness/right/a.h>' 'includes harness/right'
refused harness/left/b.h '#include "harness/left/../top/a.h"' 'in no module'
refused firmware/base/b.h '#include "harness/left/a.h"' 'firmware/base includes harness/left'
mkdir harness/new
refused harness/new/a.h '' 'harness/new is missing from the layers'
