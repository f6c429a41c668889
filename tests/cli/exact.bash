# Checks of mbcompute against direct iteration in MPFR.

# exact COUNT VIEW...: that many samples, picked at random, agree with direct iteration.
exact() {
    exact_in iter,mu:f64,distance:f64 "$@"
}

# The same for every channel. CYCLES is how many of the samples must be in a known cycle.
all_exact() {
    exact_in iter,mu:f64,distance:f64,normal,stripe,trap,period,multiplier "$@"
}

exact_in() {
    local channels=$1 count=$2
    shift 2
    mbcompute -w 97 -h 65 --axis up "$@" --channels "$channels" | mbdump >samples
    shuf -n "$count" --random-source <(seq 7 13 999999) samples |
        direct -w 97 -h 65 "$@" --least-cycles "${CYCLES:-0}"
}

# Sets $view to the options of a well-known location.
# shellcheck disable=SC2034
known_view() {
    read -ra view < <(awk -F '\t' -v name="$1" 'FNR == 1 { for (i = 1; i <= NF; i++) at[$i] = i }
        $1 "" == name { print "-w", $at["width"], "-h", $at["height"], "-i", $at["limit"],
            "-r", $at["span"], "-x", $at["re"], "-y", $at["im"], NF == 8 ? "-F " $2 : "" }' \
        "$ROOT"/tests/fixtures/{deep,formula,hard,long}-views.tsv)
}
