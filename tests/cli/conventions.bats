#!/usr/bin/env bats
# What every program does alike.

load helper

@test "--help, -h and --version" {
    for program in "$BUILD"/bin/*; do
        name=${program##*/}
        $name --help >help
        grep -q "^usage: $name " help
        $name -h | same - help
        $name -version | grep -Ex "$name \(mbtools\) [0-9.]+"
        refuses 2 --absent "$name" --absent
        is_empty "$(awk 'length > 80' help)"
    done
}

@test "binary data is never written to a terminal" {
    mbcompute -w 4 >field
    mbcolor field >picture
    for command in 'mbcompute -w 4' 'mbcolor field' 'mbdump -f npy field' \
        'mbencode picture -o /dev/tty'; do
        on_terminal "$command" >shown || true
        grep -q "^mb.*terminal" shown
        equal "$(wc -l <shown)" 1
    done
}

@test "progress is forced by --progress, and silent off a terminal" {
    mbcompute -w 100 --progress 2>said >/dev/null
    grep -q '100%' said
    mbcompute -w 100 2>said >/dev/null
    [ ! -s said ]
}

@test "slow work shows progress on a terminal, unless --quiet" {
    on_terminal "mbcompute -w 2000 -i 50 | $SLOW_READER" | grep '%'
    is_empty "$(on_terminal "mbcompute -w 2000 -i 50 --quiet | $SLOW_READER")"
}

@test "a picture ten times as tall takes no more memory" {
    needs_plain_build
    short=$(peak_memory mbrender -w 2000 -h 2000 -r 3 -i 50 -s 2 -o /dev/null)
    tall=$(peak_memory mbrender -w 2000 -h 20000 -r 0.3 -i 50 -s 2 -o /dev/null)
    [ "$tall" -lt $((short + 2048 + short / 8)) ] || fail "$short KB grew to $tall KB"
}

@test "ten times the frames take no more memory" {
    needs_plain_build
    mbseq -n 200 -w 32 -i 50 --to '-r 1' >few
    mbseq -n 2000 -w 32 -i 50 --to '-r 1' >many
    few=$(peak_memory mbrender --views few -f gif -o /dev/null)
    many=$(peak_memory mbrender --views many -f gif -o /dev/null)
    [ "$many" -lt $((few + 2048)) ] || fail "$few KB grew to $many KB"
}

@test "bash completes options, palettes, methods and other choices" {
    # shellcheck source=man/completion.bash
    source "$ROOT/man/completion.bash"
    completes() {
        _mbtools "$1" "$3" "$2"
        equal "[${COMPREPLY[*]}]" "[$4]"
    }
    completes mbrender x --pal '--palette --palette2'
    completes mbcolor -p be Beacon
    completes mbrender --method h 'hue histogram'
    completes mbencode -f '' 'png ppm jpeg gif apng mp4 webm'
    completes mbcompute -mode s seq
    completes mbrender --look ne neon
    completes mbrender --size 1 '1080p 1440p'
    completes mbfind -F mandelbrot,bur mandelbrot,burning-ship
    completes mbexport -f '' 'kfr f3'
    completes mbzoom x --pa --pace
    channels=$(mbcompute -w 1 --channels all | grep -a ^TUPLTYPE | grep -Po '\w+(?=:)' | xargs)
    completes mbcompute --channels '' "$channels all"
    completes mbcolor -o '' ''
    for program in "$BUILD"/bin/*; do complete -p "${program##*/}"; done
}

@test "an include that points the wrong way is caught" {
    mkdir -p cmd/one common/base common/view
    echo '#include "common/base/die.h"' | tee common/view/a.c >cmd/one/a.c
    "$ROOT/tests/includes.sh"
    for wrong in 'common/base common/view/view.h' 'common/view cmd/one/a.h' 'cmd/one cmd/two/a.h' \
        'cmd/one cmd/one/../two/a.h'; do
        echo "#include \"${wrong#* }\"" >"${wrong% *}/b.c"
        exits_with 1 "$ROOT/tests/includes.sh"
        rm "${wrong% *}/b.c"
    done
}

@test "make deps names the packages of other systems" {
    mkdir bin
    for pair in 'brew,brew install' 'pkg,pkg install gmake' 'apk,apk add' 'dnf,dnf install' \
        'pacman,pacman -S'; do
        ln -s /bin/false "bin/${pair%,*}"
        PATH=$PWD/bin "$ROOT/.make/install-packages.sh" gcc | grep "^    ${pair#*,} .*netpbm"
        rm bin/*
    done
}
