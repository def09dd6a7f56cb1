#!/usr/bin/env bash
# What `./run demo` does once it has built the harness. Run it from the folder that holds build/.
set -euo pipefail
database=build/demo.db
music=build/demo-music

echo "Does another value of the setting bayesacf follow the beat better? 150 generated songs, in a noisy club." >&2
# The silence shows whether a value flashes to the room's noise. Its file is written last, so it marks a whole set.
if [[ ! -e $music/silence.wav ]]; then
  build/bin/harness music generate -o $music --count 150 >&2
  build/bin/harness music render -o $music --patterns silence --force >&2
fi
build/bin/harness multi-sweep --ports sim:4 --room club --music $music --params bayesacf --db $database
printf '\nTo see this in the dashboard, run\n  build/bin/harness serve --db %s\nand open http://127.0.0.1:8420/\n' $database
