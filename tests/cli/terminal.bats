#!/usr/bin/env bats
# Pictures on a terminal, through chafa.
# Each test has a PATH of its own, and the scripts that it writes expand their own variables.
# shellcheck disable=SC2016,SC2030,SC2031

load helper

# shown COMMAND_LINE: on a terminal with 24-bit colour, whatever the one that runs the tests is.
shown() {
    env -i PATH="$PATH" LC_ALL=C.UTF-8 TERM="${2:-xterm-256color}" COLORTERM=truecolor \
        ASAN_OPTIONS="${ASAN_OPTIONS:-}" script -qec "stty cols 40 rows 20; $1" /dev/null </dev/null
}

# The colours of the cells, in the order that they first appear.
colors() {
    grep -aoE '[34]8;2;[0-9]+;[0-9]+;[0-9]+' | cut -d ';' -f 3- | awk '!seen[$0]++' | xargs
}

two_frames() {
    ppmmake rgb:ff/00/00 64 16
    ppmmake rgb:00/00/ff 64 16
}

@test "a picture that would go to a terminal is drawn there as chafa draws its file" {
    mbrender -w 160 -o a.png
    shown 'chafa a.png' >wanted
    [ "$(colors <wanted | wc -w)" -gt 20 ]
    for command in 'mbcompute -w 160 | mbcolor | mbencode' 'mbrender -w 160 --show' \
        'mbrender -w 160 -o -' 'mbrender -w 160 -o - -f ppm'; do
        shown "$command" | same - wanted
    done
    files_are a.png wanted
}

@test "a terminal with graphics gets them" {
    shown 'mbrender -w 64 --show' xterm-kitty | grep -ac $'\e_G'
}

@test "every frame is shown, and a GIF is played once" {
    two_frames >frames
    for format in png apng gif; do
        shown "mbencode -f $format frames" | colors | grep '25[45];0;0.* 0;0;25[45]'
    done
}

@test "--show with -o writes the same file too, and needs no terminal" {
    mbrender -w 64 -o plain.jpg
    shown 'mbrender -w 64 --show -o a.jpg' | same - <(shown 'chafa plain.jpg')
    same a.jpg plain.jpg
    two_frames | mbencode --show -o f%d.png >text
    grep -a $'\e\\[' text
    files_are a.jpg f1.png f2.png plain.jpg text
    warns '--show has no effect on ppm' mbrender -w 8 --show -o a.ppm
}

@test "Ctrl-C or SIGTERM during a GIF leaves the cursor shown and echo on" {
    for _ in $(seq 50); do two_frames; done >frames
    # Older versions hide the cursor only when they are told that they may.
    printf '#!/bin/sh\nexec "%s" --polite off "$@"\n' "$(command -v chafa)" >chafa
    chmod +x chafa
    PATH=$PWD:$PATH
    for ending in ctrl-c sigterm; do
        expect terminal is_restored $ending 'exec mbencode -f gif --fps 1 frames'
        expect terminal is_restored $ending \
            "exec mbrender -w 32 -x 0 -y 1 --to '-r 1e-9' -f gif --fps 2 --show"
    done
}

@test "chafa can read the terminal's answers, even after >/dev/tty" {
    two_frames >frames
    printf '#!/bin/sh\nread -r answer && echo "heard $answer"\n' >chafa
    chmod +x chafa
    PATH=$PWD:$PATH expect terminal hears_answer 'mbencode --show -f gif <frames >/dev/tty'
}

@test "a film is not shown" {
    two_frames >frames
    exits_with 2 shown 'mbencode -f mp4 frames' >said
    grep 'will not write binary' said
    refuses 2 'cannot play webm' mbencode --show -f webm frames
}

@test "without chafa the refusal names the package, and a failing one is reported" {
    two_frames >frames
    exits_with 2 shown "PATH=/absent $(command -v mbencode) frames" >said
    grep 'will not write binary.*install the package chafa' said
    refuses 1 'install the package chafa' env PATH=/absent "$(command -v mbrender)" --show -o a.png
    printf '#!/bin/sh\necho out of ink >&2; exit 3\n' >chafa
    chmod +x chafa
    PATH=$PWD:$PATH refuses 1 'chafa failed: out of ink' mbencode --show frames
    files_are chafa frames said
}
