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
