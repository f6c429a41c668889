#!/usr/bin/env bats
# mbseq.

load helper

# values OPTION: that option's value in each view line.
values() {
    sed "s/.*$1 \([^ ]*\).*/\1/" | xargs
}

@test "the span changes geometrically, at any depth" {
    equal "$(mbseq -n 4 -r 8 --to '-r 1' | values ' -r')" '8 4 2 1'
    equal "$(mbseq -n 3 -r 1 --to '-r 1e-2000' | values ' -r')" '1 1e-1000 1e-2000'
}

@test "the limit, the constant and the rotation change evenly" {
    mbseq -n 3 -i 10 -J 0,1 --rotate 10 --to '-i 30 -J 1,-1 --rotate 90' >views
    equal "$(values -i <views)" '10 20 30'
    equal "$(values -J <views)" '0,1 0.5,0 1,-1'
    equal "$(values --rotate <views)" '10 50 90'
}

@test "the target stays put on the screen" {
    # Its offset from the centre, in spans, is that of the first frame; the last is centred.
    mbseq -n 30 -x -1 -y 0 -r 4 --to '-x 0 -y 1 -r 1e-9' |
        awk 'NR < 15 { if ((-$6 / $10 - 0.25)^2 + ((1 - $8) / $10 - 0.25)^2 > 1e-8) exit 1 }
             END { exit NR != 30 }'
}

@test "the ends are exact" {
    target="-x -0.$(seq -s '' 90) -y 0.$(seq -s '' 80) -r 1e-150 -i 5000"
    mbseq -n 5 -w 64 -i 1000 --to "$target" >views
    equal "$(head -n 1 views)" "$(view_of -w 64)"
    equal "$(tail -n 1 views)" "$(mbcompute --print-views --views - <<<"-w 64 $target")"
}

@test "wrong usage" {
    refuses 2 -n mbseq -n 0
    refuses 2 '--to: -r' mbseq --to '-r fast'
    refuses 2 'one view line' mbseq --to "$(mbfind -n 2)"
    refuses 2 Julia mbseq --to '-J 0,1'
}
