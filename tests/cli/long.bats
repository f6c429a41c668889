#!/usr/bin/env bats
# Long orbits, the highest limits, and the orbit cache.

load helper
load exact
view=()

has_long_pixels() {
    expect fields has_listed_pixels "$ROOT/tests/fixtures/long-pixels.tsv" "$1" field
}

@test "every listed pixel near small copies" {
    slow_when_sanitized
    for name in shark28 shark13 shark17 shark10 shark12; do
        known_view $name
        mbcompute "${view[@]}" --channels iter,mu >field
        has_long_pixels $name
    done
    known_view shark26
    mbcompute "${view[@]}" -i 5e6 --channels iter,mu >field
    has_long_pixels shark26
}

@test "orbits of 30 and 50 million steps are right, and take under 300 MB" {
    needs_plain_build
    for name in shark22 shark8; do
        known_view $name
        [ "$(peak_memory mbcompute "${view[@]}" --channels iter,mu -j 2 -o field)" -lt 300000 ]
        has_long_pixels $name
    done
}

@test "counts past 2^32" {
    slow_when_sanitized
    known_view shark23
    mbcompute "${view[@]}" -i 5e9 --channels iter,mu,distance >field
    expect long_counts agree field 27078 4294967296 1e-6 "${view[@]}"
}

@test "every channel is right where samples go round a copy, on it or beside it" {
    mbfind -x -0.16 -y 1.03 -r 0.1 --dive 1e-40 | tail -n 1 >view
    read -ra line <view
    CYCLES=3 all_exact 150 "${line[@]:4:6}" -i $((${line[-1]} * 1000))
    known_view flake
    all_exact 8 "${view[@]:4}"
    known_view 1e50
    all_exact 4 "${view[@]:4}"
}

@test "a view far smaller than its copy is right" {
    slow_when_sanitized
    known_view shark17
    exact 3 "${view[@]:4}" -i 2e6
    mbfind -x -0.7435 -y 0.1315 -r 0.002 --dive 1e-60 >views
    read -ra copy < <(sed -n 3p views)
    read -ra beside < <(sed -n 4p views)
    exact 20 "${beside[@]:4:4}" -r "${copy[9]/e*/}e$((${copy[9]#*e} - 4))" -i 1e5
}

@test "the highest limit passes through every program" {
    highest=1000000000000000
    inside=$(view_of -w 8 -h 6 -x -1 -y 0 -r 0.2 -i 1e15)
    equal "${inside##* -i }" $highest
    mbcompute --views - --channels iter,mu,distance,stripe,period <<<"$inside" >field
    mbdump --info field | grep -x "limit $highest"
    mbdump --info field | grep 'iter:f64.*period:f64'
    equal "$(mbdump --channels iter,period field | cut -d ' ' -f 3- | sort -u)" "$highest 2"
    mbcolor -m escape field | mbencode -o inside.png
    mbimport inside.png | grep -- "-i $highest"
    for format in kfr f3; do
        mbexport -f $format <<<"$inside" | mbimport - | grep -- "-i $highest"
    done
    equal "$(mbseq -n 3 -i 1e14 --to '-i 3e14' | sed -n '2s/.* -i //p')" 200000000000000
    equal "$(mbcompute -w 1 -h 1 -x 1 -i 1e15 --channels iter,stripe | mbdump --channels iter)" '0 0 5'
}

@test "iter is u32 up to 4e9, and cannot be above that" {
    mbcompute -w 1 -x 1 -i 4e9 | mbdump --info | grep iter:u32
    mbcompute -w 1 -x 1 -i 4000000001 | mbdump --info | grep iter:f64
    refuses 2 'use iter:f64' mbcompute -i 5e9 --channels iter:u32
}

@test "colours tell the highest counts apart" {
    expect colors follow_long_counts
}

