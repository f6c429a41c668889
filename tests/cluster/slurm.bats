#!/usr/bin/env bats
# The Slurm recipe, on a one-node Slurm of our own on loopback. It needs root.

load ../cli/helper

setup() {
    watch_subshells
    cd "$BATS_TEST_TMPDIR" || return
    mkdir state spool
    export SLURM_CONF=$PWD/slurm.conf
    cat >slurm.conf <<END
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=$(free_port)
SlurmdPort=$(free_port)
AuthInfo=socket=$PWD/munge
StateSaveLocation=$PWD/state
SlurmdSpoolDir=$PWD/spool
SlurmctldPidFile=$PWD/slurmctld.pid
SlurmdPidFile=$PWD/slurmd.pid
MaxArraySize=2001
SchedulerParameters=max_array_tasks=1000
ProctrackType=proctrack/linuxproc
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
NodeName=localhost NodeAddr=127.0.0.1 CPUs=1
PartitionName=all Nodes=ALL Default=YES
END
    (umask 077 && head -c 128 /dev/urandom >key)
    munged -F -f --key-file key --socket "$PWD/munge" --pid-file munge.pid --seed-file seed \
        2>munge.log 3>&- &
    daemons=($!)
    eventually test -S munge
    slurmctld -D 2>slurmctld.log 3>&- &
    daemons+=($!)
    slurmd -D -N localhost 2>slurmd.log 3>&- &
    daemons+=($!)
}

teardown() {
    kill "${daemons[@]}"
    wait "${daemons[@]}" || true
    no_subshell_failed
}

is_idle() {
    [ "$(sinfo -h -o %t)" = idle ] && [ -z "$(squeue -h)" ]
}

@test "a job array and its join, resumed" {
    eventually is_idle
    for _ in first again; do
        "$ROOT/man/examples/poster-slurm.sh" 'my work' 3 '-w 300 -s 2' '-p Tide'
        eventually is_idle
        mbrender -w 300 -s 2 -p Tide -o - | same - 'my work/poster.png'
        stat -c %y 'my work/part1.pam' >>made
        rm 'my work/part2.pam' 'my work/poster.png'
    done
    equal "$(uniq made | wc -l)" 1
}

@test "more parts than an array holds, with --export=NONE and a part that was cut short" {
    folder="it's \$here"
    mkdir "$folder"
    view=$(mbcompute -w 4 -h 1002 --print-views)
    for k in $(seq 1000); do
        sh -c "mbcompute $view --part $k/1002 | mbcolor -p Tide" >"$folder/part$k.pam"
    done
    truncate -s -1 "$folder/part1000.pam"
    eventually is_idle
    "$ROOT/man/examples/poster-slurm.sh" "$folder" 1002 '-w 4 -h 1002' '-p Tide' --export=NONE
    eventually is_idle
    mbrender -w 4 -h 1002 -p Tide -o - | same - "$folder/poster.png"
    equal "$(cd "$folder" && echo part*.log)" 'part0+1000.log part1000+1.log part1000+2.log'
}

@test "a zoom film, resumed" {
    zoom="-w 16 -h 12 --fps 4 -p Tide --to '-r 2'"
    eventually is_idle
    for _ in first again; do
        "$ROOT/man/examples/film-slurm.sh" "it's" 'my film.ppm' "$zoom" --export=NONE
        eventually is_idle
        sh -c "mbrender $zoom -f ppm -o -" | same - 'my film.ppm'
        stat -c %y "it's/strip1.pam" >>made
        rm "it's/strip2.pam" 'my film.ppm'
    done
    equal "$(uniq made | wc -l)" 1
}
