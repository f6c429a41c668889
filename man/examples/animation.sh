#!/bin/sh
# usage: animation.sh FOLDER VIEWS 'MBCOLOR OPTIONS' [PARALLEL OPTION...]
# Makes FOLDER/frame1.png, frame2.png and so on with GNU parallel, one job for each frame.
# Run it again to resume.
set -eu
usage() { sed -n '2,/^set/s/^# //p' "$0"; }
[ "${1:-}" != --help ] || { usage && exit; }
[ $# -ge 3 ] || { usage >&2 && exit 2; }
folder=$1 views=$2 color=$3
shift 3
mkdir -p "$folder"

request=$(echo "echo {2} | mbrender --views - $color -o -" && cksum <"$views")

# Each host keeps the orbits of deep views, for the later frames that have the same centre.
cache='--orbit-cache ~/.cache/mbtools'
job="echo {2} | mbrender $cache --views - $color -o -"

if [ -e "$folder/job" ] && [ "$(cat "$folder/job")" != "$request" ]; then
    if [ -n "$(find "$folder/" -name 'frame*.png' -size +0)" ]; then
        echo "animation.sh: $folder holds the frames of another animation" >&2
        exit 1
    fi
    rm -f "$folder/views"
fi

# A frame's automatic limit depends on the frame before, so all limits are chosen here, in order.
if [ ! -e "$folder/views" ] || ! cksum <"$folder/views" | cmp -s - "$folder/views.sum"; then
    mbcompute --views "$views" --print-views -o "$folder/views"
    cksum <"$folder/views" >"$folder/views.sum"
fi
printf '%s\n' "$request" >"$folder/job"

# Draw only the frames that are missing or cut short. A whole PNG ends with IEND and its checksum.
nl -w 1 "$folder/views" | while read -r number view; do
    [ "$(tail -c 8 "$folder/frame$number.png" 2>/dev/null | od -An -tx1 | tr -d ' ')" = \
        49454e44ae426082 ] || printf '%s\t%s\n' "$number" "$view"
done | parallel --jobs 1 --retries 3 --joblog "$folder/log" --colsep '\t' \
    --results "$folder/frame{1}.png" "$@" "$job" >/dev/null || {
    echo "animation.sh: frames failed; see $folder/log and the .err files" >&2
    exit 1
}
