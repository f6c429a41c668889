#!/usr/bin/env bats
# The GNU parallel recipes, over an sshd of our own on loopback, with throwaway keys.
# ShellCheck does not see the arguments that a function gets through exits_with.
# shellcheck disable=SC2119,SC2120

load ../cli/helper

VIEW='-w 300 -x -0.7435 -y 0.1315 -r 0.002 -s 2'

# The workers' mbcompute notes each run. While the file "stall" names its part or its span, it
# writes a little, notes its process, and waits to be killed.
write_wrapper() {
    mkdir bin
    cat >bin/mbcompute <<END
#!/bin/sh
case "\$*" in *--views*) line=\$(cat) ;; *) line=\$* ;; esac
echo "\$line" >>"$PWD/runs"
if [ -e "$PWD/stall" ] && echo "\$line" | grep -qf "$PWD/stall"; then
    echo "\$line" | "$BUILD/bin/mbcompute" "\$@" | head -c 30000
    echo \$\$ >"$PWD/stalled"
    exec sleep 3600
fi
echo "\$line" | "$BUILD/bin/mbcompute" "\$@"
END
    chmod +x bin/mbcompute
    cp "$BUILD"/bin/mb{render,color,encode} bin
}

setup() {
    watch_subshells
    cd "$BATS_TEST_TMPDIR" || return
    write_wrapper
    ssh-keygen -q -t ed25519 -N '' -f host
    ssh-keygen -q -t ed25519 -N '' -f user
    port=$(free_port)
    [ "$(id -u)" -ne 0 ] || mkdir -p /run/sshd
    /usr/sbin/sshd -D -E sshd.log -f /dev/null -h "$PWD/host" -o "ListenAddress 127.0.0.1:$port" \
        -o "AuthorizedKeysFile $PWD/user.pub" -o 'StrictModes no' -o 'PidFile none' \
        -o 'AuthenticationMethods publickey' -o "UsePAM $([ "$(id -u)" -eq 0 ] && echo yes || echo no)" \
        -o "ForceCommand HOME=$PWD/worker PATH=$PWD/bin:/usr/bin:/bin sh -c \"\$SSH_ORIGINAL_COMMAND\"" 3>&- &
    sshd=$!
    printf '%s\n' 'HostName 127.0.0.1' "Port $port" "IdentityFile $PWD/user" 'IdentitiesOnly yes' \
        'IdentityAgent none' 'BatchMode yes' "UserKnownHostsFile $PWD/known" >ssh_config
    echo "[127.0.0.1]:$port $(cat host.pub)" >known
    eventually ssh -q -F ssh_config one true
    export HOME=$PWD PARALLEL_HOME=$PWD PARALLEL_SSH="ssh -F $PWD/ssh_config"
    HOSTS=(--sshlogin '1/one,1/two')
}

teardown() {
    [ ! -s stalled ] || kill_worker
    kill "$sshd" || return
    no_subshell_failed
}

kill_worker() {
    eventually test -s stalled
    local worker
    worker=$(cat stalled)
    rm stalled
    kill -KILL "$worker"
}

poster() {
    "$ROOT/man/examples/poster.sh" out 6 "$VIEW" '-p Tide' "${HOSTS[@]}" "$@"
}

is_like_a_single_run() {
    sh -c "mbrender $VIEW -p Tide -o -" | same - out/poster.png
}

@test "the hosts keep the orbit of a deep poster or film" {
    deep='-w 120 -x 0 -y 1 -r 1e-40 -i 500'
    "$ROOT/man/examples/poster.sh" out 3 "$deep" '-p Tide' "${HOSTS[@]}"
    sh -c "mbrender $deep -p Tide -o -" | same - out/poster.png
    equal "$(find worker/.cache/mbtools -name '*.orbit' | wc -l)" 1
    zoom="-w 32 -x 0 -y 1 -r 1e-60 --to '-r 1e-61' --fps 5"
    "$ROOT/man/examples/film.sh" strips zoom.gif "$zoom" "${HOSTS[@]}"
    sh -c "mbrender $zoom -f gif -o -" | same - zoom.gif
    equal "$(find worker/.cache/mbtools -name '*.orbit' | wc -l)" 2
}

@test "a poster: a killed worker's part is tried again" {
    echo 'part 3/6' >stall
    poster 3>&- &
    eventually test -s stalled
    rm stall
    kill_worker
    wait $!
    is_like_a_single_run
    equal "$(grep -o 'part ./6' runs | cut -c 6 | sort | xargs)" '1 2 3 3 4 5 6'
    equal "$(tail -n +2 out/log | cut -f 2 | sort -u | xargs)" 'one two'
}

@test "a poster: after a failure, only the part that failed is made again" {
    echo 'part 3/6' >stall
    exits_with 1 poster --retries 1 3>&- &
    kill_worker
    wait $!
    [ ! -e out/poster.png ]
    rm stall runs
    poster
    is_like_a_single_run
    equal "$(grep -o 'part ./6' runs)" 'part 3/6'
    VIEW='-w 10' exits_with 1 poster
}

