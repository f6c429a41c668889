#!/bin/sh
# usage: includes.sh [ROOT]
# Fails on an include that points the wrong way:
# - to another program, or to a later folder of common;
# - in a circle among the folders of a program, or among its modules (x.c with x.h is one module);
# - to what a formula's steps are made of, from code that should only ask the formula questions.
set -eu
cd "${1:-.}"

# Lines of "FILE INCLUDED".
includes=$(grep -r --include='*.[ch]' '^ *# *include *"' cmd common | awk -F '[:"]' '{ print $1, $3 }')

echo "$includes" | awk '
    BEGIN {
        count = split("base text system math formula cli view stream color pipeline palette", folders, " ")
        for (i = 1; i <= count; i++)
            rank["common/" folders[i]] = i
    }
    function folder(path, parts) {
        split(path, parts, "/")
        return parts[1] "/" parts[2]
    }
    {
        from = folder($1)
        to = folder($2)
        own = from ~ /^cmd/ ? count + 1 : from in rank ? rank[from] : 0
        if (!own || $2 ~ /\.\./ || (to != from && !(to in rank && rank[to] < own))) {
            print $1 ": may not include " $2
            wrong = 1
        }
    }
    END { exit wrong }'

# tsort fails on a circle, and names its members. main.c is above all the folders of its program.
echo "$includes" | grep '^cmd/.* cmd/' | sed 's/\.[ch]\( \|$\)/\1/g' | tsort >/dev/null
echo "$includes" | grep '^cmd/.* cmd/' | grep -v '/main\.c ' | sed 's,/[^/ ]*\( \|$\),/\1,g' |
    tsort >/dev/null

# Importing and exporting translate formulas, and so may know what they are made of.
! grep -rnE --include='*.[ch]' 'formula/fold\.h|\<formula_step|formula(\.|->)(step|count)' cmd common |
    grep -vE '^([^:]*/formula/|cmd/mb(im|ex)port/|common/view/exchange\.)' ||
    { echo "only the folders named formula may look into a formula" && false; }
