#!/usr/bin/env bats
# A newcomer's mistakes are answered with what would work, and that does work.

load helper

@test "a saved picture's limit is kept, unless the view is moved" {
    mbrender -w 16 -i 77 -o old.png
    limit() { mbrender old.png "$@" --print-views | grep -o -- '-i [0-9]*'; }
    for option in --scale=2 -w=8 --rotate=5 -s=2; do equal "$(limit $option)" '-i 77'; done
    for option in -x=0 -y=1 -r=2 -z=2 --bounds=0,1,0,1 -J=0,1 -F=burning-ship --power=3; do
        [ "$(limit $option | cut -c 4-)" -ge 1000 ]
        equal "$(limit $option -i 55)" '-i 55'
    done
    [ "$(limit --to '-r 1' | head -n 1 | cut -c 4-)" -ge 1000 ]
    read -ra deep <<<"$SPIRAL -r 1e-20"
    mbrender old.png "${deep[@]}" -o - | same - <(mbrender -w 16 "${deep[@]}" -o -)
}

@test "one side alone keeps a line's other side, and --scale keeps its shape" {
    echo '-w 40 -h 20' >place
    view_of --views place -w 80 | grep '^-w 80 -h 20 '
    view_of --views place --scale 2 | grep '^-w 80 -h 40 '
    mbrender --help | grep 'a view line keeps its other side'
}

@test "a blank view is remarked on, for a single picture and on a terminal" {
    on_terminal 'mbrender -w 8 -x 0 -y 0 -r 1e-5' | grep 'all inside.*mbfind'
    on_terminal 'mbrender -w 8 -x 1 -y 1 -r 1e-30' | grep 'no detail.*mbfind'
    on_terminal 'mbrender -w 8 -x 0.26 -y 0 -r 1e-4 -i 5' | grep -- '-i auto'
    echo '-x 0 -y 0 -r 1e-5' >inside
    for options in '' '--views inside' '-x 0 -y 0 -r 1e-5 --quiet'; do
        on_terminal "mbrender -w 8 $options" >shown
        exits_with 1 grep warning shown
    done
    is_silent mbrender -w 8 -x 0 -y 0 -r 1e-5
}

@test "a redirection that gets no picture is warned of" {
    mbrender -w 8 >x.png 2>said
    grep '^mbrender: warning: .*mandelbrot.png.*x.png.*-o -' said
    files_are mandelbrot.png said x.png
    {
        mbrender -w 8 -o - >x.png
        mbrender -w 8 -o y.png >x.png
        mbrender -w 8 -n >x.png
        mbrender -w 8 >log
        mbrender -w 8 >mandelbrot.png
    } 2>said
    is_empty "$(cat said)"
}

@test "mbjoin says how to make parts that it can join" {
    for format in png ppm jpg gif; do
        mbrender -w 8 --part 1/2 -o part.$format
        refuses 1 'mbcompute --part K/N . mbcolor -o' mbjoin part.$format
    done
}

@test "a file of the wrong kind is answered with the program that takes it" {
    printf '# a remark\n-w 8 -r 1\n' >place
    refuses 1 'mbrender --views' mbrender place
    for format in png jpg gif; do
        mbrender -w 8 -o a.$format
        refuses 1 "a.$format is a picture, not view lines; mbimport [a-z ]*$" mbexport -f kfr a.$format
        refuses 1 mbimport mbrender --views a.$format
    done
    mbexport -o a.kfr place
    refuses 1 mbimport mbexport -f f3 a.kfr
    refuses 2 'mbfind ..mbimport FILE' mbfind a.png
    # shellcheck disable=SC2046
    mbfind $(mbimport a.png | cut -d '#' -f 1) -n 1 | grep period
}

@test "--to says what it takes" {
    mbrender -w 8 -r 1 -p Tide -o a.png
    for program in mbrender mbseq; do
        refuses 2 '--to "..cat FILE.".*--to "..mbimport FILE."' $program --to a.png
        refuses 2 'needs quotes' $program --to -x -0.74 -y 0.1
        refuses 2 'needs quotes' $program --to --span 1e-5
    done
    for last in "$(mbimport a.png)" -r1 --span=1; do
        mbseq -n 2 --to "$last" | tail -n 1 | grep -E -- '-r 1( |$)'
    done
}

@test "colours that --views leaves out are warned of, once" {
    mbrender -w 8 --look silk -o a.png
    mbimport a.png a.png >lines
    warns 'mbrender FILE.png' mbrender --views lines -o b.gif
    warns 'mbrender FILE.png' mbrender --views - -o c.gif <lines
    cut -d '#' -f 1 lines >bare
    is_silent mbrender --views bare -o d.gif
    same b.gif d.gif
    same c.gif d.gif
    is_silent mbrender --views lines -p Tide -o b.gif
    is_silent mbrender --views lines --color-with mbcolor -o b.gif
}

@test "bad output of a colour stage is put down to it, and nothing else is" {
    for output in rubbish 'P3 1 1 255 x y z' 'P3 1 1 255 0 0 0 0 0 0' 'P3 2 2 255 0 0 0'; do
        refuses 1 'output of the --color-with command is at fault: .' \
            mbrender -w 8 --color-with "cat >/dev/null; echo $output"
    done
    refuses 1 'mbencode: cannot write absent' mbrender -w 8 --color-with mbcolor -o absent/a.png
    warns '-q has no effect' mbrender -w 8 --color-with mbcolor -q 50
}

@test "other programs' words are answered with ours" {
    while read -r theirs ours; do
        refuses 2 "'$theirs'; use $ours" mbrender "$theirs" 2
    done <<END
--maxiter -i N
--max_iterations -i N
--aa -s N
--antialias -s N
--threads -j N
--duration --seconds S
--frames --seconds S and --fps N
--resolution --size WxH
--colormap -p NAME
--color -p NAME
--angle --rotate DEGREES
--re -x RE
--im -y IM
-c -J RE,IM for a Julia set, or --center
--transparent --inside transparent
END
    refuses 2 'use -n with the number of frames' mbseq --duration 5
    refuses 2 'in mbcolor or mbrender, use -p' mbcompute --colormap Tide
    refuses 2 "unknown option '--duration'$" mbcompute --duration 5
    refuses 2 'use -F tricorn' mbcompute -F mandelbar
    refuses 2 'use --power' mbcompute -F multibrot
    refuses 1 'use -o new.png' mbrender new.png
    files_are
}
