#!/usr/bin/env bats
# mbimport.

load helper

PLACES=$ROOT/tests/fixtures/locations
CENTRE='-x -0.743643887037158704752191506114774 -y 0.131825904205311970493132056385139'

# rejects PATTERN FILE SED_SCRIPT: the fixture, changed so, is refused.
rejects() {
    sed "$3" "$PLACES/$2" >changed
    refuses 1 "changed: $1" mbimport changed
}

@test "Kalles Fraktaler: the height is 4/Zoom, with no digit lost" {
    equal "$(mbimport -w 640 -h 320 "$PLACES/spiral.kfr")" \
        "-w 640 -h 320 $CENTRE -r 3.2e-12 -i 12000 --rotate 30"
    sed 's/^RotateAngle.*/Rotate: 3.141593/' "$PLACES/spiral.kfr" | mbimport |
        grep -- '^-w 1024 -h 768 .* --rotate -180$'
}

@test "Fraktaler 3 and rust-fractal, with their defaults" {
    equal "$(mbimport "$PLACES/spiral.f3.toml")" "-w 800 -h 400 $CENTRE -r 3.2e-12 -i 12000"
    equal "$(mbimport -w 10 -h 10 <<<'location = { real = "1", zoom = "8" }')" \
        '-w 10 -h 10 -x 1 -y 0 -r 0.5 -i 1024'
    equal "$(mbimport -w 20 -h 10 "$PLACES/flat.toml")" \
        '-w 20 -h 10 -x -0.75 -y 1e-40 -r 2e-100 -i 1000 --rotate 45'
}

@test "Fractint: the entries that we draw come out, and the others are named" {
    exits_with 1 mbimport "$PLACES/several.par" -o views 2>said
    diff <(head -n 3 views) - <<END
-w 1024 -h 512 -x -0.1999999999999999999999995 -y -0.1 -r 1.6 -i 500 # Plain name
-w 1024 -h 768 -x 0.25 -y -0.01 -r 0.33333333333333333333 -i 150 --rotate -30 -J -0.8,0.156 # Turned
-w 1024 -h 768 -x -1.5 -y 2 -r 4 -i 150 --rotate 90 # Third
END
    equal "$(wc -l <said)" 1
    grep 'line 8: Ship: type formula' said
    tail -n 1 views | grep -- '--stretch .* # Askew'
}

@test "--entry" {
    mbimport --entry 'plain NAME' "$PLACES/several.par" | grep -x -- '-w .* # Plain name'
    refuses 1 "no entry 'Absent'" mbimport --entry Absent "$PLACES/several.par"
    refuses 1 'no named entries' mbimport --entry Third "$PLACES/dust.xpf"
}

@test "XaoS" {
    equal "$(mbimport "$PLACES/dust.xpf")" \
        '-w 1024 -h 512 -x 0.125 -y -0.25 -r 0.5 -i 300 --rotate -10 -J -0.8,0.156'
    mbimport -w 100 -h 10 "$PLACES/dust.xpf" | grep -- '-r 2.5 '
}

@test "what we do not draw is refused by name" {
    rejects 'line 6: Power 17: .*2 to 16' spiral.kfr 's/Power: 2/Power: 17/'
    rejects 'line 7: FractalType 41' spiral.kfr 's/Type: 0/Type: 41/'
    rejects '.*SeedR 0.1' spiral.kfr '1a SeedR: 0.1'
    rejects '.*opcodes rot.10' spiral.f3.toml 's/power = 2/opcodes = "rot{10} absx sqr add"/'
    rejects '.*power 17' spiral.f3.toml 's/power = 2/power = 17/'
    rejects ".*formula 'octo" dust.xpf 's/mandel/octo/'
    rejects '.*plane 1' dust.xpf '2a (plane 1)'
}

