#!/usr/bin/env bats
# The channels normal, stripe, trap, period and multiplier, and where samples lie.

load helper
load exact

@test "shallow views" {
    CYCLES=30 all_exact 400 -x -0.3 -y 0.01 -r 3.3 -i 900
    all_exact 200 -x -0.7435 -y 0.1315 -r 0.002 -i 1000 --rotate 50
    all_exact 200 -x -0.1 -y 0.9 -r 0.5 -i 300 --stretch 3,20 --axis down --rotate -10 -b 5
    CYCLES=20 all_exact 200 -J -0.12,0.74 -x 0 -y 0 -r 3 -i 600
}

@test "deep views, and past the range of doubles" {
    for name in 1e14 5e113 flake 4e533; do
        known_view $name
        all_exact 16 "${view[@]:4}"
    done
    all_exact 99 -x 0 -y 1 -r 1e-400 -i 5000 --rotate 33 --stretch 5,20
    all_exact 99 -x -2 -y 0 -r 1e-700 -i 5000
    all_exact 60 -J 0,1 -x 0 -y 0 -r 1e-400 -i 9999
}

@test "cycles in deep copies" {
    mbfind -x -0.16 -y 1.03 -r 0.1 --dive 1e-340 >views
    sed -n '4p; 5p' views >chosen
    equal "$(wc -l <chosen)" 2
    while read -ra line; do
        span=${line[9]}
        CYCLES=3 all_exact 6 "${line[@]:4:4}" -r "${span/e*/}e$((${span#*e} - 1))" -i $((${line[-1]} * 200))
        awk -v period="${line[-1]}" '$9 % period { wrong = 1 } END { exit wrong || !NR }' samples
    done <chosen
    tail -n 1 views >view
    read -ra line <view
    # At its nucleus, the samples about the middle have the least multiplier.
    mbcompute --views view -w 65 -h 49 --channels period,multiplier | mbdump |
        awk -v period="${line[-1]}" '$3 % period { wrong = 1 } $3 > period { bulbs++ }
            $1 == 32 && $2 == 24 { nucleus = $3 == period && $4 <= 0.01 }
            END { exit wrong || !bulbs || !nucleus }'
}

@test "cycles in a deep view of a large component" {
    CYCLES=9 all_exact 9 -x -0.1 -y 0.7 -r 1e-50 -i 9999
    CYCLES=9 all_exact 9 -J -0.12,0.74 -x 0.1 -y 0.1 -r 1e-320 -i 9999
}

@test "multipliers of the cardioid and the disc have their closed forms, up to the edge" {
    expect fields multipliers_have_closed_forms
}

@test "a channel as f32 is the one as f64, rounded" {
    for view in '-r 4' '-b 2' '-b 1.0001' '-b 1e60' '-r 1e70' '-J 0,1' '--stretch 5,30' \
        '--exp-map 3' '--power 16 -b 1e70' '-F celtic:3,tricorn' '-x 0 -y 1 -r 1e-40'; do
        expect fields floats_are_doubles_rounded "$view"
    done
}

@test "stripes and traps show no band where the count changes" {
    for formula in mandelbrot mandelbrot:5 mandelbrot:2,mandelbrot:7; do
        expect fields is_smooth_across_counts -F $formula -x 1.8 -y 1.1 -r 3
    done
}

@test "every channel is the same for any mode, thread count and part" {
    for place in '-r 3' '-x 0 -y 1 -r 1e-40' '-F celtic,tricorn:3 --jitter' '--exp-map 3'; do
        read -ra view <<<"-w 131 -h 50 -i 700 --channels all $place"
        mbcompute "${view[@]}" >whole
        for mode in seq pixel row; do
            mbcompute "${view[@]}" --mode $mode -j 3 | same - whole
        done
        for part in 1 2 3; do
            mbcompute "${view[@]}" --part $part/3 >piece
            raster piece
        done | same - <(raster whole)
    done
}

@test "asking for more channels changes no other" {
    mbcompute -w 200 --channels mu,angle,distance | mbdump >few
    mbcompute -w 200 --channels all | mbdump --channels mu,angle,distance | same - few
}

@test "the longest TUPLTYPE fits, and Netpbm reads it" {
    mbcompute -w 2 -h 2 -s 16 -F mandelbrot,celtic:3 -b 1.234567e74 -x 0.5 -y 1.5 -r 0.1 -i 1e15 \
        --channels all >field
    pamcut -width 8 field | mbdump --info | grep multiplier
}

@test "jitter moves each sample within its cell, and evenly" {
    expect fields jitter_stays_in_cells
}

@test "an exponential map has its samples where mbview says" {
    expect fields exp_map_is_polar
}

@test "an unknown channel, or a fraction as u32, is refused" {
    refuses 2 "no channel 'stripes'.*stripe" mbcompute --channels mu,stripes
    refuses 2 'multiplier has a fraction' mbcompute --channels multiplier:u32
}
