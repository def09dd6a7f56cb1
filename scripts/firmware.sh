#!/usr/bin/env bash
# Builds build/firmware/tactus.uf2, and beside it the image that counts instructions under QEMU.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/lib.sh

mapfile -t packages <scripts/packages/firmware.txt
need_packages "${packages[@]}"
cmake -S firmware/boards/arm -B build/firmware -G Ninja --log-level=WARNING >&2
cmake --build build/firmware --parallel "$(build_jobs)" >&2

build_id=$(grep -aoP 'TACTUS_BUILD_ID=\K\w+' build/firmware/tactus.bin)
read -r text data bss _ < <(arm-none-eabi-size build/firmware/tactus.elf | tail -n 1)
echo "build/firmware/tactus.uf2: build $build_id, $((text + data)) bytes of flash, $((data + bss)) of RAM with the stack"
