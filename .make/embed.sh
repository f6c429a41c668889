#!/bin/sh
# usage: embed.sh FOLDER FILE...
# Prints C that holds these files of the folder, as cmd/mbserve/route/embedded.h declares them.
set -eu
folder=$1
shift

echo '#include "cmd/mbserve/route/embedded.h"'
echo 'const struct embedded_file embedded_files[] = {'
for file; do
    echo "{\"${file#"$folder"}\", (const unsigned char[]){"
    od -An -v -tu1 "$file" | sed 's/[0-9][0-9]*/&,/g'
    echo "}, $(wc -c <"$file")},"
done
echo '{0}};'
