#!/usr/bin/env bats
# Streams that are broken, and output that cannot be written.

load helper

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    mbcompute -w 200 >field
    mbcolor field >picture
    mbseq -n 99 -w 1 -i 1 | mbcompute --views - >frames
    mbcompute -w 200 --part 1/1 >part
}

FIELD=$BATS_FILE_TMPDIR/field
PICTURE=$BATS_FILE_TMPDIR/picture

# each_writer COMMAND...: runs it with the words of each way to write a file.
each_writer() {
    "$@" mbcompute -w 200
    "$@" mbcolor "$FIELD"
    "$@" mbseq -n 3000 --to '-r 1'
    "$@" mbfind -n 100 -x -0.1 -y 0.9 -r 0.1 -i 200
    for format in png ppm jpeg gif apng; do
        "$@" mbencode -f $format "$PICTURE"
    done
    for format in text npy pfm; do
        "$@" mbdump -f $format "$FIELD"
    done
    "$@" mbrender -w 200 -f png
    "$@" mbjoin "$BATS_FILE_TMPDIR/part"
    "$@" mbimport "$BATS_FILE_TMPDIR/frames"
}

# header WIDTH HEIGHT DEPTH TUPLTYPE
header() {
    printf 'P7\nWIDTH %s\nHEIGHT %s\nDEPTH %s\nMAXVAL 255\nTUPLTYPE %s\nENDHDR\n' "$@"
}

@test "a full disk" {
    full() { refuses 1 'No space left' "$@" -o /dev/full; }
    each_writer full
    [ -c /dev/full ]
}

@test "a disk that fills part-way leaves the old file" {
    echo old >out
    filling() { (ulimit -f 1 && refuses 1 'too large' "$@" -o out); }
    each_writer filling
    equal "$(cat out)" old
    files_are out
}

@test "a missing folder" {
    missing() { refuses 1 'absent/out: No such file' "$@" -o absent/out; }
    each_writer missing
    files_are
}

@test "a closed pipe ends a program quietly" {
    exec {closed}> >(:)
    wait $!
    quiet() {
        local status=0
        "$@" -o - 1>&"$closed" 2>said || status=$?
        equal "$status $(cat said)" '141 '
    }
    each_writer quiet
}

@test "SIGINT, SIGTERM and SIGKILL part-way leave the old file, and no other" {
    mkfifo ../input
    echo old >out
    interrupted() {
        local signal=$1 input=$2 status=0
        shift 2
        env --default-signal "$@" -o out <../input &
        exec {feed}>../input
        head -c 80000 "$input" >&"$feed"
        # It sleeps when it has dealt with all that, and so has begun its output.
        eventually grep -q '^State:.S' /proc/$!/status
        kill -"$signal" $!
        wait $! || status=$?
        exec {feed}>&-
        equal "$status $(cat out)" "$((128 + signal)) old"
        [ "$signal" -ne 9 ] || remove_what_sigkill_leaves
        files_are out
    }
    yes -- '-w 4 -i 5 # a long remark, so that a pipe holds few of these lines' |
        head -n 2000 >../views || true
    for signal in 2 15 9; do
        interrupted $signal ../views mbcompute --views -
        interrupted $signal "$FIELD" mbcolor
        interrupted $signal "$FIELD" mbdump
        interrupted $signal "$FIELD" mbimport
        interrupted $signal "$BATS_FILE_TMPDIR/part" mbjoin
        for format in png ppm jpeg gif apng; do
            interrupted $signal "$PICTURE" mbencode -f $format
        done
    done
}

