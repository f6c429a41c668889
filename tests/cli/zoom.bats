#!/usr/bin/env bats
# mbseq --strips and mbzoom.

load helper

# strips OPTION...: the files 1.pam and on, a coloured strip each.
strips() {
    local number=0
    mbseq --strips -w 32 -n 5 -i 50 "$@" | some >lines
    while read -r line; do
        number=$((number + 1))
        mbcompute --views - <<<"$line" | mbcolor >$number.pam
    done <lines
}

@test "frames show the plane, with no seam, hole or jump" {
    expect films frames_show_the_plane "-n 40 -w 160 -h 90 --to '-r 0.4'"
    expect films frames_show_the_plane "-n 9 -w 75 -h 121 --to '-x -1.9 -y 0.9 -r 1e-3' --ease"
}

@test "so they do outwards, turning, mirrored, stretched and beyond doubles" {
    size='-n 7 -w 120 -h 90'
    expect films frames_show_the_plane "$size -x 0 -y 1 -r 1e-7 --to '-x -0.5 -y 0.2 -r 4'"
    expect films frames_show_the_plane "$size --rotate 10 --to '-x 0 -y 1 -r 0.1 --rotate -500'"
    expect films frames_show_the_plane "$size --axis down --to '-x 0 -y 1 -r 0.1 --rotate 70'"
    expect films frames_show_the_plane "$size --stretch 1.3,20 --rotate 9 --to '-y 0.3 -r 0.1'"
    expect films frames_show_the_plane "$size -x 0 -y 1 -r 1e-900 --to '-x 2e-901 -r 1e-903'"
    expect films frames_show_the_plane "$size --to '--rotate 90'"
}

@test "detail too fine for a pixel is averaged in linear light" {
    expect films detail_is_averaged_in_linear_light "-n 2 -w 128 -h 72 --to '-r 1e-3'"
}

@test "a frame is closer to 4 x 4 samples than one sample is" {
    expect films strips_beat_one_sample "-n 7 -w 96 -h 54 -i 2000 --to '$SPIRAL -r 1e-6'" mu '-p Hippi'
    expect films strips_beat_one_sample "-n 3 -w 64 -h 48 -x 0 -y 1 -r 1e-40 --to '-r 1e-41'" mu '-p Tide'
}

@test "so it is for other formulas and Julia sets, shallow and deep" {
    slow_when_sanitized
    for view in '-F burning-ship -x -1.762 -y -0.028' '-F mandelbrot:3,celtic -x 0.2 -y 0.75' \
        '-J -0.8+0.156i -x 0.3 --jitter'; do
        expect films strips_beat_one_sample "-n 2 -w 64 -h 48 -i 300 $view -r 3 --to '-r 0.7'" all \
            '-p Tide' '--look relief'
    done
    expect films strips_beat_one_sample "-n 2 -w 64 -h 48 -J 0,1 -r 1e-20 --to '-r 1e-21'" all '--look relief'
}

@test "each frame carries its view, and the last is the one asked for" {
    film=(-n 4 -w 32 -i 99 --to '-x 0 -y 1 -r 1e-3 --rotate 5')
    mbseq --strips "${film[@]}" | mbcompute --views - | mbcolor | mbzoom >frames
    mbseq "${film[@]}" >views
    grep -ao '# view .*' frames | cut -c 8- | diff - views
    equal "$(tail -n 1 views)" '-w 32 -h 24 -x 0 -y 1 -r 0.001 -i 99 --rotate 5'
}

@test "an octave of a 16:9 film has the samples of 2.5 frames or fewer" {
    mbseq --strips --size 1080p -r 1 --to '-r 2^-200' |
        awk '{ sum += $2 * $4 } END { exit !(sum > 0 && sum / 1920 / 1080 / 200 < 2.5) }'
}

@test "a strip computed alone has the bytes that it has in its film" {
    mbseq --strips -w 32 -r 1e-9 -x 0 -y 1 --to '-r 1e-25' >lines
    mbcompute --views lines >whole
    for line in 1 30 "$(wc -l <lines)"; do
        sed -n "${line}p" lines | mbcompute --views - -j 1 >alone
        [ -s alone ]
        python3 -c 'exit(open("alone", "rb").read() not in open("whole", "rb").read())'
    done
}

@test "threads, files and pipes give the same frames" {
    strips -h 150 --to '-r 1'
    mbzoom -j 1 $(seq -f %g.pam "$(wc -l <lines)") >wanted
    mbcompute --views lines | mbcolor | mbzoom -j 5 | same - wanted
}

