#!/usr/bin/env bash
# run.sh IMAGE.elf FOLDER: runs the QEMU image on the files in FOLDER. main.cpp says what it reads and writes there.
set -euo pipefail
image=$(realpath "$1")
cd "$2"
# With shift=7 every instruction takes 128 ns of the machine's time, which makes its timer an instruction counter.
exec qemu-system-arm -M mps2-an386 -display none -monitor none -serial none -nic none \
  -icount shift=7,align=off,sleep=off -semihosting-config enable=on,target=native -kernel "$image" \
  2> >(grep -v 'lan9118.*has no peer' >&2)
