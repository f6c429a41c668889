#!/bin/sh
# usage: film.sh FOLDER FILM 'MBRENDER OPTIONS' [PARALLEL OPTION...]
# Makes a zoom film with GNU parallel, one job for each strip. Run it again to resume.
set -eu
usage() { sed -n '2,/^set/s/^# //p' "$0"; }
[ "${1:-}" != --help ] || { usage && exit; }
[ $# -ge 3 ] || { usage >&2 && exit 2; }
folder=$1 film=$2 options=$3
shift 3
# Each host keeps the orbit of a deep view, so that only its first job computes it.
# shellcheck disable=SC2088
cache='~/.cache/mbtools'
# shellcheck source=man/examples/film-strips.sh
. "$(dirname "$0")/film-strips.sh"

missing_strips | while read -r k; do
    printf '%s\t%s\n' "$k" "$(sed -n "${k}p" "$folder/strips")"
done | parallel --jobs 1 --retries 3 --joblog "$folder/log" --colsep '\t' \
    --results "$folder/strip{1}.pam" "$@" "echo {2} | $job" >/dev/null || {
    echo "film.sh: strips failed; see $folder/log and the .err files" >&2
    exit 1
}
sh -c "$assemble"
