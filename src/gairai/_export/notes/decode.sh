#!/bin/sh
# Decode each argument with the OpenFst command-line tools. The stages are the .fst files beside this script.
set -eu
cd "$(dirname "$0")"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
passes=@@passes

lexicon() { fstcompose - spaces.fst | fstcompose - lexicon.fst | fstproject; }
outputs() { fstproject $output_side | fstrmepsilon; }
best() { fstrmepsilon | fstshortestpath --unique --nshortest="$1" | fstrmepsilon; }
# OpenFst 1.8 renamed this flag.
case $(fstproject --help 2>&1) in
  *project_type*) output_side=--project_type=output ;;
  *) output_side=--project_output ;;
esac

acceptor() {
  printf %s "$1" | iconv -f UTF-8 -t UTF-32LE | od -An -v -tu1 |
    awk '{ for (i = 1; i < NF; i += 4) { print n + 0, n + 1, $i + 256 * $(i + 1) + 65536 * $(i + 2); n++ } }
         END { print n + 0 }' |
    fstcompile --acceptor
}

text() {
  fsttopsort | fstprint --acceptor --isymbols=@@characters_sh |
    awk -F '\t' 'NF > 2 && $3 != "<eps>" && $3 != "@0@" { printf "%s", $3 } END { print "" }' |
    sed 's/@_SPACE_@/ /g; s/%20;/ /g; s/%2F;/\//g; s/%3A;/:/g; s/%3C;/</g; s/%25;/%/g'
}

second_pass() {
  if [ $passes = 2 ]; then
    fstmap --map_type=rmweight | fstcompose - "$work/spelled" | lexicon | best @@candidates |
      fstcompose - pronounce.fst | fstcompose - written.fst | fstcompose - "$work/rules" |
      fstcompose - channels.fst | fstproject
  else
    cat
  fi
}

for source in "$@"; do
  acceptor "$source" | fstcompose - normalize.fst | outputs | best 1 | fstmap --map_type=rmweight >"$work/source"

  # Every sequence of rules that reads the source.
  fstcompose "$work/source" romanize.fst | outputs | best @@readings |
    fstpush --push_weights --remove_total_weight |
    fstcompose - breaks.fst | fstcompose - read.fst | outputs | fstarcsort >"$work/rules"

  fstcompose "$work/rules" edits.fst | fstprune --weight=@@edits | fstcompose - write.fst | outputs |
    fstarcsort >"$work/spelled"

  # Until the second pass has spoken, Edits stands in for it and counts twice.
  fstmap --map_type=power --power=$passes "$work/spelled" | lexicon |
    fstprune --weight=@@lexicon --nstate=@@states | best @@candidates | second_pass |
    fstcompose - join.fst | outputs | best @@answers | fstcompose - capitals.fst | outputs >"$work/generated"

  # An answer that is both attested and generated has the sum of its two probabilities.
  fstcompose "$work/source" dictionary.fst | outputs | fstunion "$work/generated" - |
    fstmap --map_type=to_log | fstrmepsilon | fstdeterminize --delta=1e-6 | fstmap --map_type=to_std |
    fstshortestpath | text
done
