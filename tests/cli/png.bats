#!/usr/bin/env bats
# PNG and PPM, which every build writes.

load helper

@test "PNG keeps gray, colour, alpha and 16 bits, in one band and in many" {
    expect images png_keeps_every_form
}

@test "the pipeline's PNG is sound, sRGB, carries its view and holds the same pixels" {
    mbcompute -w 700 -i 1000 | mbcolor -p Hippi | tee picture | mbencode >out.png
    pngcheck -vt out.png >report
    grep -q sRGB report
    grep -q 'view -w 700 -h 525 -x -0.75 -y 0 -r 3.5 -i 1000' report
    grep -q 'color -p Hippi' report
    pngtopam out.png | same - <(pamtopnm picture)
    mbencode -f ppm picture | same - <(pamtopnm picture)
}

@test "PBM, PGM and PPM are read, plain or raw, with any maxval" {
    pbmmake -gray 13 5 >bits
    pgmramp -lr -maxval 15 16 3 >gray
    ppmpat -madras -randomseed 1 40 9 >color
    for file in bits gray color; do
        pamdepth 255 $file 2>/dev/null | ppmtoppm >wanted
        mbencode $file | pngtopam | ppmtoppm | same - wanted
        pamtopnm -plain $file | mbencode -f ppm | same - wanted
    done
}

@test "a higher level makes a smaller file" {
    mbcompute -w 600 | mbcolor >picture
    [ "$(mbencode -l 9 picture | wc -c)" -lt "$(mbencode picture | wc -c)" ]
    [ "$(mbencode picture | wc -c)" -lt $(($(mbencode -l 0 picture | wc -c) / 3)) ]
}

@test "a small picture gives the same bytes on every run" {
    slow_when_sanitized
    ppmmake red 3 2 >picture
    equal "$(for _ in $(seq 200); do mbencode picture | cksum; done | sort -u | wc -l)" 1
}

@test "APNG loops, with every frame" {
    expect images animation apng
}

@test "APNG keeps any pace" {
    expect images apng_keeps_its_pace
}

@test "PPM flattens alpha on white" {
    expect images alpha_is_flattened_on_white
}

@test "a field is told that mbcolor is missing" {
    mbcompute -w 8 >field
    refuses 1 'mbcolor is missing' mbencode field
}
