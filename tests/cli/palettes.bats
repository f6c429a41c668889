#!/usr/bin/env bats
# Palette files.

load helper

PALETTES=$ROOT/tests/fixtures/palettes

# rejects PATTERN TEXT: a palette of that text is refused.
rejects() {
    printf '%b' "$2" >palette
    refuses 1 "palette: $1" mbcolor -p palette /dev/null
}

# reads TEXT COLOR...: a palette of that text runs evenly through those colours.
reads() {
    printf '%b' "$1" >palette
    expect texts runs_through palette "${@:2}"
}

@test "each format is recognised by its content" {
    for file in list.txt placed.txt fractint.map gimp.gpl gimp.ggr paint.txt gmt.cpt \
        fractions.csv; do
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

@test "an index of Ultra Fractal goes round its ring of 400, either way" {
    reads 'a { gradient: index=0 color=255 index=500 color=65280 index=200 color=16711680
        index=-100 color=16777215 }\n' ff0000 00ff00 0000ff ffffff ff0000
}

@test "a Fractint map may have a level of 256, and prose after its 256 colours" {
    printf '%s\n' '256 128 0' '0 0 255' >over.map
    expect texts runs_through over.map ff8000 0000ff
    { seq 0 255 | sed 's/$/ 0 0/'; echo 'Made on a rainy day,'; echo '1 of 3'; } >prose.map
    expect texts runs_through prose.map 000000 ff0000
}

