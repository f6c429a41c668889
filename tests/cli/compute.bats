#!/usr/bin/env bats
# mbcompute within the reach of doubles.

load helper

@test "the whole set follows the formulas" {
    expect fields follows_formulas -0.75 0 3.5
}

@test "a turned, supersampled view follows the formulas" {
    expect fields follows_formulas -0.16 1.03 0.1 33 256 '' 2
}

@test "small and large bailouts follow the formulas" {
    expect fields follows_formulas -0.5 0.1 3 0 1.1
    expect fields follows_formulas -0.5 0.1 5 0 2
    expect fields follows_formulas -0.5 0.1 3 0 1e10
}

@test "Julia sets follow the formulas" {
    expect fields follows_formulas 0.1 0 3 0 256 -0.8+0.156j
    expect fields follows_formulas 0.1 0 3 -90 1.9 -1+0.1j
}

@test "the field is the same for any mode, thread count and kernel" {
    view=(-w 131 -h 77 -x -0.7435 -y 0.1315 -r 0.01 --channels 'mu,iter,angle,distance')
    mbcompute "${view[@]}" >first
    for mode in seq pixel row workers; do
        for workers in 1 3 16; do
            mbcompute "${view[@]}" --mode $mode -j $workers | same - first
        done
    done
    for kernel in $(mbcompute --kernel list | grep -v portable | some); do
        mbcompute "${view[@]}" --kernel "$kernel" | same - first
    done
}

@test "a field is a PAM image with the stated header" {
    mbcompute -w 700 >field
    equal "$(sed -n '1,6p' field | xargs)" \
        "P7 # view -w 700 -h 525 -x -0.75 -y 0 -r 3.5 -i $(mbdump --info field |
            sed -n 's/^limit //p') WIDTH 700 HEIGHT 525 DEPTH 12 MAXVAL 255"
    pamfile field | grep 'MBFIELD1 mu:f32 iter:u32 angle:f32 limit=[0-9]* samples=1'
    equal "$(raster field | wc -c)" $((700 * 525 * 12))
}

@test "mu is f64 above 65536 iterations unless its type is given" {
    mbcompute -w 4 -i 65536 | pamfile -allimages | grep mu:f32
    mbcompute -w 4 -i 65537 | pamfile -allimages | grep mu:f64
    mbcompute -w 4 -i 1e6 --channels mu:f32 | pamfile -allimages |
        grep 'MBFIELD1 mu:f32 limit=1000000'
}

@test "the survey holds quantiles of mu" {
    expect fields survey_holds_quantiles
}

@test "an automatic limit gives the survey and the bytes of that limit given" {
    for view in '' '-x -0.7435 -y 0.1315 -r 0.002' '--power 5 -b 2' '--julia -0.8,0.156'; do
        mbcompute --views - <<<"-w 40 $view" >automatic
        limit=$(pamfile automatic | grep -o 'limit=[0-9]*' | cut -d= -f2)
        mbcompute --views - <<<"-w 40 $view -i $limit" | same - automatic
    done
}

@test "the automatic limit leaves no false interior" {
    expect fields no_false_interior -w 200
    expect fields no_false_interior -w 200 -x -0.743643887037151 -y 0.13182590420533 -r 1e-9
}

@test "the automatic limit does not chase the specks of a folded formula" {
    view=(-F burning-ship -x -1 -y -0.6 -r 0.5 -w 128)
    limit=$(mbcompute "${view[@]}" --print-views | sed 's/.* -i \([0-9]*\).*/\1/')
    [ "$limit" -le 50000 ]
    inside() { mbcompute "${view[@]}" --channels mu -i "$1" | mbdump | grep -cw inf; }
    at_limit=$(inside "$limit") far_above=$(inside $((10 * limit)))
    [ $((at_limit - far_above)) -le $((128 * 96 / 50)) ]
}

@test "--max-iter holds the automatic limit" {
    mbcompute --print-views -x -0.75 -y 0.02 -r 0.01 --max-iter 1234 | grep -- '-i 1234$'
}

@test "the other ways to give a view" {
    equal "$(view_of)" "-w 1024 -h 768 -x -0.75 -y 0 -r 3.5 -i 1000"
    equal "$(view_of -h 300 --scale 2 -z 4 --offsetX 0.5 --offsetY 0.25)" \
        "-w 800 -h 600 -x -0.5 -y 0.25 -r 0.66666666666666666667 -i 1000"
    equal "$(view_of -width=200 -bounds -1,1,0,0.5 -threshold 16)" \
        "-w 200 -h 50 -x 0 -y 0.25 -r 2 -i 1000 -b 4"
    equal "$(view_of -w 8 -J -0.8+0.156i -r 3)" "-w 8 -h 6 -x 0 -y 0 -r 3 -i 1000 -J -0.8,0.156"
    equal "$(view_of -x −1.5e−1)" "$(view_of -x -0.15)"
}

