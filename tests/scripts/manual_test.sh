#!/usr/bin/env bash
# The manual's tool fills in a page, passes it, and fails it for each kind of staleness. Usage: manual_test.sh HARNESS
set -euo pipefail
trap 'echo "Failed at line $LINENO: $BASH_COMMAND" >&2' ERR
tool=(env CI=true /usr/bin/python3 "$(realpath "$(dirname "$0")/../../scripts/manual/refresh.py")" --harness "$(realpath "$1")")
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT
cd "$scratch"

cat >fresh.md <<'END'
# A page

[Up](#a-page)

<!-- run: seq 6 9 >beats.txt -->
<!-- lines: 2; /^9/ -->
```console
$ harness score beats.txt beats.txt --json | grep -c f1
$ echo "$HOME on $(date +%F)"
$ cat beats.txt
```
END
"${tool[@]}" fresh.md
grep -q '^/home/someone on 2' fresh.md
test "$(sed -n '/^\$ cat/,$p' fresh.md | sed '1d; $d' | xargs)" = '... 7 ... 9'

sed -E 's/on [0-9-]{10}/on 2001-02-03/' fresh.md >page.md
"${tool[@]}" --check page.md

# refused SED_SCRIPT MESSAGE
refused() {
  local said status=0
  sed "$1" fresh.md >page.md
  said=$("${tool[@]}" --check page.md 2>&1) || status=$?
  [[ $status == 1 && $said == *"$2"* ]]
}
refused 's/^7$/8/' 'out of date'
refused 's/harness score/harness scores/' 'exited with'
refused 's/lines: 2/lines: 20/' 'no line of the output'
refused 's/console$//' 'belongs in a console block'
refused 's/(#a-page)/(#another)/' 'no heading'
refused 's/(#a-page)/(gone.md)/' 'does not exist'
