# shellcheck shell=sh disable=SC2034,SC2154
# The code that film.sh and film-slurm.sh share. It reads $folder, $film and $options, and
# $cache, a shell word that names the folder for orbits. It writes the view lines of the strips to
# $folder/strips, and sets:
#     $count     the number of strips
#     $job       a command that turns a view line into a coloured strip
#     $assemble  a command that turns $folder/strip1.pam, strip2.pam and so on into the film

refuse() {
    echo "${0##*/}: $*" >&2
    exit 1
}

quote() { printf "'%s'" "$(printf %s "$1" | sed "s/'/'\\\\''/g")"; }

# mbrender knows the stages, and which channels the colours need.
stages=$(sh -c "mbrender -n $options -o $(quote "$film")")
case $stages in
*' | mbzoom'*) ;;
*) refuse "this film is not made from strips; mbrender -n -v says why" ;;
esac
work=${stages% | mbzoom*}
job="mbcompute --orbit-cache $cache${work#* | mbcompute}"

# A strip is whole if it can be encoded and has every level of its mipmap.
is_whole() {
    mbencode -f ppm "$1" >/dev/null 2>&1 &&
        grep -ao '^# mipmap [0-9/]*$' "$1" | tail -n 1 | awk -F '[ /]' '{ exit $3 != $4 }'
}

mkdir -p "$folder"
if [ -e "$folder/job" ] && [ "$(cat "$folder/job")" != "$work" ]; then
    for strip in "$folder"/strip*.pam; do
        ! is_whole "$strip" || refuse "$folder holds the strips of another film"
    done
    rm -f "$folder/strips"
fi
printf '%s\n' "$work" >"$folder/job"

# The limit is chosen once, here, so that no strip has to search for it.
if [ ! -e "$folder/strips" ] || ! cksum <"$folder/strips" | cmp -s - "$folder/strips.sum"; then
    survey=$(printf %s "${job%% | *}" | sed 's/ --channels [^ ]*//g')
    sh -c "${work%% | mbcompute*} | $survey --print-views -o $(quote "$folder/strips")"
    cksum <"$folder/strips" >"$folder/strips.sum"
fi
count=$(($(wc -l <"$folder/strips")))
zoom=mbzoom${stages##* | mbzoom}
assemble="(cd $(quote "$folder") && ${zoom%% | mbencode*} \$(seq -f strip%g.pam $count)) |
    mbencode${zoom#* | mbencode}"

missing_strips() {
    for k in $(seq "$count"); do
        is_whole "$folder/strip$k.pam" || echo "$k"
    done
}
