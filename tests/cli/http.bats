#!/usr/bin/env bats
# mbserve's HTTP: who may save, slow senders, and RFC 9110 and 9112.

load helper
# shellcheck source=tests/cli/server.bash
source "$BATS_TEST_DIRNAME/server.bash"

SAVE='mandelbrot?width=4&save=true'

# raw LINE...: sends them as a request, and leaves all that comes back in the file headers.
raw() {
    connect
    printf '%s\r\n' "$@" 'Connection: close' '' >&4
    timeout "$PATIENCE" cat <&4 >headers
    head -n 1 headers | cut -d ' ' -f 2
}

@test "another site cannot save, but gets pictures" {
    mkdir saved
    serve --save-dir saved
    for said in 'Sec-Fetch-Site: cross-site' 'Sec-Fetch-Site: same-site' 'Origin: null' \
        'Origin: http://other.example' 'Origin: http://127.0.0.1:1' "Origin: ${url%/}0" \
        'Referer: http://other.example/' 'Host: other.example' 'Host: localhost.example' \
        'Host: 127.0.0.1.example' 'Host: notlocalhost' 'Host: 0.0.0.0'; do
        get 403 "$SAVE" -H "$said"
        grep -F "${said%%:*} is" body
        get 200 'mandelbrot?width=4' -H "$said"
    done
    get 403 "$SAVE" -H 'Host: other.example' -H 'Origin: http://other.example' \
        -H 'Sec-Fetch-Site: same-origin'
    equal "$(raw "GET http://other.example/$SAVE HTTP/1.1" 'Host: localhost')" 403
    files_are body headers saved
}

@test "the user's own client, page or tunnel can save" {
    mkdir saved
    serve --save-dir saved
    for said in 'Accept: */*' 'Sec-Fetch-Site: none' 'Sec-Fetch-Site: same-origin' \
        "Origin: ${url%/}" "Referer: $url?a" 'Host: LOCALHOST:9' 'Host: mb.localhost' \
        'Host: [::1]:9' 'Host: 127.0.0.2'; do
        get 200 "$SAVE" -H "$said"
        rm "saved/$(header X-Saved)"
    done
}

@test "HEAD never saves" {
    mkdir saved
    serve --save-dir saved
    get 200 "$SAVE" --head
    [[ $(header X-Saved) == no* ]]
    files_are body headers saved
}

@test "a request that trickles in is cut off, be it the first or a later one" {
    serve --max-idle 1
    trickle() {
        printf '%bGET / HTTP/1.1\r\nHost: a\r\nX: ' "$1"
        for _ in $(seq $((10 * PATIENCE))); do sleep 0.1 && printf x || return; done
    }
    for earlier in '' 'HEAD / HTTP/1.1\r\nHost: a\r\n\r\n'; do
        connect
        if (trickle "$earlier" >&4); then fail 'the connection stayed open'; fi
    done
}

@test "the deadline starts again with each request" {
    serve --max-idle 3
    outlasts_the_limit() (
        connect
        for _ in $(seq 9); do
            printf 'HEAD / HTTP/1.1\r\nHost: a\r\n\r\n' >&4
            sleep 0.5
        done
        printf 'HEAD / HTTP/1.0\r\n\r\n' >&4
        equal "$(grep -c '^HTTP/1.. 200' <&4)" 10
    )
    # A client that the machine holds up is rightly cut off, and tries again. With one deadline for
    # all its requests, it would be cut off every time.
    eventually outlasts_the_limit
}

@test "a 304 has no body, and no length but the true one" {
    serve
    for target in 'mandelbrot?width=30' style.css; do
        get 200 "$target"
        tag=$(header ETag) size=$(wc -c <body) caching=$(header Cache-Control)
        equal "$(raw "GET /$target HTTP/1.1" 'Host: a' "If-None-Match: W/$tag")" 304
        lacks_header Content-Length || equal "$(header Content-Length)" "$size"
        equal "$(header ETag) $(header Cache-Control)" "$tag $caching"
        lacks_header Transfer-Encoding
        is_empty "$(sed '1,/^\r$/d' headers)"
    done
}

@test "a target may be in absolute form, and HTTP/1.1 needs one Host" {
    serve
    get 200 'mandelbrot?width=9'
    mv body wanted
    get 200 '' --request-target "${url}mandelbrot?width=9"
    same body wanted
    get 200 '' --request-target 'HTTPS://a.example'
    same body "$ROOT/cmd/mbserve/explorer/index.html"
    equal "$(raw 'GET http:///choices HTTP/1.1' 'Host: a')" 400
    equal "$(raw 'GET /choices HTTP/1.1')" 400
    equal "$(raw 'GET /choices HTTP/1.1' 'Host: a' 'host: b')" 400
    equal "$(raw 'GET /choices HTTP/1.0')" 200
}
