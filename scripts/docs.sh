#!/usr/bin/env bash
# Makes the manual's sample outputs and pictures from real runs. Usage: docs.sh [PAGE...]
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/lib.sh

need_listed_packages test
./run build
scripts/firmware.sh >&2
[[ -d web/node_modules/playwright-core ]] || (cd web && npm ci --ignore-scripts --no-audit --no-fund --silent)
settings=$(build/bin/harness settings --markdown)
echo "$settings" >docs/reference/settings.md
/usr/bin/python3 scripts/manual/refresh.py --pictures "$@"
