#!/usr/bin/env bash
# Packs a finished build as a .deb, and prints its path. Usage: pack.sh BUILD_DIR OUTPUT_DIR
set -euo pipefail
here=$(dirname "$(realpath "$0")")
build=$1
output=$2
umask 022
[[ -f $build/firmware/tactus.uf2 ]] || { echo "The package carries the firmware: ./run firmware builds it." >&2 && exit 1; }

scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT
root=$scratch/debian/tactus
DESTDIR=$root cmake --install "$build" --prefix /usr --strip >/dev/null
gzip -9n "$root/usr/share/man/man1/harness.1"

# dpkg-shlibdeps works only inside what looks like a source package.
mkdir "$root/DEBIAN"
echo 'Source: tactus' >"$scratch/debian/control"
libraries=$(cd "$scratch" && dpkg-shlibdeps -O "$root/usr/bin/harness")
# This one is loaded when it is first needed, so dpkg-shlibdeps does not see it.
libraries+=", $(grep -aom1 'libavformat\.so\.[0-9]*' "$root/usr/bin/harness" | sed 's/\.so\.//')"
# The time comes before the commit, so that apt takes every later package for an upgrade.
read -r _ release _ commit dirty <<<"$("$root/usr/bin/harness" --version | tr -d '(),')"
version=$release+$(date -u -d "@${SOURCE_DATE_EPOCH:-$EPOCHSECONDS}" +%Y%m%d%H%M%S).$commit${dirty:+.dirty}
architecture=$(dpkg --print-architecture)

sed -e "s/@VERSION@/$version/; s/@ARCHITECTURE@/$architecture/; s/@SIZE_KB@/$(du -sk "$root" | cut -f1)/" \
  -e "s/@LIBRARIES@/${libraries#*Depends=}/" "$here/control.in" >"$root/DEBIAN/control"
install -m 755 "$here"/{postinst,prerm,postrm} "$root/DEBIAN"
install -m 644 "$here/conffiles" "$root/DEBIAN"
(cd "$root" && find usr -type f -exec md5sum {} + >DEBIAN/md5sums)

package=$output/tactus_${version}_$architecture.deb
dpkg-deb --root-owner-group -Zgzip --build "$root" "$package" >/dev/null
echo "$package"
