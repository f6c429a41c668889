#!/bin/sh
# usage: film-slurm.sh FOLDER FILM 'MBRENDER OPTIONS' [SBATCH OPTION...]
# Submits the jobs that make a zoom film, and prints the number of the last job.
# All nodes must see the folder. Run it again to resume.
set -eu
usage() { sed -n '2,/^set/s/^# //p' "$0"; }
[ "${1:-}" != --help ] || { usage && exit; }
[ $# -ge 3 ] || { usage >&2 && exit 2; }
folder=$1 film=$2 options=$3
shift 3
# The nodes share the orbit of a deep film.
# shellcheck disable=SC2016
cache='"$folder/orbits"'
export folder
# shellcheck source=man/examples/film-strips.sh
. "$(dirname "$0")/film-strips.sh"

# Under --export=NONE a job gets none of our variables, so its script must set them.
start="export PATH=$(quote "$PATH") folder=$(quote "$folder")"

# A task's number must be below MaxArraySize, and an array may hold at most max_array_tasks.
# More strips than that take several arrays.
most=$(scontrol show config | awk -F '[ =,]+' '
    $1 == "MaxArraySize" { size = $2 }
    { for (i = 1; i < NF; i++) if ($i == "max_array_tasks") tasks = $(i + 1) }
    END { most = (size ? size : 1001) - 1; print (tasks && tasks < most ? tasks : most) }')
missing=$(missing_strips) after=
for base in $(seq 0 "$most" $((count - 1))); do
    tasks=$(echo "$missing" |
        awk -v base="$base" -v most="$most" '$1 > base && $1 <= base + most { print $1 - base }' |
        paste -sd , -)
    [ -n "$tasks" ] || continue
    array=$(sbatch --parsable --array "$tasks" --output "$folder/strip$base+%a.log" "$@" --wrap \
        "$start; k=\$(($base + SLURM_ARRAY_TASK_ID))
        sed -n \"\${k}p\" \"\$folder/strips\" | $job >\"\$folder/strip\$k.pam\"")
    after=$after:${array%;*}
done
sbatch --parsable ${after:+--dependency "afterok$after"} --kill-on-invalid-dep yes \
    --output "$folder/assemble.log" "$@" --wrap "$start; $assemble"