@test "the default span grows until the set fits" {
    mbcompute -w 400 -h 100 | mbdump --channels mu |
        awk '$3 == "inf" { inside++; at_edge += $2 == 0 || $2 == 99 }
             END { exit at_edge || !inside }'
}

@test "the view in a field gives the same field, with all its digits" {
    mbcompute -w 9 -x "-0.1$(printf '1234567%.0s' $(seq 99))" -y 0.9 -r 0.3 --rotate 7 -b 3 >first
    pamfile first
    mbdump --info first | sed -n 's/^view //p' >line
    grep -q '\(1234567\)\{99\} ' line
    mbcompute --views line | same - first
}

@test "--views makes a frame a line, and the command line overrides it" {
    printf '# two views\n-w 8 -i 5 # small\n\n-w 12 -x 0 -i 6\n' | mbcompute --views - -i 7 >both
    { mbcompute -w 8 -i 7 && mbcompute -w 12 -x 0 -i 7; } | same - both
}

@test "bad numbers are refused by the option's name" {
    for value in 12x nan inf 1e999999999 '' 0x10 1,5 99999999999999999999999e99; do
        for option in -w -x -r -i -b -s --rotate --scale; do
            refuses 2 "$option" mbcompute $option "$value"
        done
    done
    refuses 2 'whole number' mbcompute -w 1.5
    refuses 2 'above zero' mbcompute -r 0
    refuses 2 'above 1' mbcompute -b 1
    refuses 2 'X0 must be below' mbcompute --bounds 1,0,0,1
    refuses 2 'RE,IM' mbcompute -J 1,2,3
}

@test "limits are named" {
    refuses 2 1000000 mbcompute -w 1000001
    refuses 2 1000000 mbcompute -w 600000 --scale 2
    refuses 2 16 mbcompute -s 17
    refuses 2 'limit is 1e.15' mbcompute -i 1000000000000001
    refuses 2 100000 mbcompute -x "0.$(head -c 100001 /dev/zero | tr '\0' 7)"
}

@test "other wrong usage" {
    refuses 2 --wdith mbcompute --wdith 5
    refuses 2 -x mbcompute -x
    refuses 2 'no kernel' mbcompute --kernel sse9
    refuses 2 'no channel' mbcompute --channels mu,speed
    refuses 2 'would hold PAM' mbcompute -o out.png
    refuses 2 unexpected mbcompute out.pam
}

@test "a bad view line is named by its number" {
    printf -- '-w 4\n\n-w 4 -x 0,5\n' >views
    refuses 1 'views: line 3: .*comma' mbcompute --views views -o field
    refuses 1 'no view' mbcompute --views /dev/null
    refuses 1 'No such file' mbcompute --views absent
    files_are views
}

@test "a sample can escape at a limit of 1" {
    for kernel in $(mbcompute --kernel list | some); do
        mbcompute -w 2 -h 1 -x 500 -y 0 -r 1996 -i 1 --channels mu --kernel "$kernel" | mbdump >counts
        # 1 stays, and 999 has mu = 2 - log2(ln 999).
        equal "$(cut -c 1-10 counts | paste -sd ' ')" '0 0 inf 1 0 -0.788'
    done
}

@test "jitter moves samples up and down by up to half their pitch" {
    # So far out, z(1) is c, and its angle is Im c / 1000.
    far=(-w 1 -h 400 -x 1000 -y 0 -r 1e-3 --channels angle:f64)
    paste <(mbcompute "${far[@]}" | mbdump) <(mbcompute "${far[@]}" --jitter | mbdump) | awk '
        { moved = ($6 - $3) * 1e6; least = moved < least ? moved : least; most = moved > most ? moved : most }
        END { exit !(least > -0.501 && least < -0.45 && most < 0.501 && most > 0.45) }'
}

@test "a frame keeps the automatic limit of the frame before, if that is a little more than it needs" {
    printf -- '-w 60 -x -0.7435 -y 0.1315 -r %s\n' 0.002 0.0035 >views
    mapfile -t alone < <(xargs -L 1 mbcompute --print-views <views | sed 's/.* //')
    [ "${alone[1]}" -lt "${alone[0]}" ]
    equal "$(mbcompute --views views --print-views | sed -n '2s/.* //p')" "${alone[0]}"
}

@test "steady frames all take the largest limit that any is given" {
    printf -- '-w 8 -r %s -i %s\n' 3 500 2 900 1 300 >views
    equal "$(mbcompute --views views --steady --print-views | sed 's/.* //' | uniq)" 900
}
