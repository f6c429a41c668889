#!/bin/sh
# usage: install-packages.sh PACKAGE...
# Installs those of these Debian packages that are missing. On other systems it installs nothing,
# and prints the command that gets what the programs need.
set -eu

has() { command -v "$1" >/dev/null; }

# command_for MANAGER
command_for() {
    case $1 in
    brew) echo "brew install pkgconf netpbm libpng mpfr isa-l jpeg-turbo giflib libmicrohttpd" \
        "openexr ffmpeg chafa" ;;
    pkg) echo "pkg install gmake pkgconf netpbm png mpfr isa-l jpeg-turbo giflib libmicrohttpd" \
        "openexr ffmpeg chafa" ;;
    apk) echo "apk add build-base pkgconf netpbm-dev libpng-dev zlib-dev mpfr-dev isa-l-dev" \
        "libjpeg-turbo-dev giflib-dev libmicrohttpd-dev openexr-dev ffmpeg chafa" ;;
    dnf) echo "dnf install gcc make pkgconf-pkg-config netpbm-devel libpng-devel zlib-devel" \
        "mpfr-devel isa-l-devel libjpeg-turbo-devel giflib-devel libmicrohttpd-devel" \
        "openexr-devel ffmpeg-free chafa" ;;
    pacman) echo "pacman -S --needed base-devel netpbm libpng zlib mpfr isa-l libjpeg-turbo" \
        "giflib libmicrohttpd openexr ffmpeg chafa" ;;
    esac
}

if ! has apt-get || ! has dpkg-query; then
    echo "This is not Debian or Ubuntu, so nothing is installed for you."
    for manager in apk dnf pacman pkg brew; do
        has $manager || continue
        printf 'What the programs need is installed by:\n    %s\n' "$(command_for $manager)"
        exit 0
    done
    echo "Install what your system calls these packages:"
    printf '    %s\n' "$@"
    exit 0
fi

# A package of another architecture counts only under its full name.
installed=$(dpkg-query -W -f '${db:Status-Status} ${Architecture} ${Package} ${Provides}\n' |
    sed -En -e "s/^installed ($(dpkg --print-architecture)|all) //p" \
        -e 's/^installed ([^ ]*) ([^ ]*).*/\2:\1/p' | tr -s ', ' '\n')
for package; do
    shift
    printf '%s\n' "$installed" | grep -qxF -- "$package" || set -- "$@" "$package"
done
[ $# -gt 0 ] || exit 0

as_root() {
    if [ "$(id -u)" -eq 0 ]; then
        "$@"
    else
        sudo "$@"
    fi
}

if [ "$(id -u)" -ne 0 ] && ! command -v sudo >/dev/null; then
    echo "There is no sudo here. As root, run: apt-get install $*" >&2
    exit 1
fi
echo "Installing $*"
for package; do
    case $package in *:*) as_root dpkg --add-architecture "${package#*:}" ;; esac
done
# One unreachable source should not stop packages that come from another.
as_root apt-get -qq update || true
as_root env DEBIAN_FRONTEND=noninteractive \
    apt-get -qq -y -o DPkg::Lock::Timeout=120 --no-install-recommends install "$@"
