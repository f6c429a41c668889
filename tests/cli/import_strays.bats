#!/usr/bin/env bats
# mbimport: no value is dropped without a word.

load helper

PLACES=$ROOT/tests/fixtures/locations

# entry LINE...: writes a .par of one entry with these lines.
entry() {
    printf '%s\n' 'A {' "$@" '}' >a.par
}

# changed FILE SED_SCRIPT: writes the fixture, changed so.
changed() {
    sed "$2" "$PLACES/$1" >changed
    differ changed "$PLACES/$1"
}

@test "in every format, a number that is split by a line end or a space is refused" {
    for case in 'spiral.kfr 120 00' 'spiral.kfr 2.5E0 12' 'spiral.kfr 2.5 E012' 'cubic.fct =4 00' \
        'cubic.fct =0 .75' 'dust.xpf 3 00' 'dust.xpf 0.15 6' 'dust.xpf 0.2 5' 'valley.fdn 3 000' \
        'needle.ini 60 000' 'needle.ini 2 E157' 'flat.toml 4 5.0' 'flat.toml 4E1 00' \
        'spiral.f3.toml 12 _000' 'spiral.f3.toml 0.1318 259'; do
        read -r file start end <<<"$case"
        for gap in '\n' ' '; do
            changed "$file" "s/$start$end/$start$gap$end/"
            refuses 1 'changed: line [0-9]+: ' mbimport changed
        done
    done
}

@test "a value too many is refused" {
    for case in 'dust.xpf s/300/300 "7"/' 'dust.xpf s/#t/#t #f/' 'needle.ini s/60000/"60" 000/' \
        'needle.ini s/.location./& depth = 5/' 'cubic.fct s/.function]/& 7/' \
        'cubic.fct s/^@bailout.*/@a=(0,0) 7/' 'spiral.f3.toml 1a render = { a = 1, 00, b = 2 }'; do
        changed "${case%% *}" "${case#* }"
        refuses 1 'changed: .*(too many|expected)' mbimport changed
    done
}

@test "other text with no key is warned of, and the view stays" {
    for case in 'spiral.kfr s/0,128/0,\n128/' 'spiral.kfr 4a Iterations=7' 'cubic.fct 9a maxiter 7'; do
        changed "${case%% *}" "${case#* }"
        warns 'is no key with a value' mbimport changed
        equal "$(mbimport changed)" "$(mbimport "$PLACES/${case%% *}")"
    done
    changed spiral.f3.toml '/^height/a bailout.iterations = 7'
    warns 'image.bailout.iterations is not known' mbimport changed
}

@test "a key that comes twice is warned of, and the last holds" {
    for case in 'spiral.kfr 4a Iterations: 7' 'cubic.fct 9a maxiter=7' 'valley.fdn 9a max_iter=7' \
        'needle.ini 6a depth = 7' 'flat.toml 1a iterations = 6\niterations = 7' \
        'spiral.f3.toml /^iterations/a iterations = 7'; do
        changed "${case%% *}" "${case#* }"
        warns 'comes twice, and we take the last' mbimport changed
        mbimport changed | grep -w -- '-i 7'
    done
}

@test ".par: a number broken across lines is refused, and a backslash mends it" {
    entry 'type=julia corners=0/4/0/3 params=-0.8/' 0.156
    refuses 1 "A: '0.156' after params has no key" mbimport a.par
    entry 'type=julia params=-0.8 /' 0.156
    refuses 1 "A: '0.156' after params has no key" mbimport a.par
    entry 'type=mandel corners=0/4/0/3 maxiter=50' 00
    refuses 1 "'00' after maxiter" mbimport a.par
    entry 'type=mandel center-mag=0/0/1' e+009
    refuses 1 "'e.009' after center-mag" mbimport a.par
    entry 'type=mandel corners=0/4/0/3' /1/1
    refuses 1 "'/1/1' after corners" mbimport a.par

    entry "type=julia corners=0/4/0/3 params=-0.8/\\" "0.156 maxiter=50\\" 00
    equal "$(mbimport a.par 2>&1)" '-w 1024 -h 768 -x 2 -y 1.5 -r 4 -i 5000 -J -0.8,0.156 # A'
}

@test ".par: other words are warned of, once, and the view stays" {
    for case in "'by' is no key/maxiter=50 by some one" "'7' is no key/maxiter=50 inside=1 7" \
        "'maxiter' is no key/maxiter=50 float=y maxiter = 9" 'maxitr is not known/maxiter=50 maxitr=9'; do
        entry 'type=mandel corners=0/4/0/3' "${case#*/}"
        warns "${case%/*}" mbimport a.par
        equal "$(mbimport a.par)" '-w 1024 -h 768 -x 2 -y 1.5 -r 4 -i 50 # A'
    done
    entry 'reset type=mandel corners=0/4/0/3 float=y inside=0 cyclerange=0/255 video=SF7'
    is_silent mbimport a.par
}

@test ".par: a list with too many numbers" {
    entry 'type=mandel corners=0/4/0/3/0/0/7'
    refuses 1 'four numbers or six' mbimport a.par
    entry 'type=mandel center-mag=0/0/1/1/0/0/7'
    refuses 1 'over six numbers' mbimport a.par
    entry 'type=julia corners=0/4/0/3 params=0/1/3'
    warns 'params: this type takes 2' mbimport a.par
    entry 'type=julia corners=0/4/0/3/0/0/ params=0/1/0/0'
    is_silent mbimport a.par
}

@test ".par: colours broken across lines are refused, unless all 256 came before" {
    for first in z00 z000; do
        entry "colors=$first" 0z0
        refuses 1 "colors: '0z0' after them has no key" mbcolor -p ./a.par /dev/null
    done
    entry 'type=mandel corners=0/4/0/3 colors=z00' 0z0
    equal "$(mbimport --colors a.par 2>said)" '-w 1024 -h 768 -x 2 -y 1.5 -r 4 -i 150 # A'
    grep "palette is left out: A: colors: '0z0'" said
    entry 'type=mandel corners=0/4/0/3 colors=z00<254>00z' remark
    mbimport --colors a.par | grep -- '-p ff0000,.*,0000ff$'
}
