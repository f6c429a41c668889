#!/usr/bin/env bats
# mbexport.

load helper

# comes_back OPTION...: through either format, the view is the same.
comes_back() {
    local line format
    line=$(view_of "$@")
    for format in kfr f3; do
        equal "$(mbexport -f $format <<<"$line" | mbimport 2>&1)" "$line"
    done
}

@test "export then import gives the same place, size and transform" {
    comes_back
    comes_back -w 701 -h 333 -x -1.25 -y 1e-40 -r 0.0035555555555555555556 -i 4e9 -s 3 -b 2.1 --jitter
    comes_back -x "-0.7$(seq -s '' 9000 | head -c 30000)1" -y 0.3 -r 1.7e-29000
    for axis in up down; do
        comes_back --axis $axis --rotate 33.3
        comes_back --axis $axis --rotate -170 --stretch 2.5,41.7
        comes_back --axis $axis --stretch 1e-5,-100 -F burning-ship
    done
}

@test "export then import gives the same formula" {
    for name in $(mbcompute -F list | cut -d ' ' -f 1 | some); do
        for power in 2 3 11; do comes_back -x 0.1 -y 0.2 -r 3 -F "$name:$power"; done
    done
    for power in $(seq 4 16); do comes_back -x 0.1 -y 0.2 -r 3 -F "buffalo:$power"; done
    comes_back -x 0 -r 3 -F mandelbrot,mandelbrot,burning-ship:3,celtic,celtic
}

@test "a .kfr has Kalles Fraktaler's numbers and line ends" {
    mbexport -w 200 -h 100 -x -1.5 -y 0.25 -r 0.001 -i 500 -F celtic:3 --rotate 30 --stretch 4,10 \
        -o a.kfr
    equal "$(grep -c $'\r$' a.kfr)" "$(wc -l <a.kfr)"
    for line in 'Re: -1.5' 'Im: 0.25' 'Zoom: 8000' 'Iterations: 500' 'FractalType: 3' 'Power: 3' \
        'UseHybridFormula: 0' 'RotateAngle: -30' 'StretchAngle: -40' 'StretchAmount: 2' \
        'ImagPointsUp: 1' 'Version: 2150400'; do
        grep -Fx "$line"$'\r' a.kfr
    done
    mbexport -x 0 -i 99 -F mandelbrot,mandelbrot,burning-ship -f kfr |
        grep -F 'Formula: 0/2|0,0,0,0,2,1,0;0,0,0,0,0,0,0;0/1|1,1,0,0,2,1,0;0,0,0,0,0,0,0;0'
}

@test "a hybrid of more stanzas than Kalles Fraktaler's editor holds is warned of" {
    four=mandelbrot,mandelbrot,celtic,tricorn,buffalo,buffalo
    is_silent mbexport -x 0 -i 99 -F $four -f kfr
    warns '5 stanzas.* only 4' mbexport -x 0 -i 99 -F $four,celtic -f kfr
    is_silent mbexport -x 0 -i 99 -F $four,celtic -f f3
}

@test "an .f3.toml is TOML, with the types that Fraktaler 3 asks for" {
    mbexport -w 200 -h 100 -x -1.5 -y 0.25 -r 0.001 -i 5000 -F burning-ship,celtic:5 --rotate 30 \
        --stretch 4,10 -o a.f3.toml
    python3 - <<'END'
import tomllib
got = tomllib.load(open("a.f3.toml", "rb"))
assert got["location"] == {"real": "-1.5", "imag": "0.25", "zoom": "8000"}
assert [repr(value) for value in got["transform"].values()] == ["True", "-30.0", "10.0", "200.0"]
assert [repr(value) for value in got["bailout"].values()] == ["5000"] * 4 + ["256.0"]
assert got["formula"] == [dict(abs_x=True, abs_y=True, neg_x=False, neg_y=False, power=2),
                          dict(opcodes="store sqr sqr mul absx add")]
END
}

@test "an automatic limit becomes the one that mbcompute chooses" {
    line='-w 32 -h 24 -x -0.743643887037 -y 0.131825904205 -r 1e-9'
    chosen=$(mbcompute --print-views --views - <<<"$line")
    [[ $chosen != *' -i 1000' ]]
    equal "$(mbexport -f f3 <<<"$line" | mbimport)" "$chosen"
}

@test "the view comes from a file, a pipe or the options" {
    printf '%s\n' '# a remark' '-w 8 -h 6 -x 1 -y 2 -r 3 -i 40' >line
    equal "$(mbexport -f kfr line -x 5 | mbimport)" '-w 8 -h 6 -x 5 -y 2 -r 3 -i 40'
    equal "$(mbexport -f kfr --scale 2 <line | mbimport)" '-w 16 -h 12 -x 1 -y 2 -r 3 -i 40'
    equal "$(mbexport -f kfr -x 5 -i 1000 <line | mbimport)" "$(view_of -x 5)"
    equal "$(mbexport -f kfr -F tricorn -i 1000 </dev/null | mbimport)" "$(view_of -F tricorn)"
}

@test "what a format cannot say is refused by name, and the old file stays" {
    echo old | tee a.kfr >a.toml
    for name in a.kfr a.toml; do
        refuses 1 '-J: .*Julia' mbexport -o $name <<<'-J -0.8,0.156'
        refuses 1 --exp-map mbexport -o $name <<<'--exp-map 2'
        refuses 1 'several views' mbexport -o $name <(mbseq -n 2)
        refuses 1 'line 2: ' mbexport -o $name <<<$'-x 1\n-x one'
        refuses 1 'no view line' mbexport -o $name -w 8 < <(:)
        equal "$(cat $name)" old
    done
    refuses 2 'give -f' mbexport -x 1 -o a.txt
    warns 'Fraktaler 3.*\.kfr' mbexport -x 1 -i 99 -f f3 -o a.kfr
    warns png mbexport -x 1 -i 99 -f f3 -o a.png
}
