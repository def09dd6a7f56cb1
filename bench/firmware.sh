#!/usr/bin/env bash
# The firmware's budgets: instructions and stack for each tracker, counted under QEMU, and the image's flash and RAM.
#   bench/firmware.sh [--tracker NAME] [--audio FILE | FOLDER]     of a folder of music, it plays the first track
# With --tracker it checks nothing, and prints one line:
#   tracker=NAME instructions_per_second=N worst_frame_instructions=N stack_bytes=N tracker_bytes=N
set -euo pipefail
source scripts/lib.sh

only_tracker='' audio='' music=''
while (($#)); do
  case $1 in
    --tracker) only_tracker=${2:?needs a name} ;;
    --audio) audio=${2:?needs a file} ;;
    -*) echo "Usage: bench/firmware.sh [--tracker NAME] [--audio FILE | FOLDER]" >&2 && exit 2 ;;
    *) music=$1 && shift && continue ;;
  esac
  shift 2
done

need_packages qemu-system-arm ffmpeg jq
scripts/firmware.sh >&2
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# replay COMMAND...: types the commands, then plays the audio.
replay() {
  printf '%s\n' "$@" >"$work/commands.txt"
  firmware/boards/qemu/run.sh build/firmware/tactus-qemu.elf "$work"
  ! grep -aE '^(ERROR|Unknown|Invalid)' "$work/serial.txt" >&2
}

figure() { awk -v name="$1" '$1 == name { print $2 }' "$work/report.txt"; }

# Sets per_second, worst_frame and stack. Without a device config the lights are off, which leaves only the hearing.
measure() {
  replay "set tracker $1"
  per_second=$(figure instructions_per_second)
  # The commands that go deepest into the stack run too.
  replay "device upload $(<deploy/devices/long_tube.json)" reboot "gen fire" "set tracker $1" save "json settings" \
    "json info" help "test reset" "stream events"
  (($(stat -c %s "$work/leds.bin") >= $(figure frames) * 240 * 3)) || { echo "The LEDs were not drawn" >&2 && exit 1; }
  worst_frame=$(figure worst_frame_instructions)
  stack=$(figure stack_bytes)
}

: >"$work/audio.f32"
replay ""
mapfile -t trackers < <(grep -oP '^tracker_bytes:\K\S+' "$work/report.txt")

if [[ -n $music ]]; then
  audio=$(build/bin/harness music list --music "$music" --json | jq -r '.tracks[0].path')
elif [[ -z $audio ]]; then
  build/bin/harness music render --patterns full-mix --rate 16000 -o "$work" >/dev/null
  audio=$work/full-mix.wav
fi
# At a tenth of full scale, about what a microphone gets.
ffmpeg -nostdin -v error -y -i "$audio" -t 20 -ac 1 -ar 16000 -af volume=0.1 -f f32le "$work/audio.f32"

if [[ -n $only_tracker ]]; then
  measure "$only_tracker"
  echo "tracker=$only_tracker instructions_per_second=$per_second worst_frame_instructions=$worst_frame" \
    "stack_bytes=$stack tracker_bytes=$(figure "tracker_bytes:$only_tracker")"
  exit
fi

status=0
read -r text data bss _ < <(arm-none-eabi-size build/firmware/tactus.elf | tail -n 1)
reserved_stack=$(arm-none-eabi-size -A build/firmware/tactus.elf | awk '$1 == ".stack" { print $2 }')
allocators=$(arm-none-eabi-nm build/firmware/tactus.elf | grep -cE 'malloc|sbrk|_Zn[wa]j$' || true)
check_target "flash, bytes" $((text + data)) at-most $((384 * 1024)) || status=1
check_target "RAM with the stack, bytes" $((data + bss)) at-most $((192 * 1024)) || status=1
check_target "heap functions linked" "$allocators" at-most 0 || status=1
for tracker in "${trackers[@]}"; do
  measure "$tracker"
  check_target "$tracker: audio, instructions a second" "$per_second" at-most 14000000 || status=1
  check_target "$tracker: worst frame with 240 LEDs of fire, instructions" "$worst_frame" at-most 500000 || status=1
  # The board adds an interrupt and its drivers' calls.
  check_target "$tracker: stack, bytes" "$stack" at-most $((reserved_stack - 512)) || status=1
done
replay "device upload $(<deploy/devices/long_tube.json)" reboot "gen fire" "stream capture"
check_target "capturing with 240 LEDs of fire: worst frame, instructions" "$(figure worst_frame_instructions)" at-most 500000 ||
  status=1
check_target "capturing with 240 LEDs of fire: frames not sent" \
  $(($(figure frames) - $(grep -ac '"type":"SAMPLES"' "$work/serial.txt"))) at-most 0 || status=1
# The noise of the simulated living room, -75 dBFS.
ffmpeg -nostdin -v error -y -f lavfi -i anoisesrc=color=pink:amplitude=0.001:sample_rate=16000:duration=20:seed=1 \
  -f f32le "$work/audio.f32"
replay ""
check_target "a silent room, instructions a second" "$(figure instructions_per_second)" at-most 3000000 || status=1
exit $status
