#!/usr/bin/env bats
# Options that can have no effect, and names that promise another format.

load helper
# shellcheck source=tests/cli/server.bash
source "$BATS_TEST_DIRNAME/server.bash"

@test "mbencode warns of an option exactly when it changes nothing" {
    mbcompute -w 64 | mbcolor >picture
    for format in png ppm jpeg gif apng mp4 webm; do
        mbencode -f $format picture >usual
        for option in '-q 20' '-l 0' '--fps 3'; do
            read -r name value <<<"$option"
            command=(mbencode -f "$format" "$name" "$value" "$name" "$value" picture)
            if "${command[@]}" | cmp -s - usual; then
                warns "$name has no effect on $format" "${command[@]}"
            else
                is_silent "${command[@]}"
            fi
        done
    done
    warns '-q has no effect' mbencode --quality 90 picture
}

@test "an extension of another format is warned of, unless -f overrules it" {
    mbcompute -w 8 --part 1/1 >field
    mbcolor field >picture
    for name in x.pfm x.npy x.QOI x.jp2 x.avi; do
        warns "PNG.*${name#x}" mbencode picture -o $name
        pngcheck $name
        is_silent mbencode picture -f png -o $name
    done
    for name in x.png x x.tmp x.0001; do is_silent mbencode picture -o $name; done
    is_silent mbencode picture -o x.jpe
    jpegtopnm x.jpe >/dev/null
    warns 'text.*png' mbdump field -o x.png
    warns 'text.*npy' mbdump field --info -o x.npy
    for name in x.txt x.npy x.pfm; do is_silent mbdump field -o $name; done
    for name in x.npy x.ppm x.jpe x.mp4; do warns "PAM.*${name#x}" mbjoin field -o $name; done
    is_silent mbjoin field -o x.pam
}

@test "mbdump, mbfind, mbrender and mbserve warn too" {
    mbcompute -w 8 >field
    warns '-f has no effect' mbdump --info -f npy field
    warns '--channels has no effect' mbdump --info --channels iter field
    warns 'type in --channels' mbdump -f pfm --channels mu:f64 field
    is_silent mbdump -f pfm --channels iter field
    warns '-n has no effect' mbfind -n 3 --dive 1
    is_silent mbfind --dive 1
    warns '-v has no effect' mbrender -n -v
    serve --max-save 5
    grep -x 'mbserve: warning: --max-save has no effect.*' ../log
}

@test "--power is warned of when no name is left for it, once" {
    for program in 'mbcompute --print-views' 'mbseq -n 3' 'mbfind -n 1' 'mbrender -w 8'; do
        read -ra command <<<"$program"
        warns '--power has no effect' "${command[@]}" -F mandelbrot:2 --power 3
        is_silent "${command[@]}" -F mandelbrot:2,mandelbrot --power 2
        is_silent "${command[@]}" --power 2
    done
    printf -- '-F mandelbrot:2 -w %s\n' 8 9 | warns --power mbcompute --views - --power 3
}

@test "mbcompute warns of what a given limit, a listing or one thread has no use for" {
    warns '--max-iter has no effect' mbcompute -w 8 -i 50 --max-iter 20
    is_silent mbcompute -w 8 -i auto --max-iter 20
    warns '-j has no effect' mbcompute -w 8 --mode seq --workers 2
    is_silent mbcompute -w 8 --mode row -j 2
    for option in --channels=mu --part=1/2 --kernel=portable; do
        warns "${option%=*} has no effect" mbcompute --print-views $option
        is_silent mbcompute -w 8 $option
    done
    for option in -p=Ember --show -q=5 -o=a; do
        warns "${option%=*} has no effect" mbrender --print-views $option
    done
}

@test "a warning comes through mbrender once, in a batch too" {
    warns '-q has no effect' mbrender -w 8 -q 50
    warns 'PNG.*qoi' mbrender -w 8 -o a.qoi
    printf -- '-o %s\n' a.jpg b.png c.png >list
    warns 'list: line 2: -q has no effect' mbrender --batch list -w 8 -q 50
    files_are a.jpg a.qoi b.png c.png list mandelbrot.png
}

@test "a warning is not taken for the cause of a failure" {
    echo '-w 8 -q 50 -o absent/a.png' >list
    exits_with 1 mbrender --batch list 2>said
    grep '^mbrender: warning: list: line 1: -q' said
    grep '^mbrender: list: line 1: mbencode: cannot write absent' said
    equal "$(wc -l <said)" 2
    serve --color-with 'echo rubbish; cat >/dev/null'
    get 500 'mandelbrot?width=8&quality=50'
    grep 'not a picture' body
}

@test "mbrender says that --views - may be wanted, and leaves the pipe unread" {
    mbfind -n 1 >view
    piped() { "$@" < <(cat view); }
    piped warns '--views -' mbrender -w 8
    equal "$(piped sh -c 'mbrender -w 8 && cat')" "$(cat view)"
    for option in --views=- --batch=- -x=0 -r=1 -z=2 -J=0,1 --list; do
        piped is_silent mbrender -w 8 -h 8 "$option"
    done
    is_silent mbrender -w 8 </dev/null
}

@test "--power in --to has its effect with no warning, and an idle one is warned of once" {
    is_silent mbseq --to '-r 1 --power 3'
    mbseq -n 2 --to '-r 1 --power 3' | grep -c 'mandelbrot:3' | grep -x 2
    is_silent mbrender -w 8 --to '-r 1 --power 3' -o a.gif
    warns '--power has no effect' mbrender -w 8 -F mandelbrot:2 --power 3 --to '-r 1' -o a.gif
    warns '--power has no effect' mbrender -w 8 -F mandelbrot:2 --power 3 --to '-r 1' -o a.gif \
        --color-with mbcolor
}

@test "a film to a picture's view line says that the picture's colours are left out" {
    mbrender -w 8 -r 1 --look silk -o silk.png
    mbrender -w 8 -r 1 -o plain.png
    warns 'colours.*add --look silk$' mbrender --to "$(mbimport silk.png)" -o a.gif
    is_silent mbrender --to "$(mbimport silk.png)" --look silk -o a.gif
    is_silent mbrender --to "$(mbimport plain.png)" -o a.gif
    { view_of -w 8; mbimport silk.png; } >views
    warns '--through leaves out the colours' mbrender --through views -o a.gif
}