@test "a file is synced, and then closed, before it has its name" {
    needs_plain_build
    for _ in new old; do
        strace -o ../calls -e trace=fsync,close,/rename mbcolor "$FIELD" -o out
        [[ $(grep ' = 0$' ../calls | tr -d '\n') =~ fsync(\([0-9]+\))(.*)rename.*\"out\" ]]
        [[ ${BASH_REMATCH[2]} == *"close${BASH_REMATCH[1]}"* ]]
        same out "$PICTURE"
        files_are out
    done
}

@test "a disk that fails at the sync, or at the last close, leaves the old file" {
    needs_plain_build
    strace -o ../calls -e trace=close mbcolor "$FIELD" -o out
    # The very last close is that of the input.
    last=$(($(grep -c ^close ../calls) - 1))
    echo old >out
    for fault in fsync close:when=$last; do
        refuses 1 'Input/output error' strace -o /dev/null -e "inject=$fault:error=EIO" \
            mbcolor "$FIELD" -o out
        equal "$(cat out)" old
        files_are out
    done
}

@test "a file system without nameless files does with a hidden one" {
    needs_plain_build
    [ "$SYSTEM" = linux ] || skip "this build always does"
    without() { strace -o ../calls -P "$PWD/." -e inject=openat:error=EOPNOTSUPP "$@" 2>../said; }
    without mbcolor "$FIELD" -o "$PWD/out"
    grep 'O_TMPFILE.*INJECTED' ../calls
    exits_with 1 without mbcolor <(head -c 9999 "$FIELD") -o "$PWD/out"
    same out "$PICTURE"
    files_are out
}

@test "-o follows a link, keeps permissions, and writes into a FIFO" {
    echo old >real
    chmod 600 real
    ln -s real link
    mbcolor "$FIELD" -o link
    same real "$PICTURE"
    equal "$(stat -c '%F %a' link real | xargs)" 'symbolic link 777 regular file 600'
    mkfifo fifo
    mbcolor "$FIELD" -o fifo &
    same fifo "$PICTURE"
    wait $!
    [ -p fifo ]
}

@test "a stream cut anywhere is refused, and makes no file" {
    mbcompute -w 5 -h 4 >../field
    mbcolor ../field >../picture
    for ((bytes = 0; bytes < $(wc -c <../field); bytes += 13)); do
        head -c $bytes ../field >../cut
        refuses 1 'cut short|empty' mbcolor ../cut -o out
        refuses 1 'cut short|empty' mbdump ../cut -o out
    done
    formats=(png ppm jpeg gif apng)
    for ((bytes = 0; bytes < $(wc -c <../picture); bytes += 3)); do
        head -c $bytes ../picture >../cut
        refuses 1 'cut short|empty' mbencode ../cut -f "${formats[bytes % 5]}" -o out
    done
    files_are
}

@test "a cut stream on standard output is no whole PNG" {
    head -c -1 "$PICTURE" | mbencode >out.png || true
    exits_with 2 pngcheck out.png
}

@test "the wrong kind of stream" {
    refuses 1 'a picture, not a field' mbcolor "$PICTURE"
    refuses 1 'encoded already' mbencode <(mbencode "$PICTURE")
    refuses 1 'view lines go to mbcompute' mbcolor <(mbseq -n 2)
    refuses 1 'stray bytes' mbcolor <(cat "$FIELD" && echo more)
    refuses 1 'Is a directory' mbcolor .
    refuses 1 'MBFIELD2 is not a version' mbcolor <(header 1 1 4 'MBFIELD2 mu:f32')
    refuses 1 'DEPTH is 5' mbcolor <(header 1 1 5 'MBFIELD1 mu:f32')
    refuses 1 'f16' mbcolor <(header 1 1 2 'MBFIELD1 mu:f16')
    refuses 1 samples mbcolor <(header 1 1 4 'MBFIELD1 mu:f32 samples=0')
}

@test "a tuple type of full length is read whole, and a longer line is refused" {
    long="MBFIELD1 mu:f32 padding=$(printf '%0222d' 0) limit=77"
    { header 1 1 4 "$long" && printf 1234; } | mbdump --info | grep -x 'limit 77'
    refuses 1 'too long' mbdump <(header 1 1 4 "$long $long")
    refuses 1 'too long' mbdump <(header "$(printf '%0300d' 1)" 1 4 "$long")
}

@test "what the fuzzers found is refused in a line" {
    for input in "$ROOT"/tests/fuzz/seeds/found-*; do
        [ -f "$input" ]
        refuses 1 '' mbcolor "$input"
        refuses 1 '' mbcolor -p "$input" "$FIELD"
        refuses 1 '' mbimport "$input"
    done
}

@test "absurd headers and endless input are refused within little memory" {
    [ -n "${SANITIZED:-}" ] || ulimit -v 400000
    for program in mbcolor mbdump 'mbcolor -m histogram'; do
        read -ra command <<<"$program"
        refuses 1 limit "${command[@]}" <(header 2000000000 9 4 'MBFIELD1 mu:f32')
        refuses 1 'cut short' "${command[@]}" <(header 1000000 1000000 4 'MBFIELD1 mu:f32')
        refuses 1 '' "${command[@]}" <(header -1 0 4 'MBFIELD1 mu:f32')
        refuses 1 limit "${command[@]}" <(echo P7 && yes '# more')
    done
    refuses 1 limit mbencode <(header 1000001 1 3 RGB)
    refuses 1 limit mbencode <(header 1 1 99999 RGB)
    refuses 1 'cut short' mbencode <(header 1000000 1000000 3 RGB)
    refuses 1 '' mbcolor -p /dev/zero "$FIELD"
    refuses 1 '16 MiB' mbcolor -p <(yes '#ff0000') "$FIELD"
    refuses 1 '16 MiB' mbcompute --views <(yes 1 | tr -d '\n')
}

@test "a row at the stated limit is read, and a longer one is neither read nor computed" {
    bytes=$(($(sed -n 's/^.It a row of a stream Ta \([0-9]*\) MiB$/\1/p' "$ROOT/man/mbtools.7") << 20))
    facts='MBFIELD1 mu:f64 iter:f64 angle:f64 distance:f64 samples=16'
    { header $((bytes / 32)) 1 32 "$facts" && head -c $bytes /dev/zero; } | mbdump --info |
        grep -x "size $((bytes / 32)) 1"
    refuses 1 'limit of [0-9]+ MiB' mbdump <(header $((bytes / 32 + 1)) 1 32 "$facts")

    wide=(-h 1 -s 16 --channels 'mu:f64,iter:f64,angle:f64,distance:f64')
    pixels=$((bytes / 32 / 16))
    grep -aqx "WIDTH $((bytes / 32))" <(mbcompute "${wide[@]}" -w $pixels -i 1 | head -c 999)
    refuses 2 'limit of [0-9]+ MiB' mbcompute "${wide[@]}" -w $((pixels + 1))
    refuses 2 'limit of [0-9]+ MiB' mbrender "${wide[@]}" -w $((pixels + 1))
    refuses 1 'line 1: .*limit of' mbcompute "${wide[@]}" --views <(echo "-w $((pixels + 1))")
    refuses 1 'limit of [0-9]+ MiB' mbcompute -w 1e6 -h 1 -s 16 --channels mu,iter,angle,distance \
        -x 0.2500000001 -r 1e-12
    files_are
}