@test "alpha and 16 bits come through" {
    mbseq --strips -n 2 -w 32 --to '-x -0.2 -r 0.1' | mbcompute --views - >fields
    mbcolor --inside transparent --depth 16 fields | mbzoom >frames
    equal "$(grep -ac -e '^TUPLTYPE RGB_ALPHA$' -e '^MAXVAL 65535$' frames)" 4
    equal "$(raster frames | wc -c)" $((32 * 24 * 8))
    equal "$(raster frames | tr -d '\0' | wc -c)" 0
    mbcolor --inside 123456 --depth 16 fields | mbzoom >frames
    equal "$(raster frames | od -An -v -tx1 -w6 | cut -d ' ' -f 2,4,6 | sort -u)" '12 34 56'
}

@test "strips that are missing, out of order or foreign are refused by name" {
    strips --to '-r 2'
    mv 2.pam foreign.pam
    strips --to '-r 1'
    count=$(wc -l <lines)
    mapfile -t all < <(seq -f %g.pam "$count")
    refuses 1 "3.pam: strip 2 of $count is missing" mbzoom 1.pam 3.pam
    refuses 1 "2.pam: strip 1 of $count is missing" mbzoom 2.pam 1.pam
    refuses 1 '1.pam: strip 1 is out of order' mbzoom 1.pam 2.pam 1.pam
    refuses 1 'foreign.pam: strip 2 is from another film' mbzoom 1.pam foreign.pam
    refuses 1 "strip $count of $count is missing" mbzoom "${all[@]:0:count-1}"
    refuses 1 "1.pam: a picture follows strip $count" mbzoom "${all[@]}" 1.pam

    second() { sed -n 2p lines | mbcompute --views - "${@:2}" | mbcolor -p "$1" >other.pam; }
    second Tide
    refuses 1 'other.pam: strip 2 was coloured with other options' mbzoom 1.pam other.pam
    second Hippi -i 60
    refuses 1 'strip 2 was computed with other options' mbzoom 1.pam other.pam
    second Hippi -r 3
    refuses 1 'strip 2 has not the size or place' mbzoom 1.pam other.pam
    second Hippi --part 1/2
    refuses 1 'a part of a strip' mbzoom 1.pam other.pam
    head -c -5 2.pam >short.pam
    refuses 1 'short.pam: cut short' mbzoom 1.pam short.pam

    echo old >film
    exits_with 1 mbzoom "${all[@]:0:count-1}" -o film
    equal "$(cat film)" old
}

@test "mbencode does not take the frames before a failure for a film" {
    mbseq --strips -w 32 -i 50 --to '-r 1e-4' | head -n -1 | mbcompute --views - | mbcolor >most
    exits_with 1 mbzoom most >frames
    [ "$(grep -ac '^ENDHDR$' frames)" -gt 50 ]
    echo old >film.gif
    refuses 1 'cut short' mbencode -o film.gif frames
    equal "$(cat film.gif)" old
}

@test "what is no strip is refused" {
    mbcompute -w 8 >field
    mbcolor field >picture
    pamtopnm picture >bare
    refuses 1 'mbcolor is missing' mbzoom field
    refuses 1 'no strip' mbzoom picture
    refuses 1 'options that mbseq had' mbzoom bare
    refuses 1 'strip 1 is 8 x 6, and should be' mbzoom -w 32 --to '-r 1' bare
    refuses 2 "mbseq's options, or none" mbzoom -n 5 bare
    refuses 2 'go together' mbcompute --strip 1
    refuses 1 '--film' mbcompute --strip 1 --film nonsense
}

@test "films that strips cannot show are refused with the reason" {
    refuses 2 'a pan' mbseq --strips --to '-x 0'
    refuses 2 'Julia constant changes' mbseq --strips -J 0,1 --to '-J 0,0.9 -r 1'
    refuses 2 'bailout changes' mbseq --strips --to '-b 3 -r 1'
    refuses 2 'stretch changes' mbseq --strips --to '--stretch 2 -r 1'
    refuses 2 'stretched view turns' mbseq --strips --stretch 2 --to '--rotate 2 -r 1'
    refuses 2 'outside the wide one' mbseq --strips -r 0.1 --to '-x 0 -r 0.01'
    refuses 2 'limit changes' mbseq --strips -i 1 --to '-i 50'
    refuses 2 '--through' mbseq --strips --through -
}

@test "a film ten times as long takes no more memory" {
    needs_plain_build
    film() {
        mbseq --strips -w 160 -h 90 -x 0 -y 1 -r 1 -i 50 --pace 3 --to "-r 2^-$1" >lines
        peak_memory bash -o pipefail -c 'mbcompute --views lines | mbcolor | mbzoom'
    }
    short=$(film 20)
    long=$(film 200)
    [ "$long" -lt $((short + 2048)) ] || fail "$short KB grew to $long KB"
}
