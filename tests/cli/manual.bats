#!/usr/bin/env bats
# The manual is true: its examples run, and it lists the options that exist.

load helper

@test "every example runs, and prints what the page shows" {
    slow_when_sanitized
    for page in "$ROOT"/man/*.[157]; do
        mkdir "${page##*/}"
        cp "$ROOT"/man/examples/* "${page##*/}"
        (cd "${page##*/}" && expect manual examples_run "$page")
    done
}

@test "the README's commands run in silence, and each draws something" {
    slow_when_sanitized
    # The README must put the programs on the path itself.
    ln -s "$BUILD" build
    PATH=${PATH//"$BUILD/bin:"/} expect manual readme_runs "$ROOT/README.md"
}

@test "the pages and the programs have the same options" {
    for program in "$BUILD"/bin/*; do
        expect manual options_match "$ROOT/man" "${program##*/}"
    done
}

@test "the pages name every palette and method" {
    for name in $(mbcolor --list | some); do
        grep -x ".It $name" "$ROOT/man/mbpalette.5"
    done
    for name in $(mbcolor -m list | cut -d ' ' -f 1 | some); do
        grep -x ".It Cm $name" "$ROOT/man/mbcolor.1"
    done
}

@test "cross references lead somewhere, and the README lists every page" {
    grep -ho 'Xr mb[a-z]* [157]' "$ROOT"/man/*.[157] | sort -u | while read -r _ name section; do
        ls "$ROOT/man/$name.$section"
    done
    for page in "$ROOT"/man/*.[157]; do
        grep -F "(man/${page##*/})" "$ROOT/README.md"
    done
}

@test "the gallery's recipe makes the README's pictures" {
    mbrender --batch "$ROOT/man/pictures/gallery.txt" -w 16
    mbrender --batch "$ROOT/man/pictures/film.txt" -w 16 -h 9
    for picture in *; do
        grep -F "man/pictures/$picture" "$ROOT/README.md"
        [ -s "$ROOT/man/pictures/$picture" ]
    done
}

@test "the sheet has a tile for each look, in the order that the README gives" {
    "$ROOT/man/pictures/sheet.sh" sheet.png -w 16 -h 12
    pngtopam sheet.png >sheet
    count=0
    names=$(sed -n '/Row by row/,/^$/ { s/.*Row by row//; p }' "$ROOT/README.md" |
        grep -Po '\x60\K\w+(?=\x60)')
    for look in $names; do
        mbrender -x 0.3592 -y 0.6425 -r 0.018 -w 16 -h 12 --look "$look" -o tile.ppm
        pamcut $((count % 4 * 16)) $((12 * (count / 4))) 16 12 sheet | same - <(pamtopnm tile.ppm)
        count=$((count + 1))
    done
    equal $count "$(mbcolor --look list | wc -l)"
}
