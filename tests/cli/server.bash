# Starting and asking mbserve, on a free port of this machine.

# Sets $server to its process and $url to its address. It logs to ../log.
# It has no limit of time unless the test sets one, as a busy machine could reach any.
serve() {
    mbserve --port 0 --max-seconds 1e6 --max-idle 1e6 "$@" >../url 2>../log 3>&- &
    server=$!
    eventually test -s ../url
    url=$(cat ../url)
}

# kill_server SIGNAL: ends it before teardown would.
kill_server() {
    kill "-$1" "$server"
    server=
}

# A sanitizer's report changes the status, so every test checks it.
stop_server() {
    local id=${server:-}
    server=
    [ -z "$id" ] || { kill "$id" && wait "$id"; } || fail "the server failed: $(<../log)"
}

teardown() {
    stop_server || return
    no_subshell_failed
}

# get STATUS TARGET [CURL_OPTION...]: leaves the files body and headers.
get() {
    local wanted=$1 target=$2
    shift 2
    equal "$(curl -sg --noproxy '*' -o body -D headers -w '%{http_code}' "$@" "$url$target")" \
        "$wanted" || { head -c 300 body && false; }
}

# Opens descriptor 4 to the server.
connect() {
    local host=${url#http://}
    host=${host%/}
    exec 4<>"/dev/tcp/${host%:*}/${host#*:}"
}

header() {
    sed -n "s/^$1: \(.*\)\r$/\1/ip" headers | some
}

lacks_header() {
    exits_with 1 grep -i "^$1:" headers
}

children() {
    stages_of "$server" | wc -w
}

has_children() {
    [ "$(children)" -eq "$1" ]
}

# start_slow [CURL_OPTION...]: asks, in the background, for a picture that takes minutes.
start_slow() {
    curl -s --noproxy '*' -o /dev/null "$@" \
        "${url}mandelbrot?width=9000&xpos=0.25&span=1e-9&iterations=1e7&workers=1" 3>&- &
}
