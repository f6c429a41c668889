#!/usr/bin/env bats
# The threaded paths, which make check-threads runs under ThreadSanitizer.

load helper

@test "shallow frames come out in order from many threads" {
    mbseq -n 12 -w 150 --to '-x -0.75 -y 0.1 -r 0.1' >views
    mbcompute --views views -j 1 >alone
    for mode in workers row pixel; do
        mbcompute --views views -j 5 --mode $mode --progress | same - alone
    done
}

@test "deep frames share a growing reference between threads" {
    mbseq -n 5 -w 90 -x -1.7548776662466927 -r 1e-14 -i 20000 --to '-r 1e-16' >views
    mbseq -n 3 -w 90 -x 0 -y 1 -r 1e-300 --to '-r 1e-7000' >>views
    mbcompute --views views -j 1 >alone
    mbcompute --views views -j 5 | same - alone
}

@test "threads share an orbit that is longer than what stays unpacked" {
    long=(-w 64 -h 45 -x 0.250000000000801 -y 0 -r 1e-40 -i 4e6 --channels 'mu,stripe')
    mbcompute "${long[@]}" -j 1 >alone
    mbcompute "${long[@]}" -j 4 --orbit-cache orbits | same - alone
    mbcompute "${long[@]}" -j 4 --orbit-cache orbits | same - alone
}

@test "colouring and compressing in bands is the same on one CPU" {
    mbcompute -w 700 -s 2 -i 200 >field
    cpu=$(taskset -cp $$ | sed 's/.*[ ,-]//')
    for options in '-m smooth' '-m histogram' '--light 45'; do
        read -ra option <<<"$options"
        mbcolor "${option[@]}" field | mbencode >many
        taskset -c "$cpu" mbcolor "${option[@]}" field | taskset -c "$cpu" mbencode | same - many
    done
    mbcolor field | mbencode -l 3 -f apng | pngcheck
}

@test "the frames of a zoom are the same from many threads" {
    mbseq --strips -n 6 -w 40 -h 200 -i 30 --to '-r 0.3' | mbcompute --views - | mbcolor >strips
    mbzoom -j 1 strips >alone
    mbzoom -j 5 --progress strips | same - alone
}
