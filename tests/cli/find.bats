#!/usr/bin/env bats
# mbfind.

load helper

@test "the known nuclei, largest first, and no discs" {
    mbfind -n 3 >views
    awk '{ printf "%.13f %.13f %d\n", $6, $8, $NF }' views >found
    diff found - <<END
-1.7548776662467 0.0000000000000 3
-0.1565201668338 1.0322471089228 4
-0.1565201668338 -1.0322471089228 4
END
    mbfind -x -1.94 -r 0.01 -n 1 | grep -- '-x -1.940799806529484[78].* # period 4$'
}

@test "each frame holds a whole small set" {
    mbfind -x -0.7436 -y 0.1318 -r 1e-3 -n 6 -w 96 >views
    equal "$(wc -l <views)" 6
    awk '{ print $10 }' views | sort -c -gr
    mbfind -n 8 -w 96 >>views
    mbfind -x 0 -y 1 -r 1e-200 -n 2 -w 96 >>views
    expect fields frames_hold_whole_sets views
}

@test "--dive goes on until a copy is smaller" {
    mbfind -x -0.7436 -y 0.1318 -r 1e-3 -w 96 --dive 1e-60 >views
    awk '{ print $10 }' views | sort -c -gru
    equal "$(awk '$10 < 1e-60 { print NR }' views)" "$(wc -l <views)"
    expect fields frames_hold_whole_sets views
}

@test "where there is no copy it says so" {
    refuses 1 'no small copy' mbfind -x -0.2 -r 0.1 -o out
    refuses 1 'no small copy' mbfind -x 2 -y 2 -r 1 --dive 1e-9
    refuses 2 Julia mbfind -J 0,1
    refuses 2 --dive mbfind --dive 0
    files_are
}

@test "a power has as many copies of period 3 as it has nuclei, less its discs" {
    # z(3) = 0 has p^2 - 1 roots besides 0, and each of the p - 1 lobes has two discs of period 3.
    for power in 3 4 8; do
        mbfind --power $power -i 3 -n 1000 >views
        equal "$(wc -l <views)" $(((power - 1) * (power - 1)))
    done
}

@test "the ship on the real axis has the nucleus of z^2 + c, and needs no stretch" {
    mbfind -F burning-ship -x -1.76 -y -0.02 -r 0.1 -n 1 >views
    grep -- '-x -1.7548776662466927[0-9]* -y 0 .* -i 3000 -F burning-ship # period 3$' views
}

@test "every formula: the centres are nuclei, and the frames undo the shear" {
    for formula in $(mbcompute --formula list | awk '{ print $1 }' | some) burning-ship:3 \
        tricorn:5 mandelbrot:16 mandelbrot,burning-ship celtic:3,mandelbrot,buffalo; do
        mbfind -F "$formula" -w 96 -i 12 -n 3
    done >views
    mbfind -F burning-ship -w 96 -x -1.7 -y -0.01 -r 0.01 --stretch 3,20 --axis up -n 3 >>views
    equal "$(grep -c -- '--axis up' views)" 3
    expect copies frames_fit_nuclei views
}

@test "a dive in another formula passes the range of doubles" {
    mbfind -F burning-ship -w 48 --dive 1e-310 >views
    tail -n 1 views | grep -- '-r [0-9.]*e-3[1-9][0-9] '
    mbfind -F mandelbrot:3,celtic -w 48 --dive 1e-30 >>views
    expect copies frames_fit_nuclei views
}

@test "small copies of a power have its shape" {
    mbfind --power 3 -w 96 --dive 1e-20 | tail -n 3 >views
    expect copies frames_hold_cubics views
}

@test "a mirrored or stretched search finds what lies in that view" {
    # The nucleus at -0.1565 + 1.0322i is 0.2 to the right of this centre.
    mbfind -x -0.3565 -y 1.03 -r 0.1 --stretch 5 --axis down --jitter -n 1 >views
    grep -- '-x -0.15652.* -y 1.03224.* --axis down --jitter # period 4$' views
    refuses 1 'no small copy' mbfind -x -0.3565 -y 1.03 -r 0.1 -i 4
    refuses 2 --exp-map mbfind --exp-map 3
}
