#!/usr/bin/env bash
# clang-tidy on all C++. It reads the build's unity sources, so each slow header is parsed once for many files.
set -euo pipefail
cd "$(dirname "$0")/.."

# Version 14 fails on parts of C++20's library. Debian 12 has 16, and Debian 13 has 19.
tidy=("$(command -v clang-tidy-16 || echo clang-tidy-19)" --quiet --config-file=.clang-tidy --extra-arg=-w --extra-arg=-fno-caret-diagnostics)
mkdir -p build/tidy
status=0

# outside_build NAME FLAGS... < FILES: for sources that the host build does not compile.
outside_build() {
  sed 's/.*/#include "&"/' >"build/tidy/$1.cpp"
  "${tidy[@]}" "build/tidy/$1.cpp" -- -std=c++20 -I"$PWD" "${@:2}" || status=1
}

mapfile -t arm_flags < <(arm-none-eabi-g++ -mcpu=cortex-m4 -mfloat-abi=hard -xc++ -E -v /dev/null 2>&1 |
  sed -n 's|^ \(/[^ ]*arm-none-eabi/include[^ ]*\)$|-isystem\1|p')
for board in nrf52840 qemu; do
  outside_build $board --target=arm-none-eabi -mcpu=cortex-m4 -mfloat-abi=hard -fno-exceptions "${arm_flags[@]}" \
    < <(find firmware/boards/{arm,$board} -name '*.cpp')
done
outside_build training < <(find firmware/training bench/neon -name '*.cpp')
for target in tests/fuzz/*_fuzz.cpp; do outside_build "$(basename "$target" .cpp)" <<<"$target"; done

# Generated sources lie in build/ too, but only the unity ones lead to our code.
jq -r --arg build "$PWD/build/" '.[].file | select(contains("/Unity/") or (startswith($build) | not))' \
  build/compile_commands.json | sort -u | xargs -d '\n' -n 1 -P "$(nproc)" "${tidy[@]}" -p build || status=1
exit $status
