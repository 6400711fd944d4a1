#!/usr/bin/env bash
# Decode each argument with the OpenFst command-line tools. The stages are the .fst files beside this script.
# It exits with 1 if an argument has no answer.
[ -n "${BASH_VERSION-}" ] || exec bash "$0" "$@"
set -euo pipefail
stages=$(cd "$(dirname "$0")" && pwd)
symbols=$stages/@@characters_sh
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# OpenFst 1.8 renamed this flag.
case $(fstproject --help 2>&1 || true) in
  *project_type*) output_side=--project_type=output ;;
  *) output_side=--project_output ;;
esac

# Each of these reads an FST and writes one. Their arguments are stages, or else files in the working folder.
file() { if [ -f "$1" ]; then echo "$1"; else echo "$stages/$1.fst"; fi; }
through() { if [ $# = 0 ]; then cat; else fstarcsort --sort_type=olabel | fstcompose - "$(file "$1")" | through "${@:2}"; fi; }
outputs() { through "$@" | fstproject $output_side | fstrmepsilon; }
inputs() { through "$@" | fstproject | fstrmepsilon; }
before() { fstconcat - "$(file "$1")"; }
best() { fstrmepsilon | fstshortestpath --unique --nshortest="$1" | fstrmepsilon; }
cheapest() { fstdeterminize --delta=1e-5; }
unweighted() { fstmap --map_type=rmweight | fstrmepsilon | fstdeterminize | fstminimize | fstarcsort; }
deleted() { fstmap --map_type=output_epsilon; }
inserted() { fstmap --map_type=input_epsilon; }
erased() { seq "$2" "$3" | sed 's/$/ 0/' >"pairs.$1.$2" && fstrelabel "--relabel_$1pairs=pairs.$1.$2"; }
add_to() { fstunion "$1" - >"$1.new" && mv "$1.new" "$1"; }

# Acceptors: of the labels in a row, of any one label in a range, and of nothing.
string() { echo "$@" | awk '{ for (i = 1; i <= NF; i++) print i - 1, i, $i; print NF }' | fstcompile --acceptor; }
any() { { seq "$1" "$2" | sed 's/^/0 1 /' && echo 1; } | fstcompile --acceptor; }
nothing() { fstcompile --acceptor </dev/null; }
labels() { fstrmepsilon | fsttopsort | fstprint --acceptor | awk 'NF > 2 { printf "%s ", $3 }'; }
code_points() {
  printf %s "$1" | iconv -f UTF-8 -t UTF-32LE | od -An -v -tu1 |
    awk '{ for (i = 1; i < NF; i += 4) printf "%d ", $i + 256 * $(i + 1) + 65536 * $(i + 2) }'
}
text() {
  fstrmepsilon | fsttopsort | fstprint --acceptor --isymbols="$symbols" | awk -F '\t' 'NF > 2 { printf "%s", $3 }' |
    sed 's/@_SPACE_@/ /g; s/%20;/ /g; s/%2F;/\//g; s/%3A;/:/g; s/%3C;/</g; s/%25;/%/g'
}

# Reads words. Rewrites those that the table $1 lists by it, and the others by the command after it.
by_priority() {
  unweighted >rest.tmp
  through "$1" <rest.tmp >listed.tmp
  inputs <listed.tmp | unweighted | fstdifference rest.tmp - | "${@:2}" | fstunion listed.tmp -
}
unknown() { string 1 | inserted >unknown.tmp && deleted | before unknown.tmp; }

# Reads keys. Writes the transducer from each to its entries in Dictionary and Clippings.
attested() {
  unweighted >keys.tmp
  through clippings <keys.tmp >clipped.tmp
  through dictionary <keys.tmp | fstunion - clipped.tmp
}

# Writes the transducer from the stretches of `reading` to their likelier words, each with its lexicon's mark.
generated() {
  outputs breaks <reading >cuts
  outputs entry <cuts | unweighted >stretch
  outputs read <stretch >rules
  # Until the second pass has spoken, Edits stands in for it and counts twice.
  outputs read <cuts | through edits | fstprune --weight=@@edits | outputs write |
    fstprune --weight=@@edits | fstmap --map_type=power --power=@@passes | through spaces lexicon | fstproject |
    fstprune --weight=@@lexicon --nstate=@@states | outputs entry | best @@entries | unweighted |
    inputs written rules edits | cheapest |
    if [ @@passes = 2 ]; then inputs pronounce written rules channels | cheapest; else cat; fi |
    through spans | fstinvert >priced
  through spans <stretch | erased i @@breaks | through priced spaces lexicon
}

# Writes the acceptor of the entries that spell `piece`, with the gaps between them.
piece_entries() {
  outputs substrings <piece | unweighted >keys
  attested <keys >in_piece
  through romanize <keys | fstmap --map_type=rmweight | fstinvert | through in_piece >romanized_keys
  outputs romanize <piece | best @@readings | fstdeterminize | fstpush --push_weights --remove_total_weight >readings
  nothing >paths
  while fstshortestpath readings >weighted && [ -n "$(labels <weighted)" ]; do
    unweighted <weighted >reading
    fstdifference readings reading >readings.new && mv readings.new readings
    generated >words_found
    outputs unmarked <words_found | by_priority capitals cat | before ending >usual
    through usual <words_found | fstunion - romanized_keys | fstrmepsilon | fstclosure --closure_plus >entries
    outputs entries join <weighted | add_to paths
  done
  cat paths
}

# Writes the acceptor of the paths that spell `item`, at the costs of their entries.
item_entries() {
  outputs stretches <item | unweighted >runs
  outputs key <runs | attested >of_runs
  through overruling <runs | unweighted >separated
  through key of_runs one-word <separated >all
  fstdifference runs separated | through key of_runs | add_to all
  erased i @@cases <item | fstproject | labels | awk -v gaps='@@gaps' 'BEGIN { split(gaps, g) }
    { for (i = 1; i <= NF; i++) printf "%s", ($i >= g[1] && $i <= g[2] ? "\n" : $i " "); print "" }' >pieces
  while read -r first rest; do
    string "$first" "$rest" >piece
    if [ "$first" = @@other_mark ]; then string "$rest" "$first"; else piece_entries; fi </dev/null | inserted >spelled
    deleted <piece | before spelled | add_to all
  done <pieces
  any @@gaps >gap && string @@end_mark >end
  string "" >no_case && any @@cases | fstunion - no_case | before all | before gap | fstclosure --closure_plus >sequence
  before end <item | outputs sequence
}

# Writes `phrase` with each word replaced by its labels in the table $1, or else as the command after it has them.
read_as() {
  outputs cases words <phrase | by_priority "$@" >labelled
  any @@cases | before labelled | fstunion - "$(file unworded)" | fstclosure >relabelling
  through cases relabelling <phrase
}

answer() {
  if [ -f "$stages/cased.fst" ]; then first_stage=cased; else first_stage=normalize; fi
  string "$(code_points "$1")" | outputs $first_stage | best 1 | outputs split | best 1 | unweighted >item
  [ -n "$(labels <item)" ] || return 0
  item_entries >lattice
  any @@kinds | before lattice >phrase
  read_as tags deleted | inputs kinds >weighed && mv weighed phrase
  if [ -f "$stages/phrases.fst" ]; then
    read_as vocabulary unknown | erased o @@marks | erased o 32 32 | inputs phrases >weighed && mv weighed phrase
  fi
  outputs styles <phrase | fstshortestpath | text
}

status=0
for source in "$@"; do
  answer "$source" >answer.txt
  [ -s answer.txt ] || { echo "decode.sh: no answer for $source" >&2 && status=1; }
  cat answer.txt && echo
done
exit $status
