#!/bin/bash
# usage: BUILD=DIRECTORY tests/run.sh TEST...
# Runs bats files, cmocka programs and Node tests side by side, shows what failed, and counts.
set -euo pipefail

logs=$(mktemp -d)
trap 'rm -rf "$logs"' EXIT

run_one() {
    local log=$logs/${1##*/}.log status=0
    case $1 in
    *.bats) bats --tap --print-output-on-failure "$1" ;;
    *.js) node --test-reporter=tap "$1" ;;
    *) CMOCKA_MESSAGE_OUTPUT=TAP ${RUNNER:-} "$1" ;;
    esac </dev/null >"$log" 2>&1 || status=$?

    # A crash, or a file with no test in it, must count too.
    if ! grep -q '^not ok' "$log" && { [ "$status" -ne 0 ] || ! grep -q '^ok' "$log"; }; then
        echo "not ok: it ended with status $status" >>"$log"
    fi
    if grep -q '^not ok' "$log"; then
        echo "FAILED $1"
        grep -v '^ok' "$log"
    else
        echo "passed $1 in $SECONDS s"
        grep -i '^ok.* # skip' "$log" | sed 's/^ok [0-9]*/    skipped:/' || true
    fi
}

# The first python3 on the path may be one without Debian's packages.
mkdir "$logs/bin"
for PYTHON in python3 /usr/bin/python3; do
    PYTHON=$("$PYTHON" -c 'import numpy, PIL, sys; print(sys.executable)' 2>/dev/null) || continue
    printf '#!/bin/sh\nexec "%s" "$@"\n' "$PYTHON" >"$logs/bin/python3"
    chmod +x "$logs/bin/python3"
    break
done

# With PYTHONOPTIMIZE, Python would skip every assertion.
unset MAKEFLAGS MAKELEVEL MFLAGS PYTHONOPTIMIZE
export SYSTEM=${SYSTEM:-linux}
export logs PATH="$BUILD/bin:$BUILD/tests:$logs/bin:$PATH" PYTHONDONTWRITEBYTECODE=1
export OPENBLAS_NUM_THREADS=1 ASAN_OPTIONS=exitcode=99 UBSAN_OPTIONS=exitcode=99
export -f run_one
printf '%s\0' "$@" | xargs -0 -n 1 -P "$(nproc)" bash -c 'run_one "$@"' bash

passed=$(cat "$logs"/*.log | grep '^ok' | grep -vci '# skip' || true)
failed=$(cat "$logs"/*.log | grep -c '^not ok' || true)
echo "$passed passed, $failed failed"
[ "$failed" -eq 0 ] && [ "$passed" -gt 0 ]
