#!/bin/bash
# usage: cross.sh MAKE
# Compiles every file for macOS, FreeBSD and musl, with zig, which carries their headers.
# If there is no zig, micromamba installs it under build/.
set -euo pipefail
make=$1

PATH=$PATH:$PWD/build/zig/bin
command -v zig >/dev/null || micromamba create -q -y -p "$PWD/build/zig" -c conda-forge 'zig>=0.15'
export ZIG_GLOBAL_CACHE_DIR=$PWD/build/cross/cache ZIG_LOCAL_CACHE_DIR=$PWD/build/cross/cache

# The compiler is to see our libraries' headers, but none of glibc's, which lie among them.
headers=$PWD/build/cross/include
mkdir -p "$headers"
for name in netpbm png.h pngconf.h pnglibconf.h zlib.h zconf.h mpfr.h gmp.h isa-l jpeglib.h \
    jconfig.h jmorecfg.h gif_lib.h microhttpd.h OpenEXR Imath; do
    ln -sf "$(find /usr/include "/usr/include/$(cc -dumpmachine)" -maxdepth 1 -name $name)" "$headers"
done

# compile TARGET SYSTEM [FLAG]
compile() {
    "$make" objects BUILD="build/cross/$1" CC="zig cc -target $1" SYSTEM="$2" PKG_CONFIG=false \
        CPPFLAGS="-isystem $headers -isystem $headers/OpenEXR -isystem $headers/Imath" \
        CFLAGS="-O1 -g0 -Werror ${3:-}" ISAL=yes JPEG=yes GIF=yes HTTPD=yes EXR=yes
    echo "compiled for $1"
}

# zig turns 512-bit vectors off by name, and a function's own target does not turn them on again.
compile aarch64-macos posix
compile x86_64-freebsd posix -mevex512
compile x86_64-linux-musl linux -mevex512
