#!/usr/bin/env bats
# mbrender.

load helper

# Sets $render and $stages to the ids of the processes. More CPUs would not end it sooner.
start_slow_render() {
    mbrender -w 30000 -s 4 -j 1 -x -0.7435 -y 0.1315 -r 0.002 -o a.png 3>&- &
    render=$!
    three_stages() { [ "$(stages_of "$render" | wc -w)" -eq 3 ]; }
    eventually three_stages
    mapfile -t stages < <(stages_of "$render")
}

@test "it makes what the pipeline makes, in mandelbrot.png" {
    mbrender -w 90 -x -0.2 -p Ember -s 2 -l 5
    mbcompute -w 90 -x -0.2 -s 2 | mbcolor -p Ember | mbencode -l 5 | same - mandelbrot.png
}

@test "every method gets the channels that it needs" {
    for method in $(mbcolor -m list | cut -d ' ' -f 1 | some); do
        mbrender -w 40 -m "$method" --light 45 -o a.png
        mbcompute -w 40 --channels mu,iter,angle,distance | mbcolor -m "$method" --light 45 |
            mbencode | same - a.png
    done
}

@test "-n prints a pipeline that the shell runs to the same result" {
    printf '#f00\n#00f\n' >"it's a \$palette"
    options=(-w 20 -p "it's a \$palette" -o 'a "b" *.png')
    mbrender -n "${options[@]}" >script
    [ ! -e 'a "b" *.png' ]
    sh script
    mv 'a "b" *.png' first
    mbrender "${options[@]}"
    same first 'a "b" *.png'
}

@test "gobrot's and AksAman/mandelbrot's command lines frame the same regions" {
    view_in() { grep -aom 1 'view -w .*' "$1"; }
    mbrender -palette "Hippi" -xpos -0.0091275 -ypos 0.7899912 -radius .01401245 -file "test1.png"
    view_in test1.png | grep -- '-x -0.0091275 -y 0.7899912 -r 0.01401245'
    mbrender -palette "Plan9" -xpos -0.0091275 -ypos 0.7899912 -radius .01401245 \
        -file "test2.png" -iteration 600 -step 600
    view_in test2.png | grep -- '-i 600'
    mbrender -palette "Hippi" -xpos -0.00275 -ypos 0.78912 -radius .1256789 -file "test3.png" \
        -iteration 800 -step 6000 -smoothness 10 -width 192 -height 108
    pngcheck test3.png | grep 192x108
    mbrender --out mandelbrot.png --mode pixel --scale 1 --threshold 128 --workers 8 --iter 1000
    view_in mandelbrot.png | grep -- '--threshold 128'
    mbrender -width 700 -height 700 -iter 1000 -threshold 1000 -zoom 1000 -hue 200 \
        -offsetX 0.7435 -offsetY -0.1315 -quality 100 -out fav.jpg
    view_in fav.jpg | grep -- '-w 700 -h 700 -x -0.7435 -y -0.1315 -r 0.002 -i 1000'
}

@test "it finds the stages beside itself, and else on PATH" {
    PATH=/nowhere "$BUILD/bin/mbrender" -w 8 -o a.png
    ln -s "$BUILD/bin/mbrender" link
    PATH=$PWD link -w 8 -o - | same - a.png
    rm link
    cp "$BUILD/bin/mbrender" .
    ./mbrender -w 8 -o b.png
    same a.png b.png
    refuses 1 'mb(compute|color|encode)' env PATH=/nowhere ./mbrender -w 8 -o c.png
    files_are a.png b.png mbrender
}

@test "any stage that fails leaves no file, even after a whole picture" {
    refuses 2 'no palette' mbrender -p Absent
    refuses 1 'No such file' mbrender -o absent/a.png
    refuses 1 'status 3' mbrender -w 20 --color-with 'mbcolor; exit 3'
    refuses 1 '' mbrender -w 20 --color-with 'mbcolor | head -c 500'
    printf -- '-w 8\n-w x\n' >views
    refuses 1 'line 2' mbrender --views views -o a.gif
    files_are views
}

@test "--color-with gets the colour options, or they are refused" {
    mbrender -w 20 -p Ember --color-with 'mbcolor "$@"' -o a.png
    mbrender -w 20 -p Ember -o - | same - a.png
    refuses 2 '-p would be lost' mbrender -p Ember --color-with mbcolor
}

@test "a signal ends every stage and leaves no file" {
    start_slow_render
    kill -TERM "$render"
    exits_with 143 wait "$render"
    are_gone "${stages[@]}"
    files_are
}

@test "the stages die with it under SIGKILL, and the old file stays" {
    echo old >a.png
    start_slow_render
    kill -KILL "$render"
    eventually are_gone "${stages[@]}"
    equal "$(cat a.png)" old
    remove_what_sigkill_leaves
    files_are a.png
}

@test "so do they if its whole job is killed, or all that has its name" {
    # The stage's input ends only when mbrender has started every stage, and has told its guard.
    setsid mbrender -w 8 -o a.png \
        --color-with 'cat >/dev/null; echo $$ >../id; exec sleep 3600' 3>&- &
    job=$!
    eventually test -s ../id
    for child in $(some <"/proc/$job/task/$job/children"); do
        is_not_named() { ! grep -qsx mbrender "/proc/$child/comm"; }
        eventually is_not_named
    done
    kill -KILL -- -"$job"
    eventually are_gone "$(<../id)"
}

@test "all that a --color-with command started dies too, and its frames make no file" {
    for ending in 'exec sleep 3600' 'exit 0'; do
        echo old >a.gif
        mbrender -w 8 -o a.gif --color-with \
            "trap '' TERM HUP; mbcolor; sleep 3600 & echo \$\$ \$! >../ids; $ending" 3>&- &
        eventually test -s ../ids
        read -ra others <<<"$(cat ../ids "/proc/$!/task/$!/children" | xargs)"
        kill -KILL $!
        eventually are_gone "${others[@]}"
        equal "$(cat a.gif)" old
        remove_what_sigkill_leaves
        files_are a.gif
        rm ../ids
    done
}

@test "a stage that is killed is a failure" {
    start_slow_render 2>../said
    kill -KILL "${stages[0]}"
    exits_with 1 wait "$render"
    grep 'mbcompute.*Killed' ../said
    files_are
}

@test "-v prints the time" {
    mbrender -w 8 -v 2>&1 | grep -E '^mbrender: mandelbrot.png took [0-9.]+ s$'
}

@test "--batch reports bad lines by number and goes on" {
    printf '%s\n' '-o a.png' '-w x -o b.png' '# remark' '-p Absent -o c.png' "-o 'd d.gif'" \
        '-o ./a.png' >list
    exits_with 1 mbrender --batch list -w 8 2>../said
    equal "$(grep -o '^mbrender: list: line [0-9]*' ../said | cut -d ' ' -f 4 | xargs)" '2 4 6'
    equal "$(wc -l <../said)" 3
    files_are a.png d d.gif list
}

@test "{view} names a file by its parameters" {
    printf '%s\n' '-x -1' '-x 0 -p Ember' | mbrender --batch - -w 8 -i 50 -o '{view}.png'
    files_are w8_h6_x-1_y0_r3.5_i50.png w8_h6_x0_y0_r3.5_i50_pEmber.png
}
