#!/bin/sh
# usage: poster.sh FOLDER PARTS 'MBCOMPUTE OPTIONS' 'MBCOLOR OPTIONS' [PARALLEL OPTION...]
# Makes FOLDER/poster.png in parts, with GNU parallel. Run it again to resume.
set -eu
folder=$1 parts=$2 compute=$3 color=$4
shift 4
mkdir -p "$folder"

# The limit is chosen once, here, so that no part has to search for it.
view=$(sh -c "mbcompute $compute --print-views")
job="mbcompute $compute $view --part {}/$parts | mbcolor $color"
[ -e "$folder/job" ] || printf '%s\n' "$job" >"$folder/job"
if [ "$(cat "$folder/job")" != "$job" ]; then
    echo "poster.sh: $folder holds the parts of another picture" >&2
    exit 1
fi

# The files say what is done: a part that is absent or cut short cannot be encoded.
for k in $(seq "$parts"); do
    mbencode -f ppm "$folder/part$k.pam" >/dev/null 2>&1 || echo "$k"
done | parallel --jobs 1 --retries 3 --joblog "$folder/log" \
    --results "$folder/part{}.pam" "$@" "$job" >/dev/null || {
    echo "poster.sh: parts failed; see $folder/log and the .err files" >&2
    exit 1
}
mbjoin "$folder"/part*.pam | mbencode -o "$folder/poster.png"
