#!/bin/bash
# usage: sheet.sh IMAGE [VIEW OPTIONS]
# Draws one view in every look, four to a row in the order of --look list. It needs Netpbm.
set -euo pipefail

tiles=$(mktemp -d)
trap 'rm -r "$tiles"' EXIT

mbcompute -x 0.3592 -y 0.6425 -r 0.018 "${@:2}" --channels all >"$tiles/field"
count=0
for look in $(mbcolor --look list | cut -d ' ' -f 1); do
    mbcolor --look "$look" "$tiles/field" | pamtopnm >"$tiles/$((count / 4))-$((count % 4))"
    count=$((count + 1))
done
for first in "$tiles"/*-0; do
    pnmcat -lr "${first%0}"* >"${first%-0}.row"
done
pnmcat -tb -jleft "$tiles"/*.row | mbencode -q 85 -o "$1"
