#!/usr/bin/env bash
# The firmware's hearing on a 64-bit Pi, under qemu-user: equal results with and without NEON, and the instructions saved.
#   bench/neon.sh [FOLDER]     of a folder of music, it plays the first track
set -euo pipefail
source scripts/lib.sh
need_packages g++-aarch64-linux-gnu qemu-user ffmpeg jq

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
if (($#)); then
  audio=$(build/bin/harness music list --music "$1" --json | jq -r '.tracks[0].path')
else
  build/bin/harness music render --patterns full-mix --rate 16000 -o "$scratch" >/dev/null
  audio=$scratch/full-mix.wav
fi
ffmpeg -nostdin -v error -i "$audio" -t 20 -ac 1 -ar 16000 -af volume=0.1 -f s16le "$scratch/sound"

find firmware/{audio,base,rhythm} bench/neon build/firmware/shipped_model.cpp -name '*.cpp' | sed 's/.*/#include "&"/' >"$scratch/all.cpp"
flags=(-std=c++20 -O3 -ffp-contract=off -fno-math-errno -fno-trapping-math -Wno-psabi -I.)
g++ "${flags[@]}" bench/neon/hear.cpp build/firmware/libtactus_firmware.a -o "$scratch/host"
aarch64-linux-gnu-g++ "${flags[@]}" -static "$scratch/all.cpp" -o "$scratch/neon"
aarch64-linux-gnu-g++ "${flags[@]}" -static -march=armv8-a+nosimd "$scratch/all.cpp" -o "$scratch/plain"

# instructions PROGRAM SECONDS: QEMU logs each block of code when it translates it, and again whenever it runs it.
instructions() {
  head -c $(($2 * 32000)) "$scratch/sound" | qemu-aarch64 -d in_asm,exec,nochain "$scratch/$1" 2>&1 >/dev/null | awk '
    /^IN:/ { translated = 0 }
    /^0x/ { translated++ }
    /^Trace/ { if (translated) size[$3] = translated; translated = 0; total += size[$3] }
    END { print total }'
}
# The difference leaves out the start of the program.
instructions_a_second() { echo $((($(instructions "$1" 5) - $(instructions "$1" 1)) / 4)); }

status=0
{
  "$scratch/host" <"$scratch/sound"
  [[ $(uname -m) != x86_64 ]] || qemu-x86_64 -cpu Nehalem "$scratch/host" <"$scratch/sound"
  for program in neon plain; do qemu-aarch64 "$scratch/$program" <"$scratch/sound"; done
} | sort -u >"$scratch/results"
check_target "different results with and without AVX2 and NEON ($(head -n 1 "$scratch/results"))" \
  "$(wc -l <"$scratch/results")" at-most 1 || status=1
neon=$(instructions_a_second neon) plain=$(instructions_a_second plain)
check_target "instructions a second with NEON, $neon, as a share of $plain without" \
  "$(jq -n "$neon / $plain * 100 | round / 100")" at-most 0.5 || status=1
exit $status
