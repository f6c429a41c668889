#!/usr/bin/env bats
# mbserve's routes and limits.

load helper
# shellcheck source=tests/cli/server.bash
source "$BATS_TEST_DIRNAME/server.bash"

@test "it listens on loopback, and gives the pixels of the command line" {
    serve
    [[ $url == http://127.0.0.1:*/ ]]
    get 200 'mandelbrot?width=90&julia=-0.8+0.156i&palette=tide&samples=2&light=30&inside=%23f80'
    mbrender -w 90 -J -0.8+0.156i -p tide -s 2 --light 30 --inside '#f80' -o - | same - body
    equal "$(header Content-Type)" image/png
    get 200 'mandelbrot?width=20&method=distance&format=gif'
    mbrender -w 20 -m distance -f gif -o - | same - body
    equal "$(header Content-Type)" image/gif
    grep -E '127.0.0.1 GET /mandelbrot\?width=20.* 200 [0-9]+ [0-9.]+$' ../log
    equal "$(wc -l <../log)" 2
}

@test "AksAman/mandelbrot's requests work" {
    serve
    query='width=700&height=700&iterations=120&mode=pixel&out=.jpg&scale=1&threshold=1000'
    get 200 "mandelbrot?$query&zoom=1000000&offsetX=0.243&offsetY=0.8115&hue=120&save=true"
    mbrender -w 700 -h 700 -i 120 --threshold 1000 -z 1e6 -x -0.243 -y 0.8115 --hue 120 -f jpeg \
        -o - | same - body
    equal "$(header Content-Type)" image/jpeg
    [[ $(header X-Saved) == no* ]]
    get 200 'mandelbrot?width=30&smooth=false&workers=1000'
    mbrender -w 30 -m escape -o - | same - body
}

@test "HEAD, ETag and caching" {
    serve
    get 200 'mandelbrot?width=30'
    tag=$(header ETag) size=$(wc -c <body)
    [[ $(header Cache-Control) == *max-age=* ]]
    get 200 'mandelbrot?width=30&workers=1' --head
    equal "$(header ETag) $(header Content-Length)" "$tag $size"
    get 304 'mandelbrot?width=30' -H "If-None-Match: \"other\", $tag"
    get 200 'mandelbrot?width=31' -H "If-None-Match: $tag"
    get 405 mandelbrot -d text
    get 404 'explorer/../../etc/passwd' --path-as-is
}

@test "no request names a file or a command" {
    printf '#f00\n#00f\n' >palette
    serve
    for query in palette=palette palette2=./palette out=a.png out=../a.png o=a file=a views=palette \
        color-with=true batch=palette kernel=list method=list list help print-views part=1/2 w=5 \
        --width=5 'width%20height=5' format=/a palette=Hippi%00x; do
        get 400 "mandelbrot?$query"
    done
    get 400 'find?dive=1e-999'
    files_are body headers palette
}

@test "a bad value gets its cause as plain text, and stays text in the log" {
    serve
    get 400 'mandelbrot?width=%3Cb%3E%0D%0AX-Evil:%1b[0m'
    equal "$(cat body)" "width: '<b>??X-Evil:?[0m' is not a number"
    equal "$(header Content-Type)" 'text/plain; charset=utf-8'
    lacks_header X-Evil
    equal "$(wc -l <../log)" 1
    get 400 'mandelbrot?save=maybe'
    get 400 'mandelbrot?width=70000&height=1&out=.gif'
}

@test "limits on samples, iterations and digits" {
    serve --max-samples 400 --max-iterations 1100 --max-digits 30
    get 200 'mandelbrot?width=10&height=10&samples=2&xpos=-0.75&ypos=0.02&span=0.01'
    mbimport body | grep -- '-i 1100 '
    for query in samples=3 scale=3 iterations=1101 span=1e-31 zoom=1e40 xpos=1e-31 julia=0,1e-31 \
        "rotate=0.$(seq -s '' 200)"; do
        get 400 "mandelbrot?width=10&height=10&$query"
        grep limit body
    done
}

@test "a render that takes too long is ended" {
    serve --max-seconds 0.3
    start_slow -D headers -w '%{http_code}' >status
    wait $!
    equal "$(cat status) $(header Retry-After) $(children)" '503 1 0'
}

@test "the pictures of /looks share one time limit" {
    serve --max-seconds 2 --color-with 'sleep 0.3; mbcolor "$@"'
    get 503 'looks?width=8'
    grep 'over 2 seconds' body
}

@test "renders wait their turn, a full queue is told so, and a client that leaves cancels" {
    serve --max-renders 1 --max-queue 1
    start_slow
    running=$!
    eventually has_children 3
    # Of two more, the first to arrive takes the place in the queue. When the other has been
    # refused, the queue is known to be full.
    for client in 0 1; do
        start_slow -w '%{http_code}' >status$client
        clients[client]=$!
    done
    eventually grep -q 503 status0 status1
    refused=$(grep -l 503 status0 status1)
    waiting=${clients[1 - ${refused#status}]}
    get 503 'mandelbrot?width=1'
    grep 'queue is full' body
    equal "$(header Retry-After) $(children)" '1 3'

    # A request is logged after it has given up its place.
    have_left() { [ "$(grep -c 'width=9000.* 499 ' ../log)" -eq "$1" ]; }
    kill "$waiting"
    eventually have_left 1
    equal "$(children)" 3
    kill "$running"
    eventually have_left 2
    equal "$(children)" 0
    get 200 'mandelbrot?width=1'
}

@test "a surplus connection is refused, until another is closed" {
    serve --max-connections 1
    connect
    get 503 choices
    exec 4>&-
    eventually get 200 choices
}

@test "an idle connection is closed and gives up its place, and a long render is not idle" {
    serve --max-idle 1 --max-connections 1 --color-with 'sleep 3; mbcolor'
    connect
    timeout "$PATIENCE" cat <&4
    # A client that the machine holds up before it has asked is idle too, and so tries again.
    eventually get 200 choices
    eventually get 200 'mandelbrot?width=4'
}

@test "saving, within its space" {
    mkdir saved
    serve --save-dir saved --max-save 1
    get 200 'mandelbrot?width=8&iterations=9&inside=%23f00&save=true'
    [[ $(header X-Saved) == w8_h6_x-0.75_y0_r3.5_i9_inside_f00_*.png ]]
    same body "saved/$(header X-Saved)"
    get 503 'mandelbrot?width=700&format=ppm&save=true'
    head -c 1048576 /dev/zero >saved/large
    get 503 'mandelbrot?width=9&save=true'
    [ -n "$(header Retry-After)" ]
    get 200 'mandelbrot?width=9&save=false'
    equal "$(find saved -type f | wc -l)" 2
    refuses 1 'save-dir.*absent' mbserve --port 0 --save-dir absent
}

@test "a stage of the user's is served, and its failure is no picture" {
    echo 'mbcolor "$@" | pnminvert' >stage
    serve --color-with 'sh stage "$@"'
    get 200 'mandelbrot?width=30&palette=Dusk'
    mbrender -w 30 -p Dusk --color-with 'sh stage "$@"' -o - | same - body
    tag=$(header ETag)
    get 304 'mandelbrot?width=30&palette=Dusk' -H "If-None-Match: $tag"
    for stage in 'mbcolor; exit 3' 'mbcolor | head -c 999' true; do
        echo "$stage" >stage
        get 500 'mandelbrot?width=30&palette=Dusk' -H "If-None-Match: $tag"
        equal "$(header Content-Type)" 'text/plain; charset=utf-8'
    done
}

@test "/find, /pipeline, /choices and the page" {
    serve
    get 200 'find?count=2'
    mbfind -n 2 | same - body
    get 404 'find?xpos=-0.2&span=0.1'
    get 200 'pipeline?width=20&inside=%23f80'
    sh body
    get 200 'mandelbrot?width=20&inside=%23f80'
    same body mandelbrot.png
    get 200 choices
    python3 -c 'import json; print(*(p["name"] for p in json.load(open("body"))["palettes"]))' >names
    equal "$(cat names)" "$(mbcolor --list | xargs)"
    get 200 ''
    for file in "$ROOT"/cmd/mbserve/explorer/{*.*,*/*}; do
        get 200 "${file##*/mbserve/explorer/}"
        same body "$file"
    done
}

@test "many requests leave no process or descriptor behind" {
    serve
    descriptors() { find "/proc/$server/fd" -mindepth 1 | wc -l; }
    before=$(descriptors)
    curl -s --noproxy '*' -Z --parallel-max 12 -o 'out#1#2' -w '%{http_code}\n' \
        "${url}mandelbrot?width=[1-20]&palette={Tide,Absent}" | sort | uniq -c | xargs >counts
    equal "$(cat counts)" '20 200 20 400'
    is_as_before() { [ "$(descriptors) $(children)" = "$before 0" ]; }
    eventually is_as_before
}

@test "renders die with the server under SIGKILL, with all that a user's stage started" {
    serve --color-with 'sleep 3600 & echo $! >../id; mbcolor'
    start_slow
    eventually test -s ../id
    eventually has_children 3
    read -ra others <<<"$(cat ../id "/proc/$server"/task/*/children | xargs)"
    kill_server KILL
    eventually are_gone "${others[@]}"
}

@test "SIGTERM ends renders and the server, and a port in use is an error" {
    serve
    port=${url##*:}
    refuses 1 'in use' mbserve --port "${port%/}"
    start_slow
    eventually has_children 3
    mapfile -t stages < <(stages_of "$server")
    stop_server
    are_gone "${stages[@]}"
}
