#!/usr/bin/env bats
# The looks.

load helper
load exact

looks() {
    mbcolor --look list | cut -d ' ' -f 1 | some
}

pixels() {
    pngtopam "$1"
}

@test "each look is the options that the list gives, and none of them is idle" {
    mbcompute -w 40 --channels all >field
    while read -ra line; do
        mbcolor --look "${line[0]}" field >named
        mbcolor "${line[@]:1}" field >spelt 2>said
        same <(raster named) <(raster spelt)
        is_empty "$(<said)"
        grep -qx ".It Cm ${line[0]}" "$ROOT/man/mbcolor.1"
    done < <(mbcolor --look list | some)
}

@test "the looks have contrast, and differ, at any depth" {
    expect layers looks_are_vivid_and_unlike -x -0.7435 -y 0.1315 -r 0.002
    known_view flake
    expect layers looks_are_vivid_and_unlike "${view[@]}" -h 90
}

@test "no look shows a band where the count changes" { expect layers looks_show_no_bands; }
@test "wild channels get a defined colour" { expect layers wild_channels; }
@test "atlas is even, and safe for the colour-blind" { expect layers atlas_is_safe_for_the_colour_blind; }

@test "options after a look override it, and those before get a warning" {
    mbcompute -w 40 --channels all >field
    read -ra silk < <(mbcolor --look list | grep '^silk ')
    mbcolor --look silk >plain <field
    mbcolor --look SILK -p Ember field >after
    mbcolor "${silk[@]:1}" -p Ember field >spelt
    same <(raster after) <(raster spelt)
    differ <(raster after) <(raster plain)
    warns '-p has no effect before --look' mbcolor -p Ember --look silk field
    mbcolor --look glass --look silk field >second
    same <(raster second) <(raster plain)
}

@test "an unknown look is refused with the nearest, and with all there are" {
    for program in mbcolor mbrender; do
        refuses 2 "no look 'slik'.*silk.*$(looks | paste -sd , | sed 's/,/, /g')" $program --look slik
    done
    files_are
}

@test "the channels that a look asks for are enough, and mbrender asks for them" {
    mbcompute -w 40 --channels mu >bare
    mbcompute -w 40 --channels all >full
    for look in $(looks); do
        refuses 1 'no distance.*mbcompute --channels mu,' mbcolor --look "$look" bare ||
            refuses 1 'no angle.*mbcompute --channels mu,' mbcolor --look "$look" bare
        said=$(mbcolor --look "$look" bare 2>&1) || true
        mbcolor --look "$look" full >wanted
        mbcompute -w 40 --channels "${said##* }" | mbcolor --look "$look" | same - wanted
        mbrender -w 40 --look "$look" -o got.png
        same <(pixels got.png) <(pamtopnm wanted)
    done
}

@test "parts coloured apart join without a seam" {
    for samples in 1 3; do
        view=(-w 300 -h 23 -s "$samples" -x -0.5 -y 0.55 -r 0.9 --jitter --channels all)
        mbcompute "${view[@]}" >field
        for k in 1 2 3; do mbcompute "${view[@]}" --part $k/3 >field$k; done
        for look in $(looks); do
            for k in 1 2 3; do mbcolor --look "$look" field$k >part$k; done
            mbjoin part? | same - <(mbcolor --look "$look" field)
        done
    done
    refuses 1 '--light would leave seams.*--relief 1' mbcolor --light 20 field1
}

@test "a picture remembers its look, at any size" {
    view=(-x -0.7435 -y 0.1315 -r 0.002 -i 2000 -s 3)
    for name in old.png old.jpg; do
        mbrender "${view[@]}" -w 96 -h 72 --look silk --hue 40 -o $name
        mbrender $name --scale 4 -o "big-$name.png"
    done
    mbrender "${view[@]}" -w 384 -h 288 --look silk --hue 40 -o direct.png
    same <(pixels big-old.png.png) <(pixels direct.png)
    same <(pixels big-old.jpg.png) <(pixels direct.png)
    expect layers is_larger old.png direct.png
    mbrender big-old.png.png --scale 0.25 -o again.png
    same <(pixels again.png) <(pixels old.png)
}

@test "another look replaces a picture's colours, and a bare view line has none" {
    mbrender -w 40 --look glass --hue 40 -o old.png
    mbrender old.png --look ink -o new.png
    mbrender -w 40 --look ink -o wanted.png
    same <(pixels new.png) <(pixels wanted.png)
    mbimport old.png | mbrender --views - -o new.png
    mbrender -w 40 -o wanted.png
    same <(pixels new.png) <(pixels wanted.png)
}

@test "a look's memory does not grow with the height" {
    needs_plain_build
    short=$(peak_memory mbrender -w 300 -h 1000 -x 1 -r 0.001 --look pearl -o a.png)
    tall=$(peak_memory mbrender -w 300 -h 20000 -x 1 -r 0.001 --look pearl -o a.png)
    ((tall < short + 3000)) || fail "$short kB, and $tall kB"
}
