#!/usr/bin/env bash
# Gathers what may be trained on, and has `harness learn` make the firmware's default model from it.
# See docs/reference/neural.md.
#   scripts/train.sh [--afresh] [--sound SOUND] [--drummers GROOVE] [--steps N] [FOLDER]
# It goes on from the present default, unless --afresh is given.
# FOLDER takes 8 GB (default: build/training); an interrupted run goes on from it.
# SOUND holds recordings without music in noise/, and impulse responses in responses/.
# GROOVE is the Groove MIDI Dataset.
set -euo pipefail
sound="" drummers=() flags=() steps=30000
refuse() { echo "$1" >&2 && exit 2; }
while [[ ${1:-} == -* || $# -gt 1 ]]; do
  case $1 in
    --afresh) flags+=(--afresh) ;;
    --sound)
      [[ -d ${2:-}/noise || -d ${2:-}/responses ]] || refuse "--sound needs a folder that holds noise/ or responses/"
      sound=$(realpath "$2") && shift
      ;;
    --drummers)
      [[ -f ${2:-}/info.csv ]] || refuse "--drummers needs the folder of the Groove MIDI Dataset, with its info.csv"
      drummers=(--drummers "$(realpath "$2")") && shift
      ;;
    --steps | --minutes)
      [[ ${2:-} =~ ^[1-9][0-9]*$ ]] || refuse "$1 needs a whole number above 0"
      [[ $1 == --steps ]] && steps=$2 || steps=$(($2 * 1000))
      shift
      ;;
    *) refuse "Usage: scripts/train.sh [--afresh] [--sound SOUND] [--drummers GROOVE] [--steps N] [FOLDER]" ;;
  esac
  shift
done
folder=$(realpath -m "${1:-$(dirname "$0")/../build/training}")
cd "$(dirname "$0")/.."
source scripts/lib.sh

readonly clips=1500 clips_at_once=100 python=/usr/bin/python3 default_model=firmware/rhythm/neural/default.model
harness=${HARNESS:-build/bin/harness}
need_listed_packages training
[[ -n ${HARNESS:-} ]] || ./run build
mkdir -p "$folder"/{music,noise}

# The first call reads the scores, which the others share.
$python firmware/training/make_corpus.py "$folder/music" 0 0 "${drummers[@]}"
seq 0 $clips_at_once $((clips - 1)) | OMP_NUM_THREADS=1 xargs -P "$(build_jobs)" -I{} \
  $python firmware/training/make_corpus.py "$folder/music" {} $clips_at_once "${drummers[@]}"
scripts/training-songs.sh "$folder/music"
"$harness" music label --music "$folder/music" >/dev/null

scripts/training-sounds.sh "$folder/packages"
if [[ ! -e $folder/noise/.gathered ]]; then
  $python firmware/training/gather_sounds.py "$folder/packages" "$folder/noise" "$folder/held-out-voices"
  touch "$folder/noise/.gathered"
fi
[[ -z $sound || ! -d $sound/responses ]] || flags+=(--room "$sound/responses")
if [[ -n $sound && -d $sound/noise ]]; then
  mkdir -p "$folder/noise/places"
  while IFS= read -r -d '' file; do
    ffmpeg -v error -nostdin -y -i "$file" -ac 1 -ar 16000 "$folder/noise/places/$(basename "${file%.*}").wav"
  done < <(find "$sound/noise" -type f -iregex '.*\.\(wav\|flac\|ogg\|opus\|mp3\)' -print0)
fi

database=$folder/training.db
unfinished=$("$harness" history --db "$database" --json 2>/dev/null |
  jq '.experiments | max_by(.id) | select(. and .status != "finished").id' || true)
if [[ -n $unfinished ]]; then
  "$harness" resume "$unfinished" --db "$database"
else
  "$harness" learn --db "$database" --music "$folder/music" --noise "$folder/noise" --noise-level -5 --steps "$steps" \
    "${flags[@]}" -o "$folder/learnt.model"
fi
cp "$folder/learnt.model" $default_model
echo "Wrote $default_model. Rebuild and run ./run bench accuracy. To keep it, raise SETTINGS_VERSION."
