#!/usr/bin/env bats
# mbdump -f exr.

load helper

@test "OpenEXR reads back the field's numbers" {
    expect exr holds_the_field '-w 40 -h 25 -i 200'
    expect exr holds_the_field '-w 4500 -h 2 -y 0.3 -i 50 -F burning-ship:3'
    expect exr holds_the_field '-w 3 -h 40 -x -0.7435 -y 0.1315 -r 0.002 -i 900'
}

@test "the channels mean what they do in Fraktaler 3" {
    expect exr has_their_meanings
    expect exr counts_come_from_either_channel
}

@test "counts past 32 bits are in N0 and N1" { expect exr long_counts_are_in_two_halves; }

@test "the header has the limit and the bias, and the view comes back" {
    line=$(view_of -w 8 -x -0.25 -F celtic)
    mbcompute --views - <<<"$line" | mbdump -f exr | cat >piped.exr
    exrheader piped.exr >header
    grep -x 'Iterations (type int): 1000' header
    grep -x 'IterationsBias (type int): 1024' header
    equal "$(mbimport piped.exr)" "$line"
    mbrender piped.exr -o - | same - <(mbrender --views - -o - <<<"$line")
    mbcompute -w 1 -h 1 -x 1 -i 4e9 | mbdump -o far.exr
    exrheader far.exr | grep -x 'Iterations (type string): "4000000000"'
    refuses 1 'cut short' mbimport <(head -c 100 piped.exr)
}

@test "Fraktaler 3's own attribute gives its location" {
    mbcompute -w 8 | grep -av '^# *view' | mbdump -o bare.exr
    exrstdattr -string Fraktaler3 "$(cat "$ROOT/tests/fixtures/locations/spiral.f3.toml")" \
        bare.exr theirs.exr
    equal "$(mbimport theirs.exr)" "$(mbimport "$ROOT/tests/fixtures/locations/spiral.f3.toml")"
}

# of_kalles_fraktaler OPTION...: writes theirs.exr, with a location whose height is 2.
of_kalles_fraktaler() {
    mbcompute -x 9 -i 1 --channels iter "$@" | grep -av '^# *view' | mbdump -o bare.exr
    exrstdattr -string KallesFraktaler2+ $'Re: -1\r\nIm: 0\r\nZoom: 2\r\nIterations: 50\r\n' \
        bare.exr theirs.exr
}

@test "another program's view has the shape of the display window, whatever part has pixels" {
    of_kalles_fraktaler -w 40 -h 10
    equal "$(mbimport theirs.exr)" '-w 40 -h 10 -x -1 -y 0 -r 8 -i 50'
    expect exr set_windows theirs.exr '20 5 59 14' '-10 0 149 19'
    exrheader theirs.exr | grep -F 'displayWindow (type box2i): (-10 0) - (149 19)'
    equal "$(mbimport theirs.exr)" '-w 160 -h 20 -x -1 -y 0 -r 16 -i 50'
    expect exr set_windows theirs.exr '0 0 39 9' '5 2 34 7'
    equal "$(mbimport theirs.exr)" '-w 30 -h 6 -x -1 -y 0 -r 10 -i 50'
    expect exr set_windows theirs.exr '0 0 39 9' '5 0 4 9'
    refuses 1 'not a sound EXR' mbimport theirs.exr
    expect exr set_windows theirs.exr '0 0 39 9' '-2147483648 0 2147483647 9'
    refuses 1 theirs.exr mbimport theirs.exr
}

@test "a preview of over 16 MiB is passed over" {
    of_kalles_fraktaler -w 40 -h 10
    expect exr add_preview theirs.exr 4400 1100
    exrheader theirs.exr | grep 'preview (type preview): 4400 by 1100'
    equal "$(mbimport <(cat theirs.exr))" '-w 40 -h 10 -x -1 -y 0 -r 8 -i 50'
    refuses 1 'cut short' mbimport <(head -c 18000000 theirs.exr)
}

@test "a second frame is refused, and a distance with no direction is warned of" {
    mbcompute -w 4 --channels mu,distance >field
    warns 'need the channel normal' mbdump -f exr field
    refuses 1 'several frames' mbdump --channels mu -o two.exr <(cat field field)
    refuses 1 'cut short' mbdump --channels mu -o short.exr <(head -c -5 field)
    files_are field
}
