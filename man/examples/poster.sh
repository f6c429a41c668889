#!/bin/sh
# usage: poster.sh FOLDER PARTS 'MBCOMPUTE OPTIONS' 'MBCOLOR OPTIONS' [PARALLEL OPTION...]
# Makes FOLDER/poster.png in parts, with GNU parallel. Run it again to resume.
set -eu
usage() { sed -n '2,/^set/s/^# //p' "$0"; }
[ "${1:-}" != --help ] || { usage && exit; }
[ $# -ge 4 ] || { usage >&2 && exit 2; }
folder=$1 parts=$2 compute=$3 color=$4
shift 4
mkdir -p "$folder"

# Each host keeps the orbit of a deep view, so that only its first job computes it.
cache='--orbit-cache ~/.cache/mbtools'

# The limit is chosen once, here, so that no part has to search for it.
survey=$(printf %s "$compute" | sed -E 's/--?(channels|kernel)[ =]+[^ ]+//g')
view=$(sh -c "mbcompute $cache $survey --print-views")
part="$compute $view --part {}/$parts"
request="mbcompute $part | mbcolor $color"

# mbrender knows which channels the colours need.
channels=$(sh -c "mbrender -n $compute $color" 2>/dev/null |
    sed -n 's/ | .*//; s/.*\( --channels [^ ]*\).*/\1/p')
job="mbcompute $cache $part$channels | mbcolor $color"

# A part that is absent or cut short cannot be encoded.
is_whole() { mbencode -f ppm "$1" >/dev/null 2>&1; }

if [ -e "$folder/job" ] && [ "$(cat "$folder/job")" != "$request" ]; then
    for file in "$folder"/part*.pam; do
        if is_whole "$file"; then
            echo "poster.sh: $folder holds the parts of another picture" >&2
            exit 1
        fi
    done
    rm -f "$folder"/part[0-9]*.pam
fi
printf '%s\n' "$request" >"$folder/job"

# Draw only the parts that are missing or cut short.
for k in $(seq "$parts"); do
    is_whole "$folder/part$k.pam" || echo "$k"
done | parallel --jobs 1 --retries 3 --joblog "$folder/log" \
    --results "$folder/part{}.pam" "$@" "$job" >/dev/null || {
    echo "poster.sh: parts failed; see $folder/log and the .err files" >&2
    exit 1
}
mbjoin "$folder"/part*.pam | mbencode -o "$folder/poster.png"
