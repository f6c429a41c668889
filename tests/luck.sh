#!/bin/sh
# usage: luck.sh FILE...
# Fails on a line of a bats test that could pass with nothing checked, or fail by chance.
# ShellCheck finds two more kinds: "! command", and "local name=$(command)".
set -eu

awk '
    function refuse(advice) {
        print FILENAME ":" FNR ": " advice
        wrong = 1
    }
    /^ *#/ { next }
    /(cmp|diff) .*<\(.*<\(|\| *(cmp|diff) .*<\(/ {
        refuse("both sides may be empty; use same")
    }
    /for [a-z_]+ in [^"]*\$\(mb/ && !/\| some\)/ || /done < <\(/ && !/some/ {
        refuse("the loop may run over nothing; pass its list through some")
    }
    /exit 1 *}/ {
        refuse("awk passes on no rows, and END overrules this status; judge in END")
    }
    /^ *(\{ )?[a-z][^\047"(){]* && / && !/\|\|/ && !/\} \|/ {
        refuse("bats ignores a failure to the left of &&; write two commands")
    }
    /[^|]\| *grep -[a-zA-Z]*q/ && !/echo / {
        refuse("grep -q stops reading, and SIGPIPE may fail the writer; leave out -q")
    }
    /--max-time|timeout [0-9]|^    sleep / {
        refuse("a busy machine outlasts any time; use eventually, or $PATIENCE")
    }
    END { exit wrong }' "$@"
