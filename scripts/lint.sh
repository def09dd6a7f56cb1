#!/usr/bin/env bash
# Formatting, lint and types for every source file. `./run lint` calls it once build/ is configured with the tests.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/lib.sh
need_listed_packages lint

files() { git ls-files --cached --others --exclude-standard -- "$@"; }
failed=()
check() {
  echo "== $1" >&2
  "$1" || failed+=("$1")
}

# One version on Debian 12 and 13, since versions disagree.
format() { files '*.h' '*.cpp' | xargs clang-format-19 --dry-run --Werror; }
shell() { files '*.sh' run .ci/run 'deploy/debian/p*rm' deploy/debian/postinst | xargs shellcheck --external-sources; }
python_style() { files '*.py' | xargs /usr/bin/python3 -m flake8; }
python_types() { files '*.py' ':!tests' | xargs /usr/bin/python3 -m mypy --config-file firmware/training/mypy.ini; }
web() { (cd web && npm ci --no-audit --no-fund --silent && npm run --silent lint && npm run --silent typecheck); }
layers() { /usr/bin/python3 scripts/check_layers.py; }
cpp() { scripts/tidy.sh; }

for step in format layers shell python_style python_types web cpp; do check $step; done
((${#failed[@]} == 0)) || { echo "Failed: ${failed[*]}" >&2 && exit 1; }
