#!/usr/bin/env bats
# mbdump, and the example stages that replace mbcolor.

load helper

@test "text, NumPy, PFM and --info hold the field's numbers" {
    expect fields dumps_hold_the_numbers
}

@test "Netpbm reads the PFM" {
    mbcompute -w 12 | mbdump -o a.pfm --channels mu,iter,angle
    pfmtopam a.pfm | pamfile -allimages | grep '12 by 9 by 3'
}

@test "--channels chooses and orders" {
    # The orbit of 1 is 1, 2, 5, 26, 677.
    equal "$(mbcompute -w 1 -h 1 -x 1 | mbdump --channels angle,iter)" '0 0 0 5'
    mbcompute -w 4 >field
    refuses 1 'no distance channel' mbdump --channels distance field
    refuses 2 'one channel or three' mbdump -f pfm --channels mu,iter field
}

# The stage makes a picture of each frame, with a black set and many colours outside it.
stage_works() {
    printf -- '-w 64 -i 100\n-w 32 -i 1e5 -x -0.2\n' >views
    mbrender --views views --color-with "$1" -o 'frame%d.ppm'
    pamfile frame1.ppm | grep '64 by 48'
    pamfile frame2.ppm | grep '32 by 24'
    equal "$(pamcut 16 12 1 1 frame2.ppm | tail -c 3 | od -An -tu1 | xargs)" '0 0 0'
    [ "$(ppmhist -noheader frame1.ppm | wc -l)" -gt 30 ]
}

@test "the example stage in C" {
    cc -O2 -o stage "$ROOT/man/examples/tiles.c" -lnetpbm -lm
    stage_works ./stage
}

@test "the example stage in Python" {
    stage_works "python3 '$ROOT/man/examples/sobel.py'"
}

@test "the example stage in awk" {
    stage_works "mbdump --channels mu,angle | awk -f '$ROOT/man/examples/rays.awk'"
}

@test "a long row comes out whole, and is held only once" {
    mbcompute -w 20001 -h 2 -y 0.3 --channels mu >field
    raster field | od -An -v -tf4 -w4 | paste - <(mbdump field) |
        awk '$2 != (NR - 1) % 20001 || $3 != int((NR - 1) / 20001) { wrong = 1 }
             $1 "" != $4 "" && !($1 - $4 < 1e-3 && $4 - $1 < 1e-3) { wrong = 1 }
             END { exit wrong || NR != 40002 }'
    mbdump -f npy field | tail -c 160008 | same - <(raster field)
    mbdump -f pfm field | tail -c 80004 | same - <(raster field | head -c 80004)
    needs_plain_build
    mbcompute -w 1e6 -h 1 -s 2 -i 1 >field
    [ "$(peak_memory mbdump -f npy field)" -lt $((2 * 24000)) ]
}
