#!/usr/bin/env bats
# What mbserve does for the explorer: formulas and looks, lines, posted files and films.

load helper
# shellcheck source=tests/cli/server.bash
source "$BATS_TEST_DIRNAME/server.bash"

# line STATUS TEXT [QUERY]
line() {
    get "$1" "parameters?${3:-}" -G --data-urlencode "line=$2"
}

@test "formulas, the axis, a stretch, jitter and looks are drawn as by mbrender" {
    serve
    while read -r query options; do
        get 200 "mandelbrot?width=40&iterations=60&$query"
        # shellcheck disable=SC2086
        mbrender -w 40 -i 60 $options -o - | same - body
    done <<END
formula=burning-ship -F burning-ship
formula=buffalo&axis=up -F buffalo --axis up
power=3&formula=celtic,tricorn:4 -F celtic,tricorn:4 --power 3
formula=celtic&julia=-0.8+0.1i -F celtic -J -0.8,0.1
axis=down&ypos=0.5&stretch=2,-30 --axis down -y 0.5 --stretch 2,-30
jitter=true&samples=2 --jitter -s 2
jitter=false
palette=Tide&relief=0.2&look=silk --look silk -p Tide --relief 0.2
END
    get 200 'find?formula=burning-ship&axis=up&stretch=2&count=2&width=60'
    mbfind -F burning-ship --axis up --stretch 2 -n 2 -w 60 | same - body
    for query in formula=list formula=ship power=17 axis=left stretch=0 jitter=some look=list \
        look=slik inside-palette=./file; do
        get 400 "mandelbrot?$query"
        grep -q "${query%=*}" body
    done
}

@test "/choices has every formula, and every option of mbcolor that draws" {
    serve
    get 200 choices
    python3 -c 'import json; all = json.load(open("body"))
print(*(formula["name"] for formula in all["formulas"]))
print(*(formula["name"] for formula in all["formulas"] if formula["axis"] == "down"))
print(*all["colorParameters"])' >names
    mbcolor --help | sed -n 's/^ *\(-., \)\?--\([a-z0-9-]*\).*/\2/p' |
        grep -vx 'list\|out\|progress\|quiet\|help\|version' >options
    equal "$(cat names)" "$(mbcompute -F list | awk '{ print $1 }' | xargs)
burning-ship buffalo
$(xargs <options)"
}

@test "/looks has the pixels of each look" {
    serve --max-samples 1e5
    get 200 'looks?width=24&formula=tricorn&iterations=50&offset=0.5'
    python3 -c 'import email, sys
head = f"Content-Type: {sys.argv[1]}\r\n\r\n".encode()
for part in email.message_from_bytes(head + open("body", "rb").read()).get_payload():
    open(part.get_filename(), "wb").write(part.get_payload(decode=True))' "$(header Content-Type)"
    for look in none $(mbcolor --look list | awk '{ print $1 }' | some); do
        option=--look=$look
        [ "$look" != none ] || option=--quiet
        mbrender -w 24 -F tricorn -i 50 "$option" --offset 0.5 -o - | same - "$look.png"
    done
    get 400 'looks?width=200'
    get 400 'looks?width=20&look=silk'
}

@test "/parameters turns a line into the query that draws the same" {
    serve
    while read -r options; do
        line 200 "$options"
        get 200 "mandelbrot?$(cat body)"
        eval "mbrender $options -f ppm -o -" | same - <(pngtopam body)
    done <<'END'
--size 40x20 --center -1.76-0.03i -z 10^1 -F burning-ship --axis up --jitter -i 50
-w 30 -J '(-0.8+0.156j)' --rotate 10 --stretch 2 -b 3 -p '#000, #f80' --reverse
-w 30 -p Tide --density 2 --look silk --relief 0.3
-w 30 --look neon --density 2 --look ink
END
    line 200 '$ mbcompute -w 8 -j 1 | mbcolor -p Tide | mbencode -f gif > a.gif' 'span=2'
    equal "$(cat body)" 'width=8&height=6&xpos=-0.75&ypos=0&span=2&palette=Tide'
    line 200 '-w 99000 -h 9000 -x 0 -y 1 -r 1e-30 -i 1e9 # color -m escape'
    equal "$(cat body)" \
        'width=99000&height=9000&xpos=0&ypos=1&span=1e-30&iterations=1000000000&method=escape'
}

