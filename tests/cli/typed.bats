#!/usr/bin/env bats
# Input as people type it, and the hints for what stays wrong.

load helper
# shellcheck source=tests/cli/server.bash
source "$BATS_TEST_DIRNAME/server.bash"

# means OPTION VALUE PLAIN_OPTION...: on a command line and in a view line.
means() {
    local plain
    plain=$(view_of "${@:3}")
    equal "$(view_of "$1" "$2")" "$plain"
    equal "$(echo "$1 '$2'" | view_of --views -)" "$plain"
}

@test "--size takes two sides or a name" {
    for size in 1920x1080 1920X1080 '1920 × 1080' '1920*1080' 1080p 1080P; do
        means --size "$size" -w 1920 -h 1080
    done
    means --size 720p -w 1280 -h 720
    means --size 4k -w 3840 -h 2160
    means --size 8K -w 7680 -h 4320
    equal "$(view_of -w 5 --size 4k -h 7)" "$(view_of -w 3840 -h 7)"
    refuses 2 'use -w 800' view_of --size 800
    refuses 2 'mean 1080p' view_of --size 1080i
    for size in x 10x x10 0x10 10x1.5 10x10x10 1x1000001; do refuses 2 --size view_of --size $size; done
}

@test "mbimport takes --size too" {
    place=$ROOT/tests/fixtures/locations/spiral.kfr
    equal "$(mbimport --size 720p "$place")" "$(mbimport -w 1280 -h 720 "$place")"
    refuses 2 'use --size 1280x720' mbimport -w 1280x720 "$place"
}

@test "--center and -J take a point in any usual form" {
    for point in -0.75,0.1 -0.75+0.1i '-0.75 + 0.1i' '(-0.75+0.1j)' '(-0.75, 0.1)' '[-0.75, 0.1]' \
        '−0.75+0.1*I' -75e-2+10^-1i; do
        means --center "$point" -x -0.75 -y 0.1
        means -J "$point" -J -0.75,0.1
    done
    means --centre -i -x 0 -y -1
    digits=0.1234567890123456789012345678901234567891
    means --center $digits-${digits}i -x $digits -y -$digits
    for point in '(1,2' '1,2)' '(1,2]' '()' '(' 1,2,3 '*i' '1+*i' 1e99,0; do
        refuses 2 --center view_of --center "$point"
    done
    refuses 2 'RE,IM as one word' view_of --center -0.75 0.1
    refuses 2 'RE,IM as one word' mbrender -J -0.8 -0.156
}

@test "powers of 10 and of 2 are numbers, exactly" {
    for zoom in 10^10 '10**10' '10^(10)' '1*10^10' 0.1x10^11 '100×10^8' '9765625*2^10'; do
        means -z "$zoom" -z 1e10
    done
    means -r '2.5*10^-400' -r 2.5e-400
    means -x -2^-3 -x -0.125
    means -x '0*2^5' -x 0
    means -x '2^-200' -x "$(python3 -c 'print(5 ** 200)')e-200"
    means -w 2^10 -w 1024
    for zoom in 10^ ^10 3^10 10^1.5 '10^(3' 10^3^2 12^3 '2*' '2*3' '1e3*10^2'; do
        refuses 2 'not a number' view_of -z "$zoom"
    done
    for span in 2^-99999999999999999999 10^-100001; do refuses 2 limit view_of -r $span; done
}

@test "--output is -o" {
    mbcompute -w 8 --output field
    mbcolor field --output=picture
    mbencode picture -output a.png
    echo '--output b.png --size 8x6' | mbrender --batch -
    mbrender -w 8 --output c.png
    for name in b c; do same <(pngtopam a.png) <(pngtopam $name.png); done
}

