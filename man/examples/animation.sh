#!/bin/sh
# usage: animation.sh FOLDER VIEWS 'MBCOLOR OPTIONS' [PARALLEL OPTION...]
# Makes FOLDER/frame1.png and on, a frame a job, with GNU parallel. Run it again to resume.
set -eu
folder=$1 views=$2 color=$3
shift 3
mkdir -p "$folder"

# An automatic limit depends on the frame before, so all are chosen here, in order.
job="echo {} | mbrender --views - $color -o -"
request=$(echo "$job" && cksum <"$views")
if [ ! -e "$folder/job" ]; then
    mbcompute --views "$views" --print-views -o "$folder/views"
    printf '%s\n' "$request" >"$folder/job"
elif [ "$(cat "$folder/job")" != "$request" ]; then
    echo "animation.sh: $folder holds the frames of another animation" >&2
    exit 1
fi

parallel --jobs 1 --retries 3 --joblog "$folder/log" --resume-failed \
    --results "$folder/frame{#}.png" "$@" "$job" <"$folder/views" >/dev/null || {
    echo "animation.sh: frames failed; see $folder/log and the .err files" >&2
    exit 1
}
