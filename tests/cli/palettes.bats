#!/usr/bin/env bats
# Palette files.

load helper

PALETTES=$ROOT/tests/fixtures/palettes

# rejects PATTERN TEXT: a palette of that text is refused.
rejects() {
    printf '%b' "$2" >palette
    refuses 1 "palette: $1" mbcolor -p palette /dev/null
}

@test "each format is recognised by its content" {
    for file in list.txt placed.txt fractint.map gimp.gpl gimp.ggr paint.txt; do
        cp "$PALETTES/$file" nameless
        expect texts runs_through nameless ff0000 00ff00 0000ff
    done
}

@test "a line pasted from a palette site" {
    echo '["#ff0000", "#00ff00","0000ff"]' >pasted
    expect texts runs_through pasted ff0000 00ff00 0000ff
}

@test "a spreadsheet may put semicolons between the levels" {
    printf '%s\n' '255;0;0' '0;255;0 ;1 remark' '0;0;255' >cells
    expect texts runs_through cells ff0000 00ff00 0000ff
    rejects 'line 2: .*comma' '0;255;0;0\n0,5;0;255;0\n1;0;0;255\n'
}

@test "rings close, blue comes first where it should, and an entry can be picked" {
    expect texts runs_through "$PALETTES/ring.kfp" ff0000 0000ff ff0000
    expect texts runs_through "$PALETTES/../locations/spiral.kfr" 0000ff ff8000 0000ff
    expect texts runs_through "$PALETTES/rings.ugr" ff0000 0000ff ff0000
    expect texts runs_through "$PALETTES/rings.ugr:second ring" 00ff00 000000 00ff00
    refuses 1 "no entry 'Third'" mbcolor -p "$PALETTES/rings.ugr:Third" /dev/null
}

@test "a Fractint map may have a level of 256, and prose after its 256 colours" {
    printf '%s\n' '256 128 0' '0 0 255' >over.map
    expect texts runs_through over.map ff8000 0000ff
    { seq 0 255 | sed 's/$/ 0 0/' && echo 'Made on a rainy day,' && echo '1 of 3'; } >prose.map
    expect texts runs_through prose.map 000000 ff0000
}

@test "Fractint's colors=, with shades and with the name of a map" {
    cp "$PALETTES/fractint.map" RGB.MAP
    printf '%s\n' 'a { type=mandel }' 'b { colors=z00<1>0z00_`00z }' 'c { colors=@rgb.map }' >all.par
    expect texts runs_through all.par ff0000 808000 00ff00 009296 0000ff
    expect texts runs_through all.par:c ff0000 00ff00 0000ff
    mkdir par map && cp all.par par && mv RGB.MAP map
    expect texts runs_through par/all.par:c ff0000 00ff00 0000ff
    refuses 1 'no colors=' mbcolor -p all.par:a /dev/null
    rejects '.*colour on each side' 'a { colors=000<3> }'
    rejects '.*map absent is not' 'a { colors=@absent }'
}

@test "rust-fractal's palette is a ring" {
    expect texts runs_through "$PALETTES/ring.toml" 000000 0080ff 000000
    rejects '.*triples' 'palette = [1, 2, 3, 4]'
}

@test "every blend and colour space of a GIMP gradient" {
    expect texts gimp_blends
}

@test "a palette reads the same however it was saved" {
    mbcompute -w 16 >field
    for file in "$PALETTES"/*; do
        expect texts reads_alike "$file" "mbcolor -p 'saved as' field"
    done
}

@test "what is wrong or ambiguous is refused with its line" {
    rejects 'line 2: .*comma' '0 #f00\n0,5 #0f0\n1 #00f\n'
    rejects 'line 2: .*257' '0 0 0\n257 0 0\n'
    rejects 'line 3: .*not a colour' '#f00\n\n#ff00f\n'
    rejects 'line 2: .*less than' '0.5 #f00\n0.25 #0f0\n'
    rejects 'line 2: .*every colour' '0.5 #f00\n#0f0\n'
    rejects '.*could be the position' '0 0 0 0\n1 9 9 1\n'
    rejects '.*not from 0 to 1' '1 0 0\n0 1 0\n'
    rejects 'line 1: .*not a colour' '255 0 0 0 255 0\n'
    rejects '.*no colours' '# nothing\n'
    rejects '.*cut short' 'GIMP Gradient\n2\n0 0.5 1 0 0 0 1 1 1 1 1 0 0\n'
    rejects '.*triples' 'Colors: 1,2,3,4,\n'
    rejects 'not a text file' 'a\0\0b\n'
}

@test "colours have their CSS names" {
    expect colors css_names
    expect texts runs_through teal,RebeccaPurple,gold 008080 663399 ffd700
    refuses 2 'did you mean turquoise' mbcolor --inside turqoise /dev/null
}

@test "the palettes of other programs have their published colours, or stand for ours" {
    expect colors published_palettes
    expect texts runs_through grayscale 000000 ffffff
    expect texts runs_through Greyscale 000000 ffffff
    mbcompute -w 16 >field
    mbcolor -p rainbow field >rainbow.pam
    mbcolor -p Wheel field >wheel.pam
    cmp <(raster rainbow.pam) <(raster wheel.pam)
    refuses 2 'did you mean rainbow' mbcolor -p rainbo field
}

@test "a name means what it meant in release 1.1.0" {
    echo '#ff0000 #0000ff' | tee magma rainbow >Mono
    expect texts runs_through magma ff0000 0000ff
    expect texts runs_through rainbow ff0000 0000ff
    expect texts runs_through Mono 000000 ffffff
    expect texts runs_through plasma 0c0840 2810b0 1858ff 10c0ff 9040ff ff3090 ffb050 fff8e0
    mkdir grayscale
    expect texts runs_through grayscale 000000 ffffff
    echo 'no palette' >Turbo
    on_terminal 'mbcolor --list' | grep 'Turbo.*smooth rainbow'
}
