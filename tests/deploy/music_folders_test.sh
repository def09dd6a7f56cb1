#!/usr/bin/env bash
# Runs the command of tactus-music.service on albums that one user has copied in, and writes in them as another.
set -euo pipefail
trap 'echo "Failed at line $LINENO: $BASH_COMMAND" >&2' ERR
((EUID == 0)) || { echo "Skipped: only root can act as two users." && exit 77; }
unit=$(realpath "$(dirname "$0")/../../deploy/tactus-music.service")
scratch=$(mktemp -d -p /tmp)
trap 'rm -r "$scratch"' EXIT
cd "$scratch"
chmod 755 .
umask 022

service=60001
as_service() { setpriv --reuid $service --regid $service --clear-groups "$@"; }
as_maker() { setpriv --reuid 60002 --regid 60002 --groups $service "$@"; }
install -d -m 2770 -o $service -g $service music
install -d -o 60002 -g 60002 home
as_maker mkdir -p 'home/An album/Disc 1' home/-kept home/moved home/elsewhere
as_maker chmod 700 home/moved
as_maker cp -r 'home/An album' music
as_maker cp -a home/-kept music
as_maker mv home/moved music
as_maker ln -s ../home/elsewhere music/link
albums=('An album' 'An album/Disc 1' -kept moved)
for album in "${albums[@]}"; do as_service test ! -w "music/$album"; done

read -ra command <<<"$(sed -n '/^ExecStart=/,/[^\\]$/p' "$unit" | tr -d '\\\n' |
  sed "s|ExecStart=||; s|/var/lib/tactus|$scratch|; s| tactus | $service |g")"
capabilities=$(sed -n 's/^CapabilityBoundingSet=//p' "$unit" | sed 's/CAP_/+/g; s/ /,/g')
PATH=/usr/bin:/bin setpriv --regid $service --clear-groups --bounding-set "-all,${capabilities,,}" "${command[@]}"
for album in "${albums[@]}"; do as_service touch "music/$album/song.beats.json"; done
as_service test ! -w home/elsewhere
