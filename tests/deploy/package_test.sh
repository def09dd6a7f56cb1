#!/usr/bin/env bash
# Packs the build, unpacks the .deb in a scratch folder, and uses it from there. Usage: package_test.sh BUILD_DIR
set -euo pipefail
trap 'echo "Failed at line $LINENO: $BASH_COMMAND" >&2' ERR
source_dir=$(realpath "$(dirname "$0")/../..")
scratch=$(mktemp -d)
trap 'jobs -p | xargs -r kill; wait; rm -r "$scratch"' EXIT

build=$(realpath "$1")
package=$("$source_dir/deploy/debian/pack.sh" "$build" "$scratch")
cd "$scratch"
dpkg-deb --raw-extract "$package" root
harness=$scratch/root/usr/bin/harness

version=$(dpkg-deb --field "$package" Version)
read -r _ release _ commit _ <<<"$("$harness" --version | tr -d '(),')"
[[ $version == "$release+$(date -u +%Y)"*".$commit"* ]]
dpkg --compare-versions "$version" gt 1.0.0
dpkg --compare-versions "$version" gt "$release+20200101000000.ffffffffffff.dirty"
# Every command of the overview has its section, which it lacks if its name runs into its summary.
test "$(zgrep -c '^.SS ' root/usr/share/man/man1/harness.1.gz)" = "$("$harness" --help | sed '/^Example/q' | grep -c '^  ')"

grep -q '^Depends:.*libavformat' root/DEBIAN/control
while read -r conffile; do test -f "root$conffile"; done <root/DEBIAN/conffiles
grep -qx 'ExecStart=/usr/bin/harness serve --config /etc/tactus/tactus.conf' root/usr/lib/systemd/system/tactus.service
for unit in path service timer; do test -f root/usr/lib/systemd/system/tactus-music.$unit; done
grep -q ID_MM_DEVICE_IGNORE root/usr/lib/udev/rules.d/70-tactus.rules
test -f root/usr/share/tactus/patterns/strong-beats.json
test -f root/usr/share/doc/tactus/examples/asound.conf.example
zgrep -q '^.SS music list' root/usr/share/man/man1/harness.1.gz
zgrep -qF '\-\-listen' root/usr/share/man/man1/harness.1.gz
if grep -qF "$source_dir" "$harness"; then
  echo "The program refers to the checkout." >&2
  exit 1
fi

# With no image named, `flash` takes the package's. This board is waiting in its bootloader.
mkdir -p system/sys/class/tty/ttyACM0 system/usb/interface
ln -s "$scratch/system/usb/interface" system/sys/class/tty/ttyACM0/device
echo 2886 >system/usb/idVendor && echo 0045 >system/usb/idProduct && echo 0123456789ABCDEF >system/usb/serial
cmp "$build/firmware/tactus.uf2" root/usr/share/tactus/firmware/tactus.uf2
grep -qF "$scratch/root/usr/share/tactus/firmware/tactus.uf2: build" <<<"$(TACTUS_SYSTEM_ROOT=system "$harness" flash --dry-run)"

# completions WORD...: what bash would offer for the last of them.
completions() {
  # shellcheck source=/dev/null
  source root/usr/share/bash-completion/completions/harness
  COMP_WORDS=("$harness" "$@")
  COMP_CWORD=$#
  _harness "$harness" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
  echo "${COMPREPLY[*]}"
}
test "$(completions mul)" = multi-sweep
test "$(completions music ch)" = check
test "$(completions serve --lis)" = --listen
test "$(completions music list --mus)" = --music

unset TACTUS_TOKEN
export TACTUS_DB=$scratch/tactus.db
mkfifo announcement
"$harness" serve --config root/etc/tactus/tactus.conf --listen 127.0.0.1:0 --db "$TACTUS_DB" >announcement &
read -r _ _ _ _ url <announcement
"$harness" multi-sweep --ports sim:2 --params bayesacf --values 1 --patterns strong-beats,full-mix --duration 8
fetch() { curl --silent --show-error --fail --noproxy '*' "$url$1"; }
grep -q '"status":"finished","origin":"daemon"' <<<"$(fetch api/experiments)"
grep -qF '"ports":["auto"]' <<<"$(fetch api/health)"
grep -q app.js <<<"$(fetch '')"
grep -q 'New experiment' <<<"$(fetch app.js)"
