#!/usr/bin/env bats
# Installing as users do. One test installs the package on this machine, and removes it again.

load ../cli/helper

as_root() {
    if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}

# works_from PREFIX: with nothing else of ours on the path, and from another folder.
works_from() (
    mkdir elsewhere
    cd elsewhere || return
    PATH=$1/bin:/usr/bin:/bin
    equal "$(command -v mbcompute)" "$1/bin/mbcompute"
    mbcompute -w 700 | mbcolor -p Hippi | mbencode >out.png
    pngcheck out.png
    mbrender -w 700 -p Hippi
    same out.png mandelbrot.png
    mbrender -w 32 --to '-r 1' -o zoom.gif
    for program in "$ROOT"/cmd/*; do
        "$1/bin/${program##*/}" --version
        ls "$1/share/bash-completion/completions/${program##*/}"
    done
    for page in "$ROOT"/man/*.[157]; do
        ls "$1/share/man/man${page##*.}/${page##*/}"*
    done
)

@test "from a clone, which is then removed" {
    git -c safe.directory='*' clone -q "file://$ROOT" clone
    make -C clone -s -j "$(nproc)" install PREFIX="$PWD/my tools" CC=gcc CFLAGS='-O1 -DOURS' \
        LDFLAGS=-Wl,--build-id=0xc0ffee00
    grep -q -- ' gcc .* -O1 -DOURS' clone/build/flags
    readelf -n 'my tools/bin/mbcolor' | grep c0ffee00
    rm -rf clone
    works_from "$PWD/my tools"
    [ -x 'my tools/share/doc/mbtools/examples/poster.sh' ]
}

@test "DESTDIR is honoured, and uninstall leaves no file" {
    make -C "$ROOT" -s install DESTDIR="$PWD/stage" PREFIX=/opt/mb
    [ -x stage/opt/mb/bin/mbjoin ]
    make -C "$ROOT" -s uninstall DESTDIR="$PWD/stage" PREFIX=/opt/mb
    is_empty "$(find stage ! -type d)"
}

@test "the tarball builds a package without git, and that installs" {
    [ ! -e /usr/bin/mbcompute ] || skip "mbtools is installed here already"
    make -C "$ROOT" -s dist
    version=$(mbcompute --version)
    tar -xf "$BUILD/mbtools-${version##* }.tar.gz"
    make -C mbtools-* -s -j "$(nproc)" deb CFLAGS=-O1
    mv mbtools-*/build/*.deb .
    rm -rf mbtools-*/
    for library in libnetpbm libpng zlib libmpfr libjpeg libgif libmicrohttpd libopenexr; do
        dpkg-deb -f ./*.deb Depends | grep $library
    done
    equal "$(dpkg-deb -f ./*.deb Recommends)" 'chafa, ffmpeg'
    teardown() {
        as_root dpkg --purge mbtools || return
        no_subshell_failed
    }
    as_root dpkg --path-include '*' -i ./*.deb
    works_from /usr
}
