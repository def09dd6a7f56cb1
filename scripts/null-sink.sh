#!/bin/bash
# Runs a private PulseAudio server whose one sink keeps real time and makes no sound, until it is stopped.
#
#   scripts/null-sink.sh DIR &
#   export PULSE_SERVER=unix:DIR/socket     then play to pulse:room and listen to pulse:room.monitor
set -euo pipefail
if (($# != 1)); then
  echo "usage: scripts/null-sink.sh DIR" >&2
  exit 2
fi
mkdir -p "$1"
folder=$(realpath "$1")
install -d -m 700 "$folder/run"
HOME=$folder XDG_RUNTIME_DIR=$folder/run exec pulseaudio -n --daemonize=no --exit-idle-time=-1 --use-pid-file=no \
  --disable-shm=yes --realtime=no --high-priority=no --log-level=error \
  -L "module-null-sink sink_name=room rate=16000 channels=1 format=s16le norewinds=1" \
  -L "module-native-protocol-unix socket=$folder/socket auth-anonymous=1"
