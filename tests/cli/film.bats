#!/usr/bin/env bats
# Steady colours, and mbrender --to.

load helper

# The programs in a pipeline that mbrender prints.
stages() {
    mbrender -n "$@" | grep -o '\(^\|| \)[a-z]*' | tr -d '|' | xargs
}

@test "a count has one colour in every frame" {
    film="-n 12 -w 48 --to '$SPIRAL -r 1e-4'"
    for colors in '' '-m histogram' '-m gray' '--density 0.5 --offset 0.3'; do
        expect films a_count_keeps_its_colour "$film" "$colors"
    done
    expect films a_count_keeps_its_colour "-n 6 -w 48 -J -0.8+0.156i --to '-J -0.7+0.3i'"
}

@test "colours do not flicker, frame by frame or from strips" {
    slow_when_sanitized
    expect films colours_do_not_flicker "-n 30 -w 128 -h 72 $SPIRAL -r 1e-30 --to '-r 7e-31'" 1000
}

@test "each frame of a deep zoom uses the palette" {
    slow_when_sanitized
    expect films every_frame_uses_the_palette "-n 20 -w 96 -h 54 --to '$SPIRAL -r 1e-31'"
}

@test "every method and look comes out of strips better than from one sample" {
    slow_when_sanitized
    film="-n 3 -w 96 -h 54 -i 1500 --to '$SPIRAL -r 1e-4 --rotate 40'"
    expect films strips_beat_one_sample "$film" all '--light 30' \
        "$(mbcolor -m list | sed 's/ .*//; s/^/-m /')" "$(mbcolor --look list | sed 's/ .*//; s/^/--look /')"
}

@test "filament widths and light hold still, even as the film turns" {
    expect films widths_and_light_hold_still "-n 5 -w 160 -h 90 -x 0 -y 1 -r 0.1 --to '-r 1e-3 --rotate 110'"
    expect films widths_and_light_hold_still "-n 3 -w 160 -h 90 -x 0 -y 1 -r 0.01 --axis down --to '-r 1 --rotate 110'"
    mbseq --strips -w 8 --to '--rotate 90' | mbcompute --views - --channels all >fields
    mbcolor --relief 1 fields 2>&1 >/dev/null | grep -c 'warning.*light turns' | grep -x 1
}

@test "a level of a mipmap that is missing is refused" {
    mbseq --strips -w 16 --to '-r 1' | mbcompute --views - --channels all | mbcolor --glow 1 >levels
    refuses 1 'level 2 of strip 1 is missing' mbzoom <(sed '0,/^# mipmap 2/s//# mipmap 3/' levels)
}

@test "a film has one limit, which is enough for its neediest frame" {
    film=(-n 20 -w 32 --to "$SPIRAL -r 1e-9")
    limits() { grep -ao 'limit=[0-9]*' | cut -d = -f 2 | sort -nu; }
    mbseq "${film[@]}" | mbcompute --views - | limits >own
    [ "$(wc -l <own)" -gt 3 ]
    mbseq --strips "${film[@]}" | mbcompute --views - | limits >strips
    mbseq "${film[@]}" | mbcompute --views - --steady | limits | same - strips
    equal "$(wc -l <strips)" 1
    [ "$(cat strips)" -gt $(($(tail -n 1 own) / 2)) ]

    equal "$(mbseq -n 3 -w 8 --to '-r 1 -i 5000' | mbcompute --views - --steady | limits)" 5000
    equal "$(mbseq -n 3 -w 8 -i 1 --to '-i 3' | mbcompute --views - --steady | limits | xargs)" '1 2 3'
}

@test "frames that share a reference orbit show what they would alone" {
    mbseq -n 4 -w 40 -x 0 -y 1 -r 1e-30 -i 500 --rotate 20 --to '-x 3e-31 -r 1e-32' >views
    mbcompute --views views --channels mu:f64 | mbdump >alone
    mbcompute --views views --channels mu:f64 --steady | mbdump | paste - alone |
        awk 'NF && ($(NF / 2) - $NF)^2 > 1e-8 { wrong = 1 } END { exit wrong || NR < 4800 }'
}

@test "surveys that are damaged are refused" {
    mbseq -n 2 -w 4 | mbcompute --views - --steady >fields
    refuses 1 'bad surveys comment' mbcolor <(sed 's/^# surveys /&9,/' fields)
}