@test "what is damaged or ambiguous is refused with its line" {
    rejects 'line 2: Im: .*comma' spiral.kfr 's/0\.13/0,13/'
    rejects 'line 2: .*broken across lines' spiral.kfr 's/8870/88\n70/'
    rejects 'line 2: Re comes twice' spiral.kfr 1p
    rejects 'line 1: Im: .*real and imag' flat.toml s/imag/Im/
    rejects 'it has no Zoom' spiral.kfr /Zoom/d
    rejects '.*above zero' spiral.kfr 's/2.5E012/0/'
    rejects '.*no closing quote' spiral.f3.toml 3q
    rejects '.*cut short' dust.xpf 8q
    rejects 'line 2: Plain name: cut short' several.par 4q
    refuses 1 'no location.*empty' mbimport /dev/null
}

@test "a bad file among good ones leaves -o alone, and the others still print" {
    echo old >out
    refuses 1 'absent: No such file' mbimport "$PLACES/dust.xpf" absent -o out
    equal "$(cat out)" old
    exits_with 1 mbimport absent "$PLACES/dust.xpf" >out
    equal "$(wc -l <out)" 1
}

@test "our own files give their view, however long, and their colours" {
    line=$(view_of -w 12 -x "-0.7$(seq -s '' 20000 | head -c 70000)1" -y 0.3 -r 0.5 -s 2)
    mbcompute --views - <<<"$line" >field
    equal "$(mbimport field)" "$line"
    mbcolor -p Ember --light 45 field >picture
    for format in png jpeg gif apng; do
        equal "$(mbencode -f $format picture | mbimport)" "$line # color -p Ember --light 45"
    done
}

@test "our own exponential map keeps its span" {
    line='-w 40 -h 9 -x -0.75 -y 0.1 -r 0.5 -i 20 --exp-map 2'
    equal "$(mbcompute --views - <<<"$line" | mbimport)" "$line"
}

@test "animations give every frame's view" {
    mbseq -n 3 -w 8 -i 9 --to '-r 1' >views
    for format in gif apng; do
        mbrender --views views -f $format -o - | mbimport | cut -d '#' -f 1 | diff -b - views
    done
    mbcompute --views views | mbimport | diff - views
}

@test "a saved picture is drawn again, larger" {
    mbrender -w 20 -x -1 -r 1 -i 99 -o old.png
    mbimport old.png | mbcompute --views - --scale 4 | same - <(mbcompute -w 80 -x -1 -r 1 -i 99)
}

@test "a PNG that another program rewrote, and one with no view" {
    echo 'Comment view -w 4 -h 3 -x 1 -y 2 -r 3 -i 4' >text
    equal "$(pgmmake 0 4 3 | pnmtopng -ztxt text | mbimport)" "$(cut -c 14- text)"
    refuses 1 'no view is stored' mbimport <(pgmmake 0 4 3 | pnmtopng)
    refuses 1 damaged mbimport <(mbrender -w 4 -o - | sed 's/-r 3/-r 4/')
}

@test "a location, a view file and a batch read the same however they were saved" {
    for file in "$PLACES"/*; do
        expect texts reads_alike "$file" "mbimport 'saved as'"
    done
    printf '%s\n' '# a remark' '-w 8  -x -0.5 --rotate 5 -i auto' '-w 8 -J -0.8+0.1i' >views
    expect texts reads_alike views "mbcompute --views 'saved as'"
    printf '%s\n' '-w 8  -x -0.5 -m gray --format ppm # a remark' >views
    expect texts reads_alike views "mbrender --batch 'saved as' -o -"
}

@test "limits hold" {
    [ -n "${SANITIZED:-}" ] || ulimit -v 200000
    refuses 1 '16 MiB' mbimport <(yes 'Re: 1')
    refuses 1 'not a text file' mbimport /dev/zero
    rejects '.*limit' spiral.kfr 's/2.5E012/1e100001/'
    refuses 1 limit mbimport <(printf 'P7\nWIDTH 9000000\nHEIGHT 9\nDEPTH 999\nMAXVAL 9\nENDHDR\n')
}
