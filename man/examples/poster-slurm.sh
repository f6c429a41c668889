#!/bin/sh
# usage: poster-slurm.sh FOLDER PARTS 'MBCOMPUTE OPTIONS' 'MBCOLOR OPTIONS' [SBATCH OPTION...]
# Submits the jobs that make FOLDER/poster.png, and prints the number of the last.
# All nodes must see the folder. Run it again to resume.
set -eu
folder=$1 parts=$2 compute=$3 color=$4
shift 4
mkdir -p "$folder"

view=$(sh -c "mbcompute $compute --print-views")
job="mbcompute $compute $view --part \$k/$parts | mbcolor $color"
[ -e "$folder/job" ] || printf '%s\n' "$job" >"$folder/job"
if [ "$(cat "$folder/job")" != "$job" ]; then
    echo "poster-slurm.sh: $folder holds the parts of another picture" >&2
    exit 1
fi

# -o makes a file only when it is whole, so a part that exists is done.
export folder
array=$(sbatch --parsable --array "1-$parts" --output "$folder/part%a.log" "$@" --wrap \
    "k=\$SLURM_ARRAY_TASK_ID; part=\$folder/part\$k.pam; [ -e \"\$part\" ] || $job -o \"\$part\"")
sbatch --parsable --dependency "afterok:${array%;*}" --kill-on-invalid-dep yes \
    --output "$folder/join.log" "$@" \
    --wrap "mbjoin \"\$folder\"/part*.pam | mbencode -o \"\$folder/poster.png\""