@test "a poster: it resumes after parallel itself was killed" {
    echo 'part 5/6' >stall
    "$ROOT/man/examples/poster.sh" out 6 "$VIEW" '-p Tide' "${HOSTS[@]}" 3>&- &
    recipe=$!
    five_are_logged() { [ -e out/log ] && [ "$(wc -l <out/log)" -eq 6 ]; }
    eventually five_are_logged
    eventually test -s stalled
    xargs kill -KILL <"/proc/$recipe/task/$recipe/children"
    kill_worker
    exits_with 1 wait $recipe
    rm stall runs
    poster
    is_like_a_single_run
    equal "$(grep -o 'part ./6' runs)" 'part 5/6'
}

@test "a poster: a part that was deleted or cut short is made again, and no other" {
    poster
    rm out/part2.pam out/poster.png runs
    truncate -s -1 out/part5.pam
    poster
    is_like_a_single_run
    equal "$(grep -o 'part ./6' runs | sort | xargs)" 'part 2/6 part 5/6'
    rm out/poster.png runs
    poster
    is_like_a_single_run
    [ ! -e runs ]
}

@test "an animation resumes, and its frames are those of a single run" {
    mbseq -n 5 -w 200 -x -0.75 -y 0.1 -r 1.6 --to '-r 0.1' >views
    animation() { "$ROOT/man/examples/animation.sh" out views '-p Tide' "${HOSTS[@]}" "$@"; }
    echo 'r 0.4 ' >stall
    exits_with 1 animation --retries 1 3>&- &
    kill_worker
    wait $!
    rm stall runs
    animation
    equal "$(grep -o 'r [0-9.]*' runs)" 'r 0.4'
    rm out/frame1.png runs
    truncate -s -1 out/frame5.png
    truncate -s 50 out/views
    animation
    equal "$(grep -o 'r [0-9.]*' runs | sort | xargs)" 'r 0.1 r 1.6'
    mbrender --views views -p Tide -o frame%d.png
    for frame in frame?.png; do same "$frame" "out/$frame"; done
}

@test "a zoom film resumes from its strips, and is that of a single run" {
    zoom="-w 200 -h 100 --fps 4 --look silk --to '-x 0 -y 1 -r 1'"
    film() { "$ROOT/man/examples/film.sh" "it's" 'my film.ppm' "$zoom" "${HOSTS[@]}" "$@"; }
    strips_run() { grep -o 'strip [0-9]*' runs | cut -c 7- | sort -n | xargs; }
    echo 'strip 3 ' >stall
    exits_with 1 film --retries 1 3>&- &
    kill_worker
    wait $!
    [ ! -e 'my film.ppm' ]
    rm stall runs
    film
    equal "$(strips_run)" 3
    sh -c "mbrender $zoom -f ppm -o -" >wanted
    same wanted 'my film.ppm'

    # One is gone, one lacks a byte, and one ends where its second level would start.
    rm "it's/strip1.pam" 'my film.ppm' runs
    truncate -s -1 "it's/strip2.pam"
    truncate -s "$(grep -abo 'P7$' "it's/strip4.pam" | sed -n '2s/:.*//p')" "it's/strip4.pam"
    film
    equal "$(strips_run)" '1 2 4'
    same wanted 'my film.ppm'
    zoom="$zoom --look ink" exits_with 1 film
    zoom="--to '-x 0'" exits_with 1 film 2>said
    grep 'not made from strips' said
}

@test "a poster gets the channels that its look needs, with no warning" {
    mbrender -w 80 --look silk -o wanted.png
    for more in '' '--channels all' --channels=mu; do
        is_silent "$ROOT/man/examples/poster.sh" "out$more" 2 "-w 80 $more" '--look silk'
        same wanted.png "out$more/poster.png"
    done
}

@test "a folder in which nothing succeeded takes other options" {
    PATH=$ROOT/man/examples:$PATH
    exits_with 1 poster.sh out 3 '-w 40' '-p Absent' --retries 1
    poster.sh out 2 '-w 80' '-p Tide'
    mbrender -w 80 -p Tide -o - | same - out/poster.png
    exits_with 1 film.sh strips a.gif "-w 32 --to '-r 1' -p Absent" --retries 1
    film.sh strips a.gif "-w 40 --to '-r 2'"
    mbrender -w 40 --to '-r 2' -f gif -o - | same - a.gif
    echo '-w 8' >views
    exits_with 1 animation.sh frames views '-p Absent' --retries 1
    echo '-w 12' >views
    animation.sh frames views '-p Tide'
    mbrender -w 12 -p Tide -o - | same - frames/frame1.png
    exits_with 1 animation.sh frames views '-p Ember'
}

@test "each recipe gives its usage" {
    for recipe in poster poster-slurm film film-slurm animation; do
        "$ROOT/man/examples/$recipe.sh" --help >help
        grep "^usage: $recipe.sh FOLDER" help
        exits_with 2 "$ROOT/man/examples/$recipe.sh" out 2>said
        same help said
    done
}
