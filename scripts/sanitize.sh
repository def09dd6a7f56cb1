#!/usr/bin/env bash
# Builds test programs, and the harness that they drive, with a sanitizer, and runs them.
#
#   scripts/sanitize.sh thread|address [PROGRAM...]     `address` includes undefined behaviour
#
# The default programs are the rig's and the daemon's. GTEST_FILTER chooses among their tests, and CXXFLAGS replaces -O1.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/lib.sh

case ${1:-} in
  thread) flags=-fsanitize=thread ;;
  address) flags="-fsanitize=address,undefined,float-cast-overflow -D_GLIBCXX_ASSERTIONS" ;;
  *) echo "usage: ./run sanitize thread|address [PROGRAM...]" >&2 && exit 2 ;;
esac
build=$PWD/build/sanitize-$1
programs=("${@:2}")
((${#programs[@]})) || programs=(test_harness_{device_link,rig_live,rig_virtual,service,cli_daemon,cli_realtime})

need_listed_packages build emulator test
cmake -S . -B "$build" -G Ninja --log-level=WARNING -DCMAKE_BUILD_TYPE=None -DTACTUS_TESTS=ON -DTACTUS_WERROR=OFF \
  -DCMAKE_CXX_FLAGS="${CXXFLAGS:--O1} -g1 -fno-omit-frame-pointer $flags" >&2
cmake --build "$build" --parallel "$(build_jobs)" --target "${programs[@]}" >&2

# Into files, because a test that kills a daemon never sees its exit status.
reports=$build/reports
rm -rf "$reports"
mkdir "$reports"
export ASAN_OPTIONS=log_path=$reports/address UBSAN_OPTIONS=log_path=$reports/undefined:print_stacktrace=1
export TSAN_OPTIONS=log_path=$reports/thread:suppressions=$PWD/scripts/harmless-races.txt RC_PARAMS=seed=1
status=0
for program in "${programs[@]}"; do
  # GCC's sanitizers cannot start under the wide address randomisation of recent kernels.
  setarch --addr-no-randomize "$build/bin/$program" --gtest_brief=1 || status=1
done
if compgen -G "$reports/*" >/dev/null; then
  grep -hE '^SUMMARY|runtime error' "$reports"/* | sort | uniq -c
  echo "The sanitizer's reports are in $reports" >&2
  exit 1
fi
echo "The sanitizer found nothing."
exit $status
