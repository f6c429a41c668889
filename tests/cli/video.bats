#!/usr/bin/env bats
# mbencode's MP4 and WebM.

load helper

six_frames() {
    mbseq -n 6 -w 64 --to '-r 1' | mbcompute --views - | mbcolor
}

# start_over_old_film [ENV_OPTION]
# Leaves mbencode as $encoder and its ffmpeg as $ffmpeg, both waiting for more on descriptor 4.
start_over_old_film() {
    six_frames >frames
    echo old >a.mp4
    mkfifo ../pipe
    env "${1:---default-signal=INT}" mbencode -o a.mp4 ../pipe 2>../said 3>&- &
    encoder=$!
    exec 4>../pipe
    cat frames >&4
    finds_ffmpeg() {
        ffmpeg=$(stages_of "$encoder")
        grep -qs rawvideo "/proc/$ffmpeg/cmdline"
    }
    eventually finds_ffmpeg
}

old_film_is_intact() {
    exec 4>&-
    rm ../pipe
    eventually are_gone "$ffmpeg"
    equal "$(cat a.mp4)" old
    files_are a.mp4 frames
}

@test "a film has every frame, in yuv420p, tagged as BT.709, at 30 frames a second" {
    for pair in mp4,h264 webm,vp9; do
        six_frames | mbencode -o "a.${pair%,*}"
        equal "$(probe "a.${pair%,*}" codec_name,width,height,pix_fmt,nb_read_frames)" \
            "${pair#*,},64,48,yuv420p,6"
        equal "$(probe "a.${pair%,*}" color_range,color_space,color_transfer,color_primaries)" \
            tv,bt709,bt709,bt709
        [ $pair != mp4,h264 ] || equal "$(probe a.mp4 chroma_location)" center
        equal "$(probe "a.${pair%,*}" r_frame_rate)" 30/1
    done
    files_are a.mp4 a.webm
}

@test "MP4 has the colours of BT.709" { expect video colors_are_bt709 mp4; }
@test "WebM has the colours of BT.709" { expect video colors_are_bt709 webm; }
@test "an odd side gets its edge twice" { expect video odd_sides_repeat_their_edge mp4; }

@test "-q and --fps apply to films" {
    six_frames >frames
    for kind in mp4 webm; do
        mbencode frames -q 1 --fps 12.5 -o low.$kind
        mbencode frames -q 100 -o high.$kind
        equal "$(probe low.$kind r_frame_rate,nb_read_frames)" 25/2,6
        [ "$(wc -c <low.$kind)" -lt "$(wc -c <high.$kind)" ]
    done
}

@test "a pipe gets the same film, and a name is only a name" {
    six_frames >frames
    for name in -y.mp4 'pipe:1.webm' "a b;\$(c)'.mp4"; do
        mbencode frames -o "$name"
        mbencode frames -f "${name##*.}" | same - "./$name"
        rm "./$name"
    done
    files_are frames
}

@test "without ffmpeg the package is named, before any input is read" {
    refuses 1 'install the package ffmpeg' env PATH=/absent "$(command -v mbencode)" -o a.mp4
    refuses 1 'install the package ffmpeg' env PATH=/absent "$(command -v mbrender)" -o a.webm
    files_are
}

@test "an ffmpeg without the codec is refused before any input is read" {
    printf '#!/bin/sh\n"%s" "$@" | grep -v libx264\n' "$(command -v ffmpeg)" >../ffmpeg
    chmod +x ../ffmpeg
    PATH=$PWD/..:$PATH refuses 1 'lacks libx264.*write webm' mbencode -o a.mp4 /absent
    files_are
}

@test "a frame too large for ffmpeg is refused before any work" {
    refuses 2 '262 million pixels' mbrender --size 16384x16384 --to '-r 1' -o a.mp4
    echo 'P6 16300 16300 255' | refuses 1 '262 million pixels' mbencode -f webm
}

@test "a pace that viewers do not keep gets a warning" {
    six_frames >frames
    warns 'GIF plays at no more than 50' mbencode frames -f gif --fps 60
    warns 'GIF plays at no more than 50' mbrender -w 8 --to '-r 3' --fps 60 -o a.gif
    warns 'Firefox' mbencode frames -f apng --fps 91
    is_silent mbencode frames -f gif --fps 50
    is_silent mbencode frames -f apng --fps 90
}

@test "an interrupted film says so, takes ffmpeg with it, and leaves the old one" {
    for pair in INT,130 TERM,143 KILL,137; do
        start_over_old_film
        kill "-${pair%,*}" $encoder
        exits_with "${pair#*,}" wait $encoder
        [ $pair = KILL,137 ] || grep -x 'mbencode: the film was not written.*signal.*' ../said
        if [ $pair = KILL,137 ]; then
            eventually are_gone "$ffmpeg"
            remove_what_sigkill_leaves
        fi
        old_film_is_intact
    done
}

@test "SIGPIPE, by which mbrender ends its stages, ends a film with no word" {
    start_over_old_film
    kill -PIPE $encoder
    eventually are_gone $encoder
    exits_with 141 wait $encoder
    is_empty "$(cat ../said)"
    old_film_is_intact
}

@test "a film in the background ignores the Ctrl-C that is meant for its script" {
    start_over_old_film --ignore-signal=INT
    eventually catches INT "$ffmpeg"
    kill -INT "$encoder" "$ffmpeg"
    cat frames >&4
    exec 4>&-
    wait "$encoder"
    equal "$(probe a.mp4 nb_read_frames)" 12
}

@test "a dying ffmpeg is reported, and leaves the old film" {
    for signal in KILL TERM; do
        start_over_old_film
        # An ffmpeg that is still starting takes a signal in other ways. It is past that when more
        # has gone in than the pipes on the way can hold.
        for _ in $(seq 60); do cat frames; done >&4
        kill -$signal "$ffmpeg"
        cat frames >&4 || true
        exec 4>&-
        exits_with 1 wait $encoder
        grep -E '^mbencode: ffmpeg was (ended by a signal|interrupted)' ../said
        old_film_is_intact
    done
}

@test "bad input or a full disk leaves the old film, and says why" {
    six_frames >frames
    echo old | tee a.mp4 >a.webm
    for name in a.mp4 a.webm; do
        head -c -1 frames | refuses 1 'cut short' mbencode -o $name
        { cat frames && pgmmake 0 5 4; } | refuses 1 'frame 7 is 5 x 4' mbencode -o $name
        refuses 1 'ffmpeg failed.*too large' prlimit --fsize=1000 mbencode frames -o $name
        equal "$(cat $name)" old
    done
    refuses 1 'No space' mbencode frames -f mp4 -o /dev/full
    echo 'P6 16385 2 255' | refuses 1 16384 mbencode -f mp4
    files_are a.mp4 a.webm frames
}

@test "4K frames are encoded in well under 1 GB" {
    slow_when_sanitized
    [ "$(for _ in $(seq 24); do pbmmake 3840 2160; done | peak_memory mbencode -f mp4)" -lt 700000 ]
}
