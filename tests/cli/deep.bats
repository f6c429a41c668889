#!/usr/bin/env bats
# mbcompute beyond the reach of doubles.

load helper
load exact
view=()

SEAHORSE=(-x -0.743643887037158704752191506114774 -y 0.131825904205311970493132056385139)

@test "every listed pixel of the well-known locations" {
    for name in 1e14 1e50 5e113 flake 5e227 4e533 1e1086; do
        known_view $name
        mbcompute "${view[@]}" --channels iter,mu >field
        expect fields has_listed_pixels "$ROOT/tests/fixtures/deep-pixels.tsv" $name field
    done
}

@test "every listed pixel of the deepest locations" {
    slow_when_sanitized
    for name in triangle wfs_mb e8000; do
        known_view $name
        mbcompute "${view[@]}" --channels iter,mu >field
        expect fields has_listed_pixels "$ROOT/tests/fixtures/hard-pixels.tsv" $name field
    done
}

@test "either side of the end of doubles" {
    for span in 1e-9 5e-11 4e-11 1e-12 1e-13 1e-15 1e-22; do
        exact 40 "${SEAHORSE[@]}" -r $span -i 30000
    done
}

@test "either side of the end of their exponent" {
    known_view 4e533
    for span in 1e-140 1e-155 1e-290 1e-305 1e-308 1e-310 1e-324; do
        exact 8 "${view[@]:8}" -r $span -i 120000
        exact 50 -x 0 -y 1 -r $span -i 5000
    done
}

@test "on the real axis, at -2 and at i" {
    exact 99 -x -2 -y 0 -r 1e-30 -i 999
    exact 99 -x -2 -y 0 -r 1e-700 -i 9999
    exact 99 -x -1.543689012692076361570855971801747986525 -y 0 -r 1e-33 -i 9999
    exact 30 -x 0 -y 1 -r 1e-3000 -i 99999
}

@test "a reference that escapes early" {
    exact 99 -x -2.000000000000000000000000000004 -y 1e-30 -r 2e-29 -i 999
    exact 99 -x 3e-51 -y 1 -r 1e-50 -i 999
    exact 20 -x 1 -y 1 -r 1e-500 -i 999
}

@test "on exact nuclei" {
    mbfind -x -0.16 -y 1.03 -r 0.1 --dive 1e-340 >views
    sed -n '3p; 5p; $p' views >chosen
    equal "$(wc -l <chosen)" 3
    while read -ra line; do
        exact 12 "${line[@]:4:6}" -i $((${line[-1]} * 25))
    done <chosen
}

@test "samples that are rebased many times keep their precision" {
    slow_when_sanitized
    known_view 1e1086
    mbcompute "${view[@]}" --channels iter,mu:f64,distance | mbdump | grep '^69 63 ' |
        direct "${view[@]}"
}

@test "orbits that go round a small copy thousands of times" {
    near=(-w 97 -h 65 -x -1.941512096352034463944 -y 0.0066349874011302470652 -r 2e-11 -i 30000)
    mbcompute "${near[@]}" --channels iter,mu:f64,distance,normal,stripe,trap | mbdump >samples
    awk '$3 < 30000 && ++escaped % 10 == 0 || NR % 500 == 0' samples | direct "${near[@]}"
}

@test "turned views and other bailouts" {
    exact 40 "${SEAHORSE[@]}" -r 1e-18 -i 30000 --rotate 117
    exact 99 -x 0 -y 1 -r 1e-400 -i 5000 --rotate -90 -b 2
    exact 99 -x 0 -y 1 -r 1e-40 -i 5000 -b 1e10
}

@test "Julia sets, also at the critical point" {
    exact 99 -J 0,1 -x 0 -y 1 -r 1e-25 -i 999
    exact 99 -J 0,1 -x 0 -y 0 -r 1e-8 -i 999
    exact 20 -J 0,1 -x 3e-401 -y 2e-401 -r 1e-400 -i 9999
    exact 50 -J 0,1 -x 0 -y 0 -r 1e-400 -i 9999 --rotate 10
    exact 40 -J "${SEAHORSE[1]},${SEAHORSE[3]}" -x 0 -y 0 -r 1e-9 -i 50000
}

@test "counts above 2^24" {
    slow_when_sanitized
    exact 1 -x 0.250000000000034 -y 0 -r 1e-23 -i 30000000
    awk '$3 <= 2^24 || $3 == 30000000 { wrong = 1 } END { exit wrong || !NR }' samples
}

@test "the field is the same for any mode, thread count and part" {
    deep=(-w 131 -h 50 "${SEAHORSE[@]}" -r 1e-20 --channels 'mu:f64,iter,angle,distance')
    mbcompute "${deep[@]}" >whole
    for mode in seq pixel row workers; do
        mbcompute "${deep[@]}" --mode $mode -j 3 | same - whole
    done
    for part in 1 2 3 4 5 6 7; do
        mbcompute "${deep[@]}" --part $part/7 >piece
        raster piece
    done >strips
    same strips <(raster whole)
}

@test "frames that share a reference are what they would be alone" {
    mbseq -n 7 -w 40 -x 0 -y 1 -r 1e-10 -i 3000 --to '-r 1e-400' >views
    { cat views; tac views; } >both
    mbcompute --views both >together
    xargs -L 1 mbcompute <both | same - together
}

@test "frames of one size and depth do not take each other's series" {
    printf -- '-x %s -y %s -r 1e-30 -i 999 -w 40\n' 0 1 0 -1 -2 0 >views
    mbcompute --views views >together
    xargs -L 1 mbcompute <views | same - together
}

@test "a zoom shows no jump where the arithmetic changes" {
    expect fields no_jump_between_arithmetics "${SEAHORSE[@]}"
}

@test "the automatic limit leaves no false interior" {
    for name in 1e14 1e50 5e113 flake 5e227 4e533 1e1086; do
        known_view $name
        expect fields no_false_interior -w 64 "${view[@]:6}"
    done
}

@test "the inside of a deep copy stops early, whatever the limit" {
    mbfind --dive 1e-40 | tail -n 1 >view
    read -ra line <view
    span=${line[9]}
    timeout "$PATIENCE" mbcompute --views view -w 64 -h 48 -r "${span/e*/}e$((${span#*e} - 1))" \
        -i 4e9 | mbdump --info | grep -x 'inside 3072'
}