@test "Fractint's colors=, with shades and with the name of a map" {
    cp "$PALETTES/fractint.map" RGB.MAP
    printf '%s\n' 'a { type=mandel }' 'b { colors=z00<1>0z00_`00z }' 'c { colors=@rgb.map }' >all.par
    expect texts runs_through all.par ff0000 808000 00ff00 009296 0000ff
    expect texts runs_through all.par:c ff0000 00ff00 0000ff
    mkdir par map
    cp all.par par
    mv RGB.MAP map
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
    same <(raster rainbow.pam) <(raster wheel.pam)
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

@test "a GMT table has the colours that GMT gives it" {
    reads '0 170 0 0 50 255 0 0\n50 255 0 0 100 255 255 0\n' aa0000 ff0000 ffff00
    expect colors gmt_tables
    expect colors gmt_cycle
}

@test "what is not read of a GMT table is refused by name" {
    rejects 'line 1: .*CMYK' '# COLOR_MODEL = CMYK\n0 0 100 100 0 4 0 0 0 50\n'
    rejects 'line 1: .*CMYK' '0 0 100 100 0 4 0 0 0 50\n'
    rejects 'line 1: .*CMYK' '0 0/100/100/0 4 0/0/0/50\n'
    rejects 'line 1: .*is a pattern' '0 p16+r200 4 -\n'
    rejects 'line 2: .*skipped' '0 red 1 blue\n1 - 2 -\n'
    rejects 'line 1: .*ivory2' '0 ivory2 1 blue\n'
    rejects 'line 2: .*starts at 3.*ends at 1' '0 red 1 red\n3 blue 4 blue\n'
    rejects 'line 1: z must rise' '4 red 0 blue\n'
    rejects 'z must rise' '4 red 4 blue\n'
    rejects 'line 2: a row of a GMT' '0 red 1 blue\n1 0 0 255 2 0 0 255 7\n'
    rejects 'line 2: .*both' '0 red 1 blue\n2 red\n'
}

@test "levels may go from 0 to 1" {
    reads '1 0 0\n0 1 0\n' ff0000 00ff00
    reads '1 0 0 # red\n0 0 1 # blue\n' ff0000 0000ff
    reads '2.0e-01 4.0e-01 0\n1 0.8 0.6\n' 336600 ffcc99
    reads '0 0.2 0.4 0.6\n1 1 0.8 0\n' 336699 ffcc00
    reads '0.2 0.4 0.6 1\n1 0.8 0 1\n' 336699 ffcc00
    reads 'scalar,RGB_r,RGB_g,RGB_b\n0,0.2,0,0\n1,1,0.8,1\n' 330000 ffccff
    rejects '.*could be the position.*heading' '0,0.2,0,0\n1,1,0.8,1\n'
    rejects 'line 2: .*1.2 is too large' '0.5 0.5 0.5\n0.5 1.2 0.5\n'
    rejects 'line 1: .*0.5' '0.5 0.5 0.5\n255 0 0\n'
    rejects 'line 2: ' '0.2 0.4 0.6 0.5\n0.8 0.8 0 0.5\n'
}

@test "a list may hold names, a heading, and a column of full alpha" {
    reads 'red green blue\n' ff0000 008000 0000ff
    reads '0 navy\n50% #f00\n1 Gold\n' 000080 ff0000 ffd700
    reads 'red,green,blue\n255,0,0\n0,0,255\n' ff0000 0000ff
    reads '255 0 0 1\n0 0 255 1\n' ff0000 0000ff
    reads '255 0 0 255\n0 0 255 255\n' ff0000 0000ff
    reads '0 255 0 255\n1 0 0 255\n' ff00ff 0000ff
    rejects 'line 1: .*could be a title' 'Gold\n255 0 0\n0 0 255\n'
    rejects 'line 2: .*alpha' 'r g b a\n255 0 0 128\n0 0 255 255\n'
    reads 'R;G;B\n255;0;0\n0;0;255\n' ff0000 0000ff
    rejects 'line 2: .*each column' 'r g b\n255 0 0 0\n0 0 255 1\n'
    rejects 'line 2: .*each column' 'x,r,g,b\n0,1,0,\n1,0,1,\n'
    rejects "line 2: .*'NaN'" 'r,g,b\n0,NaN,0\n1,0,1\n'
}

@test "a map of any length may end in words, but not in a damaged row" {
    reads '255 0 0\n0 0 255\n\n  The end!\nMade in 1994\n' ff0000 0000ff
    rejects 'line 3: ' '255 0 0\n0 0 255\nThe middle\n0 255 0\n'
    rejects 'line 3: ' '255 0 0\n0 0 255\nO 255 0\n'
    rejects 'line 3: ' '255 0 0\n0 0 255\n0 255\n'
    rejects 'line 3: ' '255 0 0\n0 0 255\nff00f\n'
}

@test "numbers after R G B are not passed over as a remark" {
    reads '255 0 0 3 steps to blue\n0 255 0\n0 0 255 1994\n' ff0000 00ff00 0000ff
    reads '255 0 0 0\n0 255 0 1\n0 0 255 2\n' ff0000 00ff00 0000ff
    reads '0 255 0 0 ; red\n1 0 0 255 ; blue\n' ff0000 0000ff
    reads '255 0 0 ; red\n0 255 0 ; green\n#00f ; blue\n' ff0000 00ff00 0000ff
    rejects "line 2: stray '0'" '255 0 0 red\n0 255 0 0 0 255\n'
    rejects "line 2: stray '0.5'" '255 0 0 red\n0 255 0 0.5\n'
    rejects 'line 1: .*not a colour' '0 255 0 0 red\n1 0 0 255 blue\n'
    rejects 'line 1: ' '255 0 0 0 255 0\n0 255 0 0 0 255\n'
    rejects 'line 3: ' '0 255 0 0\n1 200 0 90\n2 100 0 2\n3 0 0 255\n'
}

@test "Aseprite's fourth column is alpha, and GIMP's is a name" {
    expect colors aseprite_alpha "$PALETTES/aseprite.gpl"
    reads 'GIMP Palette\n255 0 0 0\n0 0 255 1\n' ff0000 0000ff
    rejects 'line 3: .*fourth number' 'GIMP Palette\nChannels: RGBA\n255 0 0 Red\n'
    rejects 'line 2: .*CMYK' 'GIMP Palette\nChannels: CMYK\n0 0 0 0\n'
}

@test "a stray value is refused in the formats of keys and values" {
    rejects "line 2: stray '255,0,0,'" 'Colors: 0,0,255,\n255,0,0,\n'
    rejects 'line 3: .*twice' 'Colors: 0,0,255,\nSmooth: 1\nColors: 255,0,0,\n'
    rejects "line 4: stray '11680'" 'a {\ngradient:\nindex=0 color=167\n11680\n}\n'
    rejects 'line 2: index=5 has no color' 'a { gradient:\nindex=5 colour=9 index=7 color=0 }\n'
    rejects 'line 2: index=7 has no color' 'a { gradient:\nindex=5 color=9 index=7 }\n'
    rejects "line 1: .*'ye'" 'a { gradient: smooth=ye index=5 color=9 }\n'
    reads 'a { gradient: title=Plain red 2 index=0 color=255 }\n' ff0000 ff0000
    rejects 'line 1: ' 'palette = [1, 2, 3] 4\n'
    rejects 'line 2: ' 'palette = [1, 2, 3]\n4, 5, 6\n'
    rejects 'line 2: ' ';paint.net\nffff0000 7\n'
    rejects 'line 3: .*not 14' 'GIMP Gradient\n1\n0 0.5 1 0 0 0 1 1 1 1 1 0 0 0\n'
}

@test "a picture holds the colours of its palette files, and is drawn again without them" {
    for file in "$ROOT"/tests/fixtures/palettes/*; do
        cp "$file" palette
        mbrender -w 60 -m binary -p palette -P ./palette --depth 16 --inside-method period \
            --inside-palette palette -o first.png
        rm palette
        mbrender first.png -o again.png
        same first.png again.png
    done
}

@test "a palette of more colours than a list holds is stored as samples, and may come by a pipe" {
    seq 0 2999 | awk '{ print int($1 / 12), 0, 249 - int($1 / 12) }' >ramp
    mbcompute -w 60 --channels all | mbcolor -p <(cat ramp) --inside-method period | mbencode >a.png
    mbrender a.png -o b.png
    [ "$(pamarith -difference <(pngtopam a.png) <(pngtopam b.png) | pamsumm -max -brief)" -le 1 ]
}

@test "the colours of a list may have positions and fractions" {
    printf '0 #000\n0.25 #f80\n1 #fff\n' >placed
    mbrender -w 40 -p placed -f ppm -o file.ppm
    mbrender -w 40 -p 000@0,f80@0.25,1_1_1@1 -f ppm -o - | same - file.ppm
    mbrender -w 40 -p 000,f80,fff --interpolation linear -f ppm -o linear.ppm
    mbrender -w 40 -p linear,000,f80,fff -f ppm -o - | same - linear.ppm
    refuses 2 'every colour a position' mbcolor -p 000@0,f80,fff@1
    refuses 2 'below the one before' mbcolor -p 000@0.5,fff@0.2
    refuses 2 'three or four levels' mbcolor -p 0_0@0,fff@1
}

@test "a GIF holds a long palette once" {
    seq 0 255 | awk '{ print $1, 7, 9 }' >ramp
    mbrender -w 8 --to '-r 3' --seconds 1 -p ramp -o a.gif
    equal "$(mbimport a.gif | grep -n '# color' | cut -d : -f 1)" 1
}
