#!/usr/bin/env bash
# firmware.sh [FOLDER]: builds tactus.uf2 in FOLDER (build/firmware), and beside it the image that runs under QEMU.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/lib.sh
folder=${1:-build/firmware}

need_listed_packages firmware
# A build folder that was copied along with the tree would go on building the original's sources.
stamp="$PWD $(realpath -m "$folder")"
[[ $(cat "$folder/arm/configured-for" 2>/dev/null) == "$stamp" ]] || rm -rf "$folder/arm"
cmake -S firmware/boards/arm -B "$folder/arm" -G Ninja --log-level=WARNING -DIMAGE_DIR="$(realpath -m "$folder")" \
  -DTACTUS_WERROR="${TACTUS_WERROR:-OFF}" >&2
echo "$stamp" >"$folder/arm/configured-for"
cmake --build "$folder/arm" --parallel "$(build_jobs)" >&2

build_id=$(grep -aoP 'TACTUS_BUILD_ID=\K\w+' "$folder/arm/tactus.bin")
commit=$(grep -aoP 'TACTUS_COMMIT=\K[\w-]+' "$folder/arm/tactus.bin" || echo unknown)
read -r text data bss _ < <(arm-none-eabi-size "$folder/tactus.elf" | tail -n 1)
echo "$folder/tactus.uf2: build $build_id, commit $commit, $((text + data)) bytes of flash, $((data + bss)) of RAM with the stack"
