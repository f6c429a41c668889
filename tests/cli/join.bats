#!/usr/bin/env bats
# mbcompute --part, and mbjoin.

load helper

VIEW=(-w 41 -h 23 -x -0.7435 -y 0.1315 -r 0.01 -s 2)

# make_parts COUNT [OPTION...]: the files whole, part1, part2 and so on.
make_parts() {
    local count=$1
    shift
    mbcompute "${VIEW[@]}" "$@" >whole
    for k in $(seq "$count"); do
        mbcompute "${VIEW[@]}" "$@" --part "$k/$count" >"part$k"
    done
}

# Nothing may be written before such a fault is found.
refuses_at_once() {
    refuses 1 "$1" mbjoin "${@:2}"
    exits_with 1 mbjoin "${@:2}" >../written
    [ ! -s ../written ]
}

@test "parts in any order make the whole, byte for byte" {
    for count in 1 5 23; do
        make_parts $count --rotate 10
        find . -name 'part*' | sort -r | xargs mbjoin | same - whole
    done
    make_parts 23 -x 0 -y 1 -r 1e-400
    mbjoin part* | same - whole
    refuses 2 '23 rows cannot be cut into 24' mbcompute "${VIEW[@]}" --part 1/24
    refuses 2 --part mbcompute --part 0/2
}

@test "pictures are joined too, with no seam" {
    make_parts 4 --channels mu,iter,angle,distance
    for method in smooth escape binary mask hue distance; do
        for part in part?; do mbcolor -m $method --depth 16 "$part" >"colored-$part"; done
        mbjoin colored-* | same - <(mbcolor -m $method --depth 16 whole)
    done
    for options in -m=gray -m=histogram --light=5; do
        refuses 1 'seams.*mbjoin' mbcolor $options part2
    done
}

@test "pipes and files mix" {
    make_parts 4
    cat part3 part1 part4 part2 | mbjoin | same - whole
    cat part4 part2 | mbjoin part3 - <(cat part1) | same - whole
}

@test "parts of several frames" {
    mbseq -n 3 -w 20 --to '-r 2' >views
    for k in 1 2; do mbcompute --views views --part $k/2 >part$k; done
    mbcompute --views views >whole
    mbjoin part2 part1 | same - whole
    cat part2 part1 | mbjoin | same - whole
    head -n 2 views | mbcompute --views - --part 2/2 >part2
    refuses_at_once 'frame 3: part 2/2 is missing' part1 part2
}

@test "a missing, repeated or cut part is named before any output" {
    make_parts 4
    refuses_at_once 'part 3/4 is missing$' part1 part2 part4
    refuses_at_once 'part 1/4 is missing, and 2 more' part3
    cp part2 again
    refuses_at_once 'part 2/4 is repeated: in part2 and in again' part? again
    refuses 1 'part 2/4 is repeated' mbjoin -o out < <(cat part? again)
    refuses 1 'part 4/4 is missing' mbjoin -o out < <(cat part[123])
    refuses_at_once 'absent: No such file' part? absent
    truncate -s -1 part4
    refuses_at_once 'part4: cut short' part?
    [ ! -e out ]
}

@test "a foreign part is named" {
    make_parts 2
    foreign() {
        mbcompute "${VIEW[@]}" --part 2/2 "${@:2}" >other
        refuses_at_once "other does not belong with part1: .*$1" part1 other
    }
    foreign views -y 0.13150001
    foreign channels --channels mu
    foreign 'of 3 parts' --part 2/3
    mbcolor part1 >one
    mbcolor -p Tide part2 >other
    refuses_at_once 'colour options' one other
    refuses_at_once 'a field and one a picture' part1 other
    refuses_at_once 'whole: not a part' whole
    LC_ALL=C sed 's,^# part 1/2,# part 2/2,' part1 >other
    refuses_at_once 'other: part 2/2 of its view is 82 x 24' part1 other
}

@test "no part has a number beyond the count" {
    make_parts 2
    refuses 2 '--part.*limit is 2' mbcompute --part 3/2
    LC_ALL=C sed 's,^# part 2/2,# part 3/2,' part2 >other
    refuses_at_once 'other: .*limit is 2' part1 part2 other
}

@test "thousands of parts need few descriptors" {
    mbcompute -w 2 -h 3000 -r 0.002 -i 50 >whole
    expect fields cut_into_rows whole
    (ulimit -n 16 && mbjoin part*) | same - whole
}
