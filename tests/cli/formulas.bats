#!/usr/bin/env bats
# Formulas other than z^2 + c.

load helper
load exact

@test "every listed pixel of the formula views" {
    for name in ship30 ship330 cubic40 power7 tricorn25 celtic30 hybrid25; do
        known_view $name
        mbcompute "${view[@]}" --axis up --channels iter,mu >field
        expect fields has_listed_pixels "$ROOT/tests/fixtures/formula-pixels.tsv" $name field
    done
}

@test "the whole set of each formula, and a Julia set" {
    equal "$(mbcompute -F list | wc -l)" 10
    for name in $(mbcompute -F list | some); do
        CYCLES=3 all_exact 150 -F "$name" -x -0.3 -y 0.01 -r 3.3 -i 600
        all_exact 80 -F "$name:3" -J -0.4,0.5 -x 0 -y 0 -r 3 -i 300
    done
}

@test "every power, with bailouts that would overflow" {
    for power in $(seq 3 16); do
        all_exact 60 -F "buffalo:$power" -x 0 -y 0 -r 3 -i 200
        all_exact 60 -F "mandelbrot:$power" -x 0 -y 0 -r 3 -i 200 -b 1e75
    done
    all_exact 40 -F mandelbrot:16 -J 0.5,0 -x 0 -y 0 -r 1e70 -i 9 -b 1e75
}

@test "hybrids, at limits and bailouts that end within a turn" {
    all_exact 200 -F mandelbrot,burning-ship:3,celtic -x -0.3 -y 0 -r 3.3 -i 800
    all_exact 200 -F tricorn:4,mandelbrot,celtic -x -0.3 -y 0 -r 3.3 -i 7
    all_exact 200 -F celtic:3,tricorn -x 0 -y 0 -r 3 -i 500 -b 1.5
}

@test "deep views of each formula, and past the range of doubles" {
    while read -ra view; do
        all_exact 30 "${view[@]}"
    done < <(some <"$ROOT/tests/fixtures/formula-dives.txt")
    read -ra view < <(grep -e '-F mandelbrot:16' "$ROOT/tests/fixtures/formula-dives.txt")
    all_exact 30 "${view[@]}" -b 1e75
}

@test "deep views on the folds and on the real axis" {
    for name in $(mbcompute -F list | some) burning-ship,mandelbrot,celtic; do
        all_exact 20 -F "$name" -x -2 -y 0 -r 1e-340 -i 2000
        all_exact 30 -F "$name" -x -1.543689012692076361570855971801747986525 -y 0 -r 1e-33 -i 2000
    done
    all_exact 40 -F burning-ship -J -2,0 -x 0 -y 0 -r 1e-100 -i 9999
}

@test "deep cycles of folded formulas and hybrids" {
    CYCLES=9 all_exact 9 -F burning-ship -x -0.1 -y -0.3 -r 1e-50 -i 9999
    CYCLES=9 all_exact 9 -F burning-ship -J -1.1,-0.05 -x 0.1 -y 0.1 -r 1e-50 -i 3000
    CYCLES=9 all_exact 9 -F mandelbrot,tricorn:3 -x -0.3 -y 0.1 -r 1e-50 -i 3000
}

@test "with no centre and span, the view holds the whole set" {
    for name in $(mbcompute -F list | some) mandelbrot:5 'tricorn -J 0.3,0.2'; do
        # shellcheck disable=SC2086
        expect fields frames_what_stays -F $name
    done
}

@test "a view line names the formula, and only what is not the default" {
    equal "$(view_of -w 4 -x 0 -y 0 -r 1 -F Burning-Ship,celtic:2 --power 3)" \
        '-w 4 -h 3 -x 0 -y 0 -r 1 -i 1000 -F burning-ship:3,celtic'
    equal "$(view_of -w 4 -x 0 -y 0 -r 1 -F buffalo --axis up)" \
        '-w 4 -h 3 -x 0 -y 0 -r 1 -i 1000 -F buffalo --axis up'
    equal "$(view_of -F mandelbrot,mandelbrot:2)" "$(view_of)"
}

@test "--axis down mirrors the finished view" {
    view=(-w 40 -F burning-ship -x -0.5 -y -0.5 -r 3 --rotate 20 --stretch '2,30' --channels iter)
    mbcompute "${view[@]}" --axis up | pamflip -tb >mirrored
    mbcompute "${view[@]}" >down
    same <(raster mirrored) <(raster down)
}

@test "parts of different formulas do not join" {
    view=(-w 8 -x 0 -y 0 -r 3 -i 50)
    mbcompute "${view[@]}" --part 1/2 -o first
    mbcompute "${view[@]}" --part 2/2 -F tricorn -o second
    refuses 1 second mbjoin first second
}

@test "an unknown formula or power gets what is allowed" {
    refuses 2 'burning-ship.*perpendicular-buffalo' mbcompute -F newton
    refuses 2 'from 2 to 16' mbcompute -F celtic:17
    refuses 2 'from 2 to 16' mbcompute --power 2.5
    refuses 2 'over 16 steps' mbcompute -F "$(printf 'celtic,%.0s' {1..16})tricorn"
}

@test "BLA steps stop short of a crease that lies just beside the reference" {
    exact 60 -F burning-ship -x -1.543689012692076361570855971801747986525 -y 1e-35 -r 1e-33 -i 9999
}

@test "a period that was first found doubled is halved" {
    ship=(-w 200 -h 150 -x -0.4 -y -0.5 -r 3.6 -F burning-ship -i 3000 --axis up)
    mbcompute "${ship[@]}" --channels iter,mu:f64,distance:f64,normal,stripe,trap,period,multiplier |
        mbdump | awk '$9 > 0 && $9 % 2 == 0 && ++even % 8 == 0' | direct "${ship[@]}" --least-cycles 20
}
