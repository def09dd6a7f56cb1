#!/usr/bin/env bash
# Decodes a minute of every song in the Debian packages of song-packages.txt, for scripts/train.sh.
#   scripts/training-songs.sh FOLDER    an interrupted run goes on from it
set -euo pipefail
packages=$(sed '/^#/d' "$(dirname "$0")/song-packages.txt")
songs=$(realpath -m "${1:?usage: scripts/training-songs.sh FOLDER}")
scratch=$songs.unpacked
trap 'rm -rf "$scratch"' EXIT

for package in $packages; do
  [[ ! -e $songs/.$package.done ]] || continue
  rm -rf "$scratch" && mkdir -p "$scratch" "$songs"
  (cd "$scratch" && apt-get download -qq -o APT::Sandbox::User="$(id -un)" "$package" && dpkg -x ./*.deb .)
  find "$scratch" -type f -name '*.pk3' -exec unzip -qo {} -d {}.unzipped \;
  # Smaller files are sound effects. Modules hold notes and samples, so they are small anyway.
  while IFS= read -r -d '' file; do
    name=$(basename "$file" | tr ' .' __)
    song=$songs/$package--$name.wav
    ffmpeg -v fatal -nostdin -y -ss 15 -i "$file" -t 60 -ac 1 -ar 16000 -map_metadata -1 "$song" ||
      echo "$package: $name is not audio that FFmpeg reads" >&2
    find "$songs" -name "${song##*/}" -size -700k -delete # too short for a scene
  done < <(find "$scratch" -type f \( -size +300k -regex '.*\.\(ogg\|mp3\|opus\)' \
    -o -size +20k -iregex '.*\.\(xm\|it\|s3m\|mod\)' \) -print0)
  touch "$songs/.$package.done"
done
