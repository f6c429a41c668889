#!/usr/bin/env bats
# mbcolor's methods and options.

load helper

@test "cosine, linear and no interpolation, at 8 and 16 bits" { expect colors interpolation; }
@test "blending in linear light and in Oklab" { expect colors blending; }
@test "--cycle and --offset run a palette back and forth" { expect colors cycles_back_and_forth; }
@test "a film has the same fit backwards" { expect colors film_fit_has_no_direction; }
@test "--step" { expect colors steps; }
@test "escape" { expect colors escape; }
@test "binary, with a second palette that contrasts" { expect colors binary; }
@test "mask" { expect colors mask; }
@test "gray" { expect colors gray; }
@test "hue" { expect colors hue; }
@test "--hue turns a palette" { expect colors hue_turns_a_palette; }
@test "histogram" { expect colors histogram; }
@test "the highest rank has the last colour" { expect colors histogram_stays_in_one_pass; }
@test "distance" { expect colors distance; }
@test "--light" { expect colors light; }
@test "samples are averaged in linear light" { expect colors samples_average_in_linear_light; }
@test "means are rounded to the nearest level" { expect colors means_round_to_the_nearest_level; }
@test "wild values get a defined colour" { expect colors wild_values; }
@test "the even and the cyclic palettes are so" { expect colors palettes_keep_their_word; }
@test "colours and limits do not flicker in a zoom" { expect colors zoom_is_steady; }

@test "the default colours are neither flat nor noise" {
    expect colors default_is_neither_flat_nor_noise
    expect colors default_is_neither_flat_nor_noise -x -0.7435 -y -0.1315 -r 0.002
    expect colors default_is_neither_flat_nor_noise -x 0 -y 1 -r 1e-200
}

@test "--inside takes hexadecimal, numbers and names" {
    mbcompute -w 1 -h 1 -x 0 >field
    for color in ff8800 '#f80' 255,136,0; do
        equal "$(mbcolor --inside $color field | tail -c 3 | od -An -tu1 | xargs)" '255 136 0'
    done
    equal "$(mbcolor --inside transparent field | tail -c 1 | od -An -tu1 | xargs)" 0
    refuses 2 --inside mbcolor --inside ff88f field
}

@test "palette names ignore case, and Hippi is the default" {
    mbcompute -w 30 >field
    mbcolor field >default
    mbcolor -p hIPPI field >named
    same <(raster default) <(raster named)
    refuses 2 "no palette 'Hipi'" mbcolor -p Hipi field
    refuses 2 'no method' mbcolor -m smoth field
}

@test "--list shows swatches on a terminal only" {
    mbcolor --list >names
    grep -qx Hippi names
    on_terminal 'mbcolor --list' | grep $'Hippi.*\e\\[48;2;'
}

@test "a missing channel comes with the option that adds it" {
    mbcompute -w 8 --channels mu >field
    refuses 1 'mbcompute --channels mu,distance' mbcolor -m distance field
    refuses 1 'mbcompute --channels mu,angle' mbcolor -m binary field
}

@test "pamcut on a field and pamflip on a picture" {
    mbcompute -w 90 -y 0.3 -s 2 >field
    pamcut -left 20 -top 10 -width 60 -height 40 field | mbcolor >cut-first
    mbcolor field | pamcut -left 10 -top 5 -width 30 -height 20 >cut-after
    same <(raster cut-first) <(raster cut-after)
    mbcolor field | pamflip -tb | mbencode | pngtopam | pamflip -tb |
        same - <(mbcolor field | pamtopnm)
}

@test "a field too large for memory is spooled, and the spool goes away" {
    mbcompute -w 1600 -i 60 >field
    mkdir spool
    TMPDIR=spool mbcolor -m gray field >spooled
    mbcompute -w 1600 -i 60 --channels mu | mbcolor -m gray | same - spooled
    files_are field spool spooled
    TMPDIR=absent refuses 1 absent mbcolor -m gray field
}
