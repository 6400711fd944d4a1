#!/bin/sh
# Compile each stage beside this script from AT&T text to an .fst file, for decode.sh.
set -eu
cd "$(dirname "$0")"
compile() {
  fstcompile --isymbols="$2" --osymbols="$3" "$1.att" "$1.fst"
  fstarcsort "$1.fst" "$1.fst"
}

@@stages
