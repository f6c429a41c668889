#!/usr/bin/env bats
# Files stored by a release open in every later one. These fixtures must never be made again.

load helper

RELEASED=$ROOT/tests/fixtures/released

@test "a version 1 field and its picture keep their view" {
    view="-w 16 -h 12 -x -0.1$(printf '0123456789%.0s' $(seq 30)) -y 0.875 -r 0.5 -i 500"
    view+=' --rotate 15 -b 100 -s 2'
    equal "$(mbimport "$RELEASED/field1.pam")" "$view"
    equal "$(mbimport "$RELEASED/picture1.png")" "$view # color -p Ember"
}

@test "a version 1 field keeps its numbers and its colours" {
    expect texts released_files_open "$RELEASED"
}