@test "a list of colours is the palette that a file of them would be" {
    mbcompute -w 32 >field
    printf '%s\n' '#000000' '#ff8800' '#ffffff' >file
    mbcolor field -p file >wanted
    for list in '#000,#f80,#fff' '#000 #f80 #fff' 'black, ff8800, white' '["#000", "#F80", "#fff"]'; do
        mbcolor field -p "$list" >got
        same <(raster got) <(raster wanted)
    done
    cp file red,blue
    mbcolor field -p red,blue >got
    same <(raster got) <(raster wanted)
    refuses 2 "'#f8' is not a colour" mbcolor field -p '#000,#f8'
    refuses 2 'mean white' mbcolor field -p black,whte
    refuses 2 "'255' is a number" mbcolor field -p 255,136,100
    refuses 2 "'255' is a number" mbcolor field -p red,255,000,000
    refuses 2 "'12' is a number" mbcolor field -p 12,f80
    mbcolor field -p 024,124,f80,888,999,777 >got
    mbcolor field -p '#024,#124,#f80,#888,#999,#777' -o wanted
    same <(raster got) <(raster wanted)
    refuses 2 'two colours' mbcolor field -p '#f80'
    refuses 2 '1025 colours' mbcolor field -p "$(printf 'red,%.0s' $(seq 1026))"
}

@test "what stays wrong names the nearest thing that would work" {
    for option in -w -h -s -r; do refuses 2 'use --size 1920x1080' view_of $option 1920x1080; done
    refuses 2 'use --size 3840x2160' view_of -w 4k
    refuses 2 '-s 3 takes' view_of -s 3x3
    for point in -0.75+0.1i -0.75,0.1; do refuses 2 'use --center' view_of -x $point; done
    refuses 2 'decimal point' view_of -x -0,75
    for pair in --widht=8,--width -W,-w --pallete,--palette --pal,--palette --dryrun,--dry-run \
        --colour-with,--color-with --dry_run,--dry-run; do
        refuses 2 "mean ${pair#*,}\?" mbrender "${pair%,*}"
    done
    echo '--zomm 2' | refuses 1 'line 1.*mean --zoom' view_of --views -
    refuses 2 'mean Ember' mbcolor -p embr
    refuses 2 'mean silk' mbcolor --look slik
    refuses 2 'use --look silk' mbcolor -p silk
    refuses 2 'use -p Ember' mbcolor --look Ember
    refuses 2 'use -J' view_of -F julia
    refuses 2 'mean histogram' mbcolor -m histgram
    refuses 2 'mean oklab' mbcolor --blend oklba
    refuses 2 'mean burning-ship' view_of -F burningship
    refuses 2 'mean burning-ship' view_of -F celtic,ship:3
    refuses 2 'mean stripe' mbcompute --channels mu,stripes
    refuses 2 'mean jpeg' mbencode -f jepg
}

@test "an option of another stage is sent there" {
    refuses 2 "'-p'.*to mbcolor" mbcompute -p Ember
    refuses 2 "'--size'.*to mbcompute" mbcolor --size=4k
    refuses 2 "'-q'.*to mbencode" mbcolor -q 5
    refuses 2 "'-j'.*to mbcompute" mbencode -j2
    mbencode --help | some >help
    exits_with 1 grep -e --palette help
}

@test "what is near nothing gets no hint" {
    refuses 2 "'--banana'$" mbrender --banana
    refuses 2 "'-k'$" mbrender -k
    refuses 2 "'webp'; there are" mbencode -f webp
}

@test "a query takes the same, and gets the same hints" {
    serve --max-samples 1000
    mbrender -w 16 -h 9 -x -0.75 -y 0.1 -z 10 -p '#000,#f80,#fff' -f ppm -o wanted
    for query in 'size=16x9&center=-0.75+0.1i&zoom=10^1&palette=%23000,%23f80,%23fff' \
        'size=16%20x%209&center=(-0.75%20%2B%200.1j)&zoom=1e+1&palette=000,%20f80,%20fff'; do
        get 200 "mandelbrot?format=ppm&$query"
        same body wanted
    done
    for pair in widht=8,width palette=embr,Ember method=smoth,smooth formula=celtc,celtic; do
        get 400 "mandelbrot?${pair%,*}"
        grep "mean ${pair#*,}?" body
    done
    echo 'ff0000' >red,blue
    get 400 'mandelbrot?palette=red,blue'
    get 400 'mandelbrot?format=mp4'
}
