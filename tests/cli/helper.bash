# What the command tests share. Each test runs in an empty folder of its own.

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)

# A spiral in the seahorse valley, with a small copy of the set at a span of 1e-31.
SPIRAL='-x -0.743868581828047789219056391161023684995469327555'
SPIRAL+=' -y 0.131614791126978419389833919419961777679606780129'

# The seconds to wait for what must happen. It measures no speed: it only ends a test that hangs.
PATIENCE=300

setup() {
    watch_subshells
    mkdir "$BATS_TEST_TMPDIR/work"
    cd "$BATS_TEST_TMPDIR/work" || return
}

teardown() {
    no_subshell_failed
}

# The shell drops the status of $(...) in an argument, and of every <(...). So a subshell that fails
# leaves a note, and the teardown fails the test for it. A file with a setup or a teardown of its
# own must call this and no_subshell_failed itself.
watch_subshells() {
    local words
    set -o pipefail
    eval "words=($(trap -p ERR))"
    # The trap of bats has to stay, and to see the status as it was.
    # shellcheck disable=SC2064
    trap "note_failure \$? || ${words[2]}" ERR
}

# SIGPIPE only means that the reader had seen enough.
note_failure() {
    ((BASH_SUBSHELL == 0 || $1 == 141)) ||
        echo "${BASH_SOURCE[1]##*/}:${BASH_LINENO[0]}: status $1" >>"$BATS_TEST_TMPDIR/failures"
    return "$1"
}

no_subshell_failed() {
    [ ! -e "$BATS_TEST_TMPDIR/failures" ] ||
        fail "a subshell failed, near $(<"$BATS_TEST_TMPDIR/failures")"
}

fail() {
    echo "$*" >&2
    return 1
}

# Two commands that print nothing would be equal, so emptiness has a check of its own.
equal() {
    [[ $2 == *[![:space:]]* ]] || fail "to expect nothing, use is_empty" || return
    [ "$1" = "$2" ] || fail "got '$1', expected '$2'"
}

is_empty() {
    [ -z "$1" ] || fail "got '$1', expected nothing"
}

# compares_as STATUS FILE FILE: both can be read and hold something, and cmp gives that status.
# They are copied first, as a pipe can be read only once.
compares_as() {
    local first=$BATS_TEST_TMPDIR/first-$BASHPID second=$BATS_TEST_TMPDIR/second-$BASHPID
    cat -- "$2" >"$first" && cat -- "$3" >"$second" || return
    [[ -s $first && -s $second ]] || fail "$2 or $3 is empty" || return
    exits_with "$1" cmp "$first" "$second"
}

same() {
    compares_as 0 "$1" "$2" || fail "$1 and $2 are not the same"
}

differ() {
    compares_as 1 "$1" "$2" || fail "$1 and $2 do not differ"
}

# Passes its input on, and fails if there is none: a loop over nothing would check nothing.
some() {
    grep . || fail "the list is empty"
}

exits_with() {
    local status=0
    "${@:2}" || status=$?
    equal $status "$1"
}

# refuses STATUS PATTERN COMMAND...: it fails with that status and one line that fits the pattern.
refuses() {
    local wanted=$1 pattern=$2 status=0 said
    shift 2
    said=$("$@" 2>&1 >/dev/null) || status=$?
    [[ $status == "$wanted" && $said != *$'\n'* && $said =~ ^mb[a-z]+:\ .*$pattern ]] ||
        fail "$*: status $status, and said: $said"
}

# warns PATTERN COMMAND...: it succeeds, with one warning that fits the pattern.
warns() {
    local said
    said=$("${@:2}" 2>&1 >/dev/null) || fail "${*:2}: it failed, and said: $said" || return
    [[ $said != *$'\n'* && $said =~ ^mb[a-z]+:\ warning:\ .*$1 ]] || fail "${*:2} said: $said"
}

is_silent() {
    local said
    said=$("$@" 2>&1 >/dev/null) || fail "$*: it failed, and said: $said" || return
    is_empty "$said"
}

# files_are NAME...: the folder holds these and no others, hidden or not.
files_are() {
    equal "[$(find . -mindepth 1 -printf '%P\n' | LC_ALL=C sort | xargs)]" "[$*]"
}

# Only Linux has nameless files. Elsewhere SIGKILL leaves the hidden draft of an output.
remove_what_sigkill_leaves() {
    [ "$SYSTEM" = linux ] || rm -f .mb*-[0-9]*
}

# expect MODULE FUNCTION [ARGUMENT...]: runs a check from the folder expect.
expect() {
    PYTHONPATH=$ROOT/tests/cli/expect python3 -c \
        'import sys; getattr(__import__(sys.argv[1]), sys.argv[2])(*sys.argv[3:])' "$@"
}

# The view line that these options come to.
view_of() {
    mbcompute --print-views -i 1000 "$@"
}

# A stream's last frame without its header.
raster() {
    local end
    end=$(grep -abo '^ENDHDR$' "$1" | tail -n 1) || return
    tail -c +$((${end%:*} + 8)) "$1"
}

# peak_memory COMMAND...: the most kilobytes that any one of its processes used.
peak_memory() {
    env time -f %M -o "$BATS_TEST_TMPDIR/memory" "$@" >/dev/null || return
    cat "$BATS_TEST_TMPDIR/memory"
}

needs_plain_build() {
    [ -z "${SANITIZED:-}" ] || skip "sanitizers need memory of their own"
}

slow_when_sanitized() {
    [ -z "${SANITIZED:-}" ] || skip "too slow under sanitizers"
}

# eventually COMMAND...: waits until it succeeds.
eventually() {
    local end=$((SECONDS + PATIENCE))
    until "$@"; do
        ((SECONDS < end)) || fail "never true: $*" || return
        sleep 0.05
    done
}

# probe FILE ENTRIES
probe() {
    ffprobe -v error -count_frames -show_entries "stream=$2" -of csv=p=0 "file:$1"
}

free_port() {
    python3 -c 'import socket; print(socket.create_server(("127.0.0.1", 0)).getsockname()[1])'
}

# stages_of PID: its children, but for the shell that guards them.
stages_of() {
    local children child
    children=$(cat "/proc/$1"/task/*/children 2>/dev/null) || true
    for child in $children; do
        grep -qs 'while read -r line' "/proc/$child/cmdline" || echo "$child"
    done
}

# are_gone PID...: there is at least one, and none of them runs.
are_gone() {
    local id
    for id in "${@:-none}"; do
        [[ $id =~ ^[0-9]+$ ]] || fail "'$id' is no process" || return
        ! grep -qs '^State:.[^Z]' "/proc/$id/status" || return
    done
}

# catches SIGNAL PID: it has installed a handler for the signal of that name.
catches() {
    local mask
    mask=$(sed -n 's/^SigCgt:./0x/p' "/proc/$2/status") || return
    ((mask >> ($(kill -l "$1") - 1) & 1))
}

# A command line that reads a stream, and holds its writer up for over a second. It reads a part
# first, so that the writer's clock is running by then, however late that has started.
# shellcheck disable=SC2034
SLOW_READER='{ head -c 4000000; sleep 1.3; cat; } >/dev/null'

# on_terminal COMMAND_LINE: what it shows on a terminal.
on_terminal() {
    TERM=xterm script -qec "$1" /dev/null </dev/null
}
