# What the command tests share. Each test runs in an empty folder of its own.

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)

# A spiral in the seahorse valley, with a small copy of the set at a span of 1e-31.
SPIRAL='-x -0.743868581828047789219056391161023684995469327555'
SPIRAL+=' -y 0.131614791126978419389833919419961777679606780129'

setup() {
    set -o pipefail
    mkdir "$BATS_TEST_TMPDIR/work"
    cd "$BATS_TEST_TMPDIR/work" || return
}

fail() {
    echo "$*" >&2
    return 1
}

equal() {
    [ "$1" = "$2" ] || fail "got '$1', expected '$2'"
}

differ() {
    ! cmp -s "$1" "$2" || fail "$1 and $2 are the same"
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
    said=$("$@" 2>&1 >/dev/null) && equal "$said" ''
}

# files_are NAME...: the folder holds these and no others, hidden or not.
files_are() {
    equal "$(find . -mindepth 1 -printf '%P\n' | LC_ALL=C sort | xargs)" "$*"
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
    end=$(grep -abo '^ENDHDR$' "$1" | tail -n 1)
    tail -c +$((${end%:*} + 8)) "$1"
}

# peak_memory COMMAND...: the most kilobytes that any one of its processes used.
peak_memory() {
    env time -f %M -o "$BATS_TEST_TMPDIR/memory" "$@" >/dev/null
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
    for _ in $(seq 600); do
        "$@" && return
        sleep 0.05
    done
    fail "never true: $*"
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

is_gone() {
    ! grep -qs '^State:.[^Z]' "/proc/$1/status"
}

# on_terminal COMMAND_LINE: what it shows on a terminal.
on_terminal() {
    TERM=xterm script -qec "$1" /dev/null </dev/null
}
