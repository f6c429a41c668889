#!/bin/sh
# usage: includes.sh [ROOT]
# Fails on an include that points the wrong way: to another program, or to a later folder of common.
set -eu
cd "${1:-.}"

grep -rn --include='*.[ch]' '^ *# *include *"' cmd common | awk -F '[:"]' '
    BEGIN {
        count = split("base text system math cli view stream color pipeline palette", folders, " ")
        for (i = 1; i <= count; i++)
            rank["common/" folders[i]] = i
    }
    function folder(path, parts) {
        split(path, parts, "/")
        return parts[1] "/" parts[2]
    }
    {
        from = folder($1)
        to = folder($4)
        own = from ~ /^cmd/ ? count + 1 : from in rank ? rank[from] : 0
        if (!own || $4 ~ /\.\./ || (to != from && !(to in rank && rank[to] < own))) {
            print $1 ":" $2 ": may not include " $4
            wrong = 1
        }
    }
    END { exit wrong }'
