#!/bin/sh
# usage: make-deb.sh FOLDER VERSION
# Makes a package, beside FOLDER, of what is installed in FOLDER/debian/mbtools.
set -eu
umask 022
cd "$1"
tree=debian/mbtools

strip --remove-section .comment "$tree"/usr/bin/*
gzip -9n "$tree"/usr/share/man/man?/*
mkdir "$tree/DEBIAN"

# dpkg-shlibdeps wants to be in a source package.
printf 'Source: mbtools\n\nPackage: mbtools\nArchitecture: any\n' >debian/control
depends=$(dpkg-shlibdeps -O "$tree"/usr/bin/*)
size=$(du -sk "$tree" | cut -f 1)

(cd "$tree" && find usr -type f -exec md5sum {} +) >"$tree/DEBIAN/md5sums"
cat >"$tree/DEBIAN/control" <<END
Package: mbtools
Version: $2
Architecture: $(dpkg --print-architecture)
Maintainer: ${DEBFULLNAME:-mbtools developers} <${DEBEMAIL:-mbtools@example.invalid}>
Installed-Size: $size
Depends: ${depends#shlibs:Depends=}
Recommends: chafa, ffmpeg
Suggests: bash-completion, netpbm, parallel
Section: graphics
Priority: optional
Description: filters that draw the Mandelbrot set and its relatives
 mbcompute writes a field of numbers, at any depth and size; mbcolor colours
 it, and mbencode writes the image or film. See mbtutorial(7).
END
chmod -R go-w,a+rX "$tree"
dpkg-deb --root-owner-group --build "$tree" ..
