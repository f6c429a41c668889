#!/bin/sh
# usage: poster-slurm.sh FOLDER PARTS 'MBCOMPUTE OPTIONS' 'MBCOLOR OPTIONS' [SBATCH OPTION...]
# Submits the jobs that make FOLDER/poster.png, and prints the number of the last job.
# All nodes must see the folder. Run it again to resume.
set -eu
usage() { sed -n '2,/^set/s/^# //p' "$0"; }
[ "${1:-}" != --help ] || { usage && exit; }
[ $# -ge 4 ] || { usage >&2 && exit 2; }
folder=$1 parts=$2 compute=$3 color=$4
shift 4
mkdir -p "$folder"

quote() { printf "'%s'" "$(printf %s "$1" | sed "s/'/'\\\\''/g")"; }

# The nodes share the orbit of a deep view.
cache="--orbit-cache $(quote "$folder/orbits")"

survey=$(printf %s "$compute" | sed -E 's/--?(channels|kernel)[ =]+[^ ]+//g')
view=$(sh -c "mbcompute $cache $survey --print-views")
part="$compute $view --part \$k/$parts"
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
            echo "poster-slurm.sh: $folder holds the parts of another picture" >&2
            exit 1
        fi
    done
    rm -f "$folder"/part[0-9]*.pam
fi
printf '%s\n' "$request" >"$folder/job"

# Under --export=NONE a job gets none of our variables, so its script must set them.
start="export PATH=$(quote "$PATH") folder=$(quote "$folder")"

# A task's number must be below MaxArraySize, and an array may hold at most max_array_tasks.
# More parts than that take several arrays.
most=$(scontrol show config | awk -F '[ =,]+' '
    $1 == "MaxArraySize" { size = $2 }
    { for (i = 1; i < NF; i++) if ($i == "max_array_tasks") tasks = $(i + 1) }
    END { most = (size ? size : 1001) - 1; print (tasks && tasks < most ? tasks : most) }')
after=
for base in $(seq 0 "$most" $((parts - 1))); do
    # Submit only the parts that are missing or cut short.
    tasks=$(for k in $(seq $((base + 1)) $((base + most < parts ? base + most : parts))); do
        is_whole "$folder/part$k.pam" || echo $((k - base))
    done | paste -sd , -)
    [ -n "$tasks" ] || continue
    array=$(sbatch --parsable --array "$tasks" --output "$folder/part$base+%a.log" "$@" --wrap \
        "$start; k=\$(($base + SLURM_ARRAY_TASK_ID)); $job -o \"\$folder/part\$k.pam\"")
    after=$after:${array%;*}
done
sbatch --parsable ${after:+--dependency "afterok$after"} --kill-on-invalid-dep yes \
    --output "$folder/join.log" "$@" \
    --wrap "$start; mbjoin \"\$folder\"/part*.pam | mbencode -o \"\$folder/poster.png\""
