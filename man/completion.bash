# Bash completion for mbtools. Options and their choices come from the programs' own help.

_mbtools_values() {
    local program=$1 option=$2 folder=
    [[ $program != */* ]] || folder=${program%/*}/
    case $option in
    p | P | palette | palette2 | inside-palette) "${folder}mbcolor" --list ;;
    look) "${folder}mbcolor" --look list | cut -d ' ' -f 1 ;;
    m | method) "${folder}mbcolor" -m list ;;
    kernel) "${folder}mbcompute" --kernel list ;;
    F | formula) "${folder}mbcompute" --formula list ;;
    channels) echo mu iter angle distance normal stripe trap period multiplier all ;;
    size) echo 720p 1080p 1440p 4k 8k ;;
    *) "$program" --help | sed -En "s/^  (-[^ ]*, )*--?$option(, [^ ]*)* ([a-z0-9]+\|[^ ]*).*/\3/p" |
        tr '|' ' ' ;;
    esac 2>/dev/null
}

_mbtools() {
    local program=$1 word=$2 before=$3 words='' listed='' choice
    COMPREPLY=()
    [[ $before != = ]] || before=${COMP_WORDS[COMP_CWORD - 2]}
    [[ $word != = ]] || word=
    if [[ $word == -* ]]; then
        words=$("$program" --help 2>/dev/null | grep -oE '^  -[^ ]*(, [^ ]*)*' | tr , ' ')
    elif [[ $before =~ ^--?([a-zA-Z0-9-]+)$ ]]; then
        words=$(_mbtools_values "$program" "${BASH_REMATCH[1]}")
        # In a list of channels or formulas, the last is the one to complete.
        [[ $word != *,* ]] || listed=${word%,*}, word=${word##*,}
    fi
    for choice in $words; do
        [[ $choice != "$word"* && ($word == -* || ${choice,,} != "${word,,}"*) ]] ||
            COMPREPLY+=("$listed$choice")
    done
}

complete -o default -F _mbtools mbcolor mbcompute mbdump mbencode mbexport mbfind mbimport mbjoin \
    mbrender mbseq mbserve mbzoom
