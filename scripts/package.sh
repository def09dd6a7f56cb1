#!/usr/bin/env bash
# Builds build/tactus_VERSION_ARCHITECTURE.deb for this machine, and prints its path.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/lib.sh

need_packages dpkg-dev
./run build
scripts/firmware.sh >&2
# Only the newest stays, so that build/tactus_*.deb names one file.
rm -f build/tactus_*.deb
deploy/debian/pack.sh build build
