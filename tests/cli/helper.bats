#!/usr/bin/env bats
# The helpers can fail: each way for a test to pass with nothing checked is closed.

load helper

# verdict STATUS BODY: bats gives that status to a test of that body.
verdict() {
    printf 'load "%s"\n%s "inner" {\n%s\n}\n' "$ROOT/tests/cli/helper" @test "$2" >inner.bats
    exits_with "$1" env -i PATH="${PATH#"$BATS_LIBEXEC:"}" bats --tap inner.bats >report
    grep 'ok 1 inner' report
}

# shellcheck disable=SC2016
@test "a failure in a substitution fails the test, unless it is expected or a broken pipe" {
    verdict 1 'equal "$(echo a; false)" a'
    verdict 1 'equal "$(false | echo a)" a'
    verdict 1 'same <(echo a) <(echo a; false)'
    verdict 1 'for _ in $(true | some); do :; done'
    verdict 0 'equal "$(false || echo a)" a; equal "$(yes | head -n 1)" y'
}

@test "nothing is neither like nor unlike anything" {
    echo a >a
    echo b >b
    touch empty
    echo a | same a -
    differ a b
    exits_with 1 same a b
    exits_with 1 differ a a
    for other in empty absent; do
        exits_with 1 same $other $other
        exits_with 1 differ a $other
    done
    exits_with 1 equal ' ' ' '
    exits_with 1 is_empty a
    exits_with 1 are_gone
    exits_with 1 are_gone ''
    exits_with 1 are_gone $$
}

@test "the lint knows each kind of line that passes by luck" {
    while read -r line; do
        echo "    $line" >lucky.bats
        exits_with 1 "$ROOT/tests/luck.sh" lucky.bats
    done <<'END'
cmp <(a) <(b)
a | cmp - <(b)
for name in $(mbcolor --list); do
done < <(a)
awk '$1 { exit 1 } END { exit !NR }'
a && b
{ a && b; } >file
a | grep -q b
timeout 5 a
sleep 1
END
    echo '    same <(a) <(b)' >sound.bats
    "$ROOT/tests/luck.sh" sound.bats
}