@test "mbrender makes a zoom from strips, and all else frame by frame" {
    zoom='mbseq mbcompute mbcolor mbzoom mbencode' frames='mbseq mbcompute mbcolor mbencode'
    equal "$(stages --to '-x 0 -y 1 -r 1e-3')" "$zoom"
    equal "$(stages --to '-r 1e-3 --rotate 90' --relief 1)" "$zoom"
    equal "$(stages --to '-r 1 --rotate 90' --relief 1)" "$frames"
    equal "$(stages --to '-r 1e-3' --exact)" "$frames"
    equal "$(stages --to '-x 0')" "$frames"
    equal "$(stages -J 0,1 --to '-J 0,0.9 -r 1')" "$frames"
    equal "$(stages -r 0.1 --to '-x 0 -r 1e-3')" "$frames"
    equal "$(stages --to '-r 1e-90' --seconds 1)" "$frames"
    equal "$(stages --through -)" "$frames"
    mbrender -n --to '-x 0' | grep -e '--steady'
    equal "$(mbrender -n -v --to '-x 0' 2>&1 >/dev/null)" \
        'mbrender: mandelbrot.mp4 is drawn frame by frame: the film is a pan'
}

@test "the pipeline that mbrender prints makes the same film" {
    for more in --ease --exact '--light 90' '--color-with=mbcolor|pamtopnm'; do
        # shellcheck disable=SC2086
        set -- -w 32 -s 2 --to '-x 0 -y 1 -r 0.1' --seconds 0.5 -f ppm -o - $more
        mbrender "$@" >film
        equal "$(pamfile -count film | grep -o '[0-9]* images')" '15 images'
        bash -o pipefail -c "$(mbrender -n "$@")" | same - film
    done
}

@test "the example colour stages make films" {
    mbrender -w 32 -s 2 --to '-r 1' --color-with "python3 $ROOT/man/examples/sobel.py" -o %d.png
    equal "$(pngtopam 55.png | pamfile -size)" '32 24'
}

@test "a film lasts a second an octave, at 30 frames a second" {
    facts=codec_name,width,r_frame_rate,nb_read_frames
    mbrender -w 64 -r 4 --to '-r 1'
    equal "$(probe mandelbrot.mp4 $facts)" h264,64,30/1,61
    mbrender -w 64 --to '-r 1' --seconds 0.5 --fps 24 -o short.webm
    equal "$(probe short.webm $facts)" vp9,64,24/1,12
    printf -- '-r 4\n-r 2\n-r 4\n' | mbrender -w 64 --through - --fps 5 -o tour.mp4
    equal "$(probe tour.mp4 $facts)" h264,64,5/1,11
}

@test "the video decodes to the frames of the film" {
    ends="-w 96 -h 54 --to '-x 0 -y 1 -r 0.1'"
    eval "mbrender $ends --seconds 0.4 -p Tide -q 100 -o zoom.mp4"
    expect films video_shows zoom.mp4 "mbseq -n 12 $ends | mbcompute --views - --steady -s 4 | mbcolor -p Tide"
}

@test "one bar shows the whole film, with the time left" {
    for more in --ease --exact; do
        mbrender -w 200 --to '-r 0.1' $more --progress -f ppm -o - 2>said | sh -c "$SLOW_READER"
        equal "$(grep -o '^[a-z]*: [a-z ]*\[' said | sort -u | cut -d ' ' -f 2-)" 'film ['
        grep ' left$' said
        grep -o '[0-9]*%' said | sort -nc
        tail -n 1 said | grep '100%'
    done
    on_terminal "mbrender -w 200 --to '-r 0.1' -f ppm -o - | $SLOW_READER" >shown
    equal "$(grep -o 'mb[a-z]*: film' shown | sort -u)" 'mbzoom: film'
}

@test "a film that fails or is interrupted leaves the old file, and says why" {
    echo old >zoom.mp4
    # The colour stage ends well, but loses the strips after the first few.
    lose='mbcolor | { head -c 600000; cat >/dev/null; }'
    exits_with 1 mbrender -w 64 -x 0 -y 1 --to '-r 1e-9' --color-with "$lose" -o zoom.mp4 2>said
    grep '^mbzoom: .*cut short' said
    equal "$(wc -l <said)" 1

    mbrender -w 64 --to '-r 0.1' --color-with 'mbcolor; touch coloured; sleep 3600' -o zoom.mp4 \
        2>said 3>&- &
    eventually test -e coloured
    eventually catches TERM "$(stages_of $! | tail -n 1)"
    kill $!
    exits_with 143 wait $!
    grep 'film was not written.*Terminated' said
    equal "$(cat zoom.mp4)" old
    files_are coloured said zoom.mp4
}

@test "--fps sets the number of frames in a format that has no rate, with no warning" {
    is_silent mbrender -w 16 --to '-r 1' --seconds 1.5 --fps 2 -o f%d.png
    files_are f1.png f2.png f3.png
}

@test "wrong usage" {
    refuses 2 'one frame; give the film -f mp4' mbrender --to '-r 1' -o -
    refuses 2 'holds one frame' mbrender --to '-r 1' -o zoom.png
    refuses 2 'give --to or --through' mbrender --seconds 3
    refuses 2 '--to: -r' mbrender --to '-r fast'
    refuses 2 'does not go with --views' mbrender --to '-r 1' --views -
    refuses 1 absent mbrender --through absent
    files_are
}
