#!/bin/sh
# usage: install-packages.sh PACKAGE...
# Installs those of these Debian packages that are missing. Elsewhere it lists them.
set -eu

if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian or Ubuntu, so nothing is installed for you."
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