@test "an orbit that cannot fit in memory is refused" {
    needs_plain_build
    ulimit -v 150000
    refuses 1 'reference orbit' mbcompute -j 1 -w 8 -F tricorn -x 0.25000000000000000001 -r 1e-40 \
        -i 4e9 -o out
    files_are
}

@test "a long orbit shows its steps, and the most time that is left" {
    mbcompute -w 8 -x 0.25000000000000000001 -r 1e-40 -i 1e9 --progress >field 2>said 3>&- &
    eventually grep -x 'mbcompute: reference orbit at step [1-9][0-9]*, at most [0-9:]* left' said
    kill $!
}

# with_cache OPTION...: the field is the same as with no cache. Leaves what is said in "said".
with_cache() {
    mbcompute "$@" >plain
    mbcompute "$@" --orbit-cache kept/orbits --progress 2>said | same - plain
}

computed_orbit() {
    grep -q 'reference orbit' said
}

@test "a cached orbit serves another size, look or part" {
    known_view 4e533
    with_cache "${view[@]}" -w 64 -h 36
    computed_orbit
    equal "$(find kept -type f | wc -l)" 1
    for other in '-w 64 -h 36' '-w 30 -h 50 -s 3' '-w 9999 -h 5624 --part 1/5624' \
        '-w 64 -h 36 --channels mu,distance,stripe'; do
        read -ra option <<<"$other"
        with_cache "${view[@]}" "${option[@]}"
        exits_with 1 computed_orbit
    done
    mbrender "${view[@]}" -w 40 -h 30 --look silk --orbit-cache kept/orbits --progress -o a.png 2>said
    exits_with 1 computed_orbit
    mbrender "${view[@]}" -w 40 -h 30 --look silk -o - | same - a.png
}

@test "a cached orbit is taken further where it stopped" {
    for name in 1e1086 ship330 hybrid25; do
        known_view $name
        with_cache "${view[@]}" -w 32 -h 18 -i $((view[5] / 5))
        with_cache "${view[@]}" -w 32 -h 18
        with_cache "${view[@]}" -w 32 -h 18
        exits_with 1 computed_orbit
    done
    for more in '-F tricorn' '-J 0.25000001,0'; do
        read -ra option <<<"$more"
        with_cache -w 8 -x 0.25000001 -y 0 -r 1e-30 -i 9000 "${option[@]}"
        with_cache -w 8 -x 0.25000001 -y 0 -r 1e-30 -i 90000 "${option[@]}"
        computed_orbit
    done
}

@test "a damaged or foreign orbit file is passed over, and written again" {
    deep=(-w 16 -x 0 -y 1 -r 1e-90 -i 999)
    with_cache -w 16 -x -2 -y 0 -r 1e-90 -i 999
    mv kept/orbits/*.orbit foreign
    with_cache "${deep[@]}"
    file=$(echo kept/orbits/*.orbit)
    cp "$file" whole
    head -c -1 whole >short
    cp whole altered
    echo | dd of=altered bs=1 seek=700 conv=notrunc status=none
    : >empty
    for bad in foreign short altered empty; do
        cp $bad "$file"
        with_cache "${deep[@]}"
        computed_orbit
        with_cache "${deep[@]}"
        exits_with 1 computed_orbit
    done
}

@test "a cache that cannot be written costs a warning, and leaves no part of a file" {
    known_view 4e533
    mbcompute "${view[@]}" -w 4 -h 3 >plain
    prlimit --fsize=2000 mbcompute "${view[@]}" -w 4 -h 3 --orbit-cache orbits 2>said | same - plain
    grep -x 'mbcompute: warning: cannot keep the orbit in orbits: .*too large' said
    is_empty "$(ls -A orbits)"
    refuses 2 'not a folder' mbcompute --orbit-cache plain
    refuses 2 'not a folder' mbcompute --orbit-cache plain/orbits
    mbcompute -w 8 --orbit-cache unused >shallow
    files_are orbits plain said shallow
}
