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
        awk 'NR < 15 && (-$6 / $10 - 0.25)^2 + ((1 - $8) / $10 - 0.25)^2 > 1e-8 { wrong = 1 }
             END { exit wrong || NR != 30 }'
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

@test "the stretch changes evenly, and the other view options are carried" {
    equal "$(mbseq -n 3 --stretch 2,30 --to '--stretch 8,30' | values --stretch)" '2,30 4,30 8,30'
    equal "$(mbseq -n 3 --to '--stretch 9,-80' | tail -n 2 | values --stretch)" '3,-80 9,-80'
    mbseq -n 3 -F celtic:3 --to '-r 1 --axis down --jitter' >views
    equal "$(grep -c -e '-F celtic:3 --axis down --jitter$' views)" 3
    refuses 2 'no way from mandelbrot to celtic' mbseq -F mandelbrot --to '-F celtic'
    equal "$(mbseq -i 1000 --to '-F burning-ship:3 -r 1' | sed 1!d)" "$(view_of -F burning-ship:3)"
    refuses 2 '--axis' mbseq --axis up --to '--axis down'
}

@test "--pace gives frames for each octave, or for what seems as long" {
    equal "$(mbseq --pace 2 -r 16 --to '-r 1' | sed -n '1p;3p;$p;$=' | values ' -r')" '16 8 1 9'
    equal "$(mbseq --pace 10 --to '--rotate 90' | wc -l)" 31
    equal "$(mbseq --pace 10 -r 1 -x 0 --to '-x 1' | wc -l)" 41
}

@test "--ease starts and stops at rest, and has no jolt" {
    # The rotation is even without it. Its top speed is then 1.5 times the mean.
    mbseq -n 301 --ease --rotate 1 --to '--rotate 301' | awk '
        NR > 1 { before = speed; speed = $NF - last; top = speed > top ? speed : top }
        NR == 2 && speed > 0.001 || speed < 0 || (speed - before)^2 > 0.03^2 { wrong = 1 }
        { last = $NF }
        END { exit wrong || speed > 0.001 || last != 301 || (top - 1.5)^2 > 1e-6 }'
}

@test "--through has each view as a frame, and shares the frames out by octaves" {
    printf -- '-w 40 -r 16\n# a comment\n-r 8 -w 99\n-r 1\n' >stops
    equal "$(mbseq --through stops --pace 1 | values ' -r')" '16 8 4 2 1'
    equal "$(mbseq --through - -n 3 --to '-r 5' -s 2 <<<$'-r 1\n-r 2' | values ' -r')" '1 2 5'
    equal "$(mbseq --through stops | cut -d ' ' -f 1-4 | uniq -c | xargs)" '100 -w 40 -h 30'
    refuses 2 'needs 3 frames' mbseq --through stops -n 2
    refuses 1 'one view' mbseq --through - <<<'-r 1'
    refuses 1 'line 2: .*Julia' mbseq --through - <<<$'-r 1\n-J 0,1'
    refuses 1 'line 2: -r' mbseq --through - <<<$'-r 1\n-r fast'
}

@test "--through zooms out between views that are far apart" {
    # No frame's centre is more than a fifth of a span from the one before.
    mbseq --through - --pace 10 <<<$'-x 0 -y 1 -r 1e-4\n-x -1.5 -y 0 -r 1e-5' | awk '
        NR > 1 && ($6 - x)^2 + ($8 - y)^2 > ($10 / 5)^2 { wrong = 1 }
        { x = $6; y = $8 }
        END { exit wrong || x != -1.5 || NR < 300 }'
}