@test "no line names a file or a command" {
    printf '#f00\n#00f\n' >palette
    serve
    for text in '-p palette' '# color -P ./palette ' '--views palette' 'mbrender palette' \
        '--batch palette' '--color-with true' '--list' '--look list' '-F list' "-x '1"; do
        line 400 "-w 8 $text"
    done
    line 200 'mbrender -w 8 -o a.png'
    files_are body headers palette
}

@test "/import reads the body, and only the body" {
    serve
    mbrender -w 20 -F celtic --look ink -o saved.png
    get 200 import --data-binary @saved.png
    mbimport saved.png | same - body
    get 200 import --data-binary @saved.png -H 'Transfer-Encoding: chunked'
    mbimport saved.png | same - body
    get 200 import --data-binary $'A { type=mandel corners=-1/1/-1/1 }\nB { type=lambda }\n'
    equal "$(wc -l <body)" 1
    [[ $(header X-Refused) == *lambda* ]]
    get 200 import --data-binary $'A { type=mandel corners=-1/1/-1/1 }\nCafé_5% { type=ifs }\n'
    [[ $(header X-Refused) == *Caf%C3%A9_5%25* ]]

    get 400 import --data-binary "$PWD/saved.png"
    grep '^no location in it' body
    head -c 60 saved.png | get 400 import --data-binary @-
    get 400 import -d ''
    get 400 'import?file=saved.png' --data-binary @saved.png
    get 405 import
    equal "$(header Allow)" POST
}

@test "an upload past the limit is refused, whether it states its length or not" {
    serve --max-upload 1
    printf 'Re: 0\nIm: 1\nZoom: 4\nIterations: 9\n' >place.kfr
    size=$(wc -c <place.kfr)
    head -c $((2 ** 20 - size)) /dev/zero | tr '\0' '\n' >>place.kfr
    get 200 import --data-binary @place.kfr
    echo >>place.kfr
    get 413 import --data-binary @place.kfr
    get 413 import --data-binary @place.kfr -H 'Transfer-Encoding: chunked'
    equal "$(cat body)" "the file is past this server's limit of 1 MiB"
}

@test "/film gives a command that goes from the whole set to the view" {
    serve
    set='-w 32 -h 18 --rotate 20 -F burning-ship'
    get 200 "film?width=32&height=18&rotate=20&formula=burning-ship&palette=%23000,%23fff&\
xpos=-1.76&ypos=-0.03&span=0.1&stretch=2,10&iterations=70"
    sh -c "$(sed 's/-o zoom.mp4/--seconds 1 --fps 3 -o zoom%d.png/' body)"
    frames=(zoom*.png)
    # shellcheck disable=SC2086
    equal "$(mbimport "${frames[0]}" "${frames[-1]}" | sed 's/ # color.*#000,#fff.*//')" \
        "$(mbcompute --print-views $set -i 70
            mbcompute --print-views $set -x -1.76 -y -0.03 -r 0.1 --stretch 2,10 -i 70)"
    get 400 film
    grep 'zoom in first' body
}

@test "an option's letter is answered with its parameter, and a colour needs no #" {
    serve
    for pair in w,width h,height x,xpos y,ypos r,span i,iterations s,samples p,palette J,julia \
        maxiter,iterations colormap,palette; do
        get 400 "mandelbrot?${pair%,*}=1"
        grep -F "(did you mean ${pair#*,}?)" body
    done
    get 200 'mandelbrot?width=20&palette=024,f80,fff'
    mbrender -w 20 -p '#024,#f80,#fff' -f ppm -o wanted.ppm
    same <(pngtopam body) <(pamtopnm wanted.ppm)
}
