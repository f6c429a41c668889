#!/usr/bin/env bats
# A build with none of the optional libraries.

load ../helper

@test "it links none of them, and has no mbserve" {
    [ ! -e "$BUILD/bin/mbserve" ]
    ldd "$BUILD/bin/mbencode" "$BUILD/bin/mbdump" >libraries
    grep libpng libraries
    exits_with 1 grep 'isal\|jpeg\|gif\|EXR' libraries
}

@test "a missing format names its library" {
    refuses 2 libjpeg mbrender -o a.jpg
    refuses 2 giflib mbencode -f gif
    refuses 2 OpenEXR mbdump -o a.exr
    files_are
}
