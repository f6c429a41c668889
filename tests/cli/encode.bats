#!/usr/bin/env bats
# mbencode's other formats, and streams of several frames.

load helper

three_frames() {
    mbseq -n 3 -w 40 --to '-r 1' | mbcompute --views - | mbcolor
}

@test "JPEG gets closer with --quality, and carries the view" { expect images jpeg_is_close; }
@test "GIF is close on gradients, and exact with few colours" { expect images gif_is_close; }
@test "GIF makes a pixel clear or opaque, as is nearer" { expect images gif_rounds_alpha; }
@test "GIF loops, with every frame and its transparency" { expect images animation gif; }

@test "the extension chooses the format, and -f overrules it" {
    mbcompute -w 16 | mbcolor >picture
    mbencode picture -o a.JPG
    jpegtopnm a.JPG >/dev/null
    mbencode picture -o a.gif
    giftopnm a.gif >/dev/null
    mbencode picture -o a.ppm
    pamfile a.ppm
    mbencode picture -f png -o b.gif
    pngcheck b.gif
    refuses 2 "no format 'webp'" mbencode picture -o a.webp
}

@test "numbered files, with no other use of the percent sign" {
    three_frames | mbencode -o 'f%03d-%s%n-100%%.png'
    files_are 'f001-%s%n-100%.png' 'f002-%s%n-100%.png' 'f003-%s%n-100%.png'
    for file in f*; do pngtopam "$file"; done | same - <(three_frames | mbencode -f ppm)
}

@test "several frames are refused where one fits, with what to use" {
    three_frames >frames
    refuses 1 'frame%04d.png.*gif' mbencode frames -o a.png
    refuses 1 'frame%04d.jpg' mbencode frames -o a.jpg
    files_are frames
}

@test "an animation's frames have one size" {
    { pgmmake 0 4 4; pgmmake 0 5 4; } >frames
    refuses 1 'frame 2 is 5 x 4' mbencode -f gif frames
    refuses 1 'frame 2 is 5 x 4' mbencode -f apng frames
}

@test "a size that the format cannot hold is refused from the header" {
    printf 'P6 70000 1 255\n' >header
    refuses 1 65535 mbencode -f gif header
    refuses 1 65500 mbencode -f jpeg header
    refuses 2 65500 mbrender -w 70000 -o a.jpg
    files_are header
}

@test "the classic Julia animation has 50 frames, each of one more iteration" {
    mbseq -n 50 -w 500 -h 500 -J -0.8+0.156i -b 1.9 --bounds 0,0.833,-0.833,0 -i 1 --to '-i 50' |
        tee views | mbcompute --views - | mbcolor -m gray | mbencode -o julia.gif
    equal "$(sed 's/.* -i \([0-9]*\) .*/\1/' views)" "$(seq 50)"
    equal "$(giftopnm -image=all julia.gif | pamfile -count | cut -f 2)" '50 images'
}

@test "a comment in Latin-1 or broken UTF-8 becomes valid text" { expect images comments_are_utf8; }

@test "CMYK and other colour spaces are refused, not taken for RGB" {
    pam() { printf 'P7\nWIDTH 1\nHEIGHT 1\nDEPTH %s\nMAXVAL 255\nTUPLTYPE %s\nENDHDR\n%s' ${#2} "$@"; }
    refuses 1 'is CMYK.*RGB' mbencode < <(pam CMYK abcd)
    refuses 1 'is CMYK_ALPHA' mbencode < <(pam CMYK_ALPHA abcde)
    refuses 1 'is YCbCr' mbencode < <(pam YCbCr abc)
    pam LABELS abc | is_silent mbencode
}
