#include "cascade.h"

#include <map>

#include "strings.h"

namespace gairai {
namespace {

// A dictionary's entry costs less than generating it does. The first pass adds about that much back, so that an entry
// does not push its rivals out of the beam before Kinds has weighed them. This never enters an answer's cost.
constexpr float kShortcutHandicap = 4;
constexpr float kPhraseRoom = 2;  // beyond the margin of an entry, since later words may change the kind
constexpr size_t kShortestKey = 2;  // of an entry inside a piece

// Entries between the nodes 0 and `last`, sorted by their ends.
struct Piece {
  std::vector<Entry> entries;
  int last = 1;
};

// A key of a dictionary that a stretch of a reading romanizes.
struct Match {
  Shortcut shortcut;
  const Dictionary* dictionary;
  StateId values;  // the state after the key's tab
  float cost;      // of reaching that state
};

void add_values(const Match& match, TextView romanized, bool derive, std::vector<Entry>& entries) {
  for (auto& [value, cost] : values_from(*match.dictionary->table, match.values, match.cost)) {
    Entry& entry = entries.emplace_back(Entry{match.shortcut.start, match.shortcut.end, cost});
    const size_t size = std::find_if(value.begin(), value.end(), is_mark) - value.begin();
    entry.mark = size < value.size() ? value[size] : match.dictionary->mark;
    entry.length = romanized.size(), entry.handicap = kShortcutHandicap;
    if (derive) entry.romanized = romanized, entry.comment = value.substr(std::min(size + 1, value.size()));
    value.resize(size), entry.text = std::move(value);
  }
}

// Calls `take(length, state, cost)` for each key of `table` that `text` starts with.
template <class Take>
void for_each_key(const Acceptor& table, TextView text, Take take) {
  StateId state = table.start();
  float cost = state == kNoState ? kNever : 0;
  for (size_t length = 1; length <= text.size() && cost < kNever; ++length) {
    if (!((cost += table.step(state, text[length - 1])) < kNever)) return;
    StateId values = state;
    if (const float tab = table.step(values, kTab); tab < kNever) take(length, values, cost + tab);
  }
}

class PieceSearch {
 public:
  PieceSearch(const Cascade& cascade, const Beam& beam, bool derive)
      : cascade_(cascade), derive_(derive), generated_(cascade.decoder, beam, derive) {}

  // Each reading has inner nodes of its own, and all share the first node and the last.
  Piece piece(TextView source) {
    const std::vector<Scored> readings = transduce(cascade_.romanize, source, cascade_.readings, false, &prefixes_);
    Piece piece;
    for (const auto& [reading, cost] : readings) piece.last += std::max<int>(reading.size(), 1) - 1;
    int offset = 0;
    for (const auto& [reading, cost] : readings) {
      if (reading.empty()) continue;
      std::vector<Entry> found = entries(source, reading);
      for (Entry& entry : found) {
        if (!entry.start) entry.cost += cost - readings[0].second;
        else entry.start += offset;
        entry.end = entry.end == int(reading.size()) ? piece.last : entry.end + offset;
      }
      if (piece.entries.empty()) piece.entries = std::move(found);
      else std::move(found.begin(), found.end(), std::back_inserter(piece.entries));
      offset += reading.size() - 1;
    }
    sort_stably(piece.entries, [](auto& a, auto& b) { return a.end < b.end; });
    return piece;
  }

 private:
  std::vector<Entry> entries(TextView source, TextView reading) {
    match(source, reading);
    shortcuts_.clear();
    for (const Match& each : matches_) shortcuts_.push_back(each.shortcut);
    std::vector<Entry> entries = generated_.entries(reading, shortcuts_);
    for (const Acceptor* table : cascade_.phrases.capitals->usual())
      for (const Entry& entry : entries) prefetcher_.add(table, entry.text);
    prefetcher_.run();
    for (Entry& entry : entries) {
      entry.mark = cascade_.lexicon_marks.at(entry.mark);
      cascade_.phrases.capitals->to_usual_form(entry.text);
    }
    for (const Match& each : matches_) {
      const auto [start, end, _] = each.shortcut;
      if (generated_.is_near(each.shortcut)) add_values(each, reading.substr(start, end - start), derive_, entries);
    }
    return entries;
  }

  // Finds the keys that lie inside the piece. Those of whole pieces are the item's to find.
  void match(TextView source, TextView reading) {
    // `offsets_[i]` is the length of the prefix of the reading that romanizes the first `i` symbols, or -1 if none.
    hashes_.assign(1, hash_of({})), offsets_.assign(source.size() + 1, -1);
    for (char32_t label : reading) hashes_.push_back(mix(hashes_.back(), label));
    for (auto [position, hash] : prefixes_)
      if (auto same = std::find(hashes_.begin(), hashes_.end(), hash); same != hashes_.end())
        offsets_[position] = same - hashes_.begin();

    for (const Dictionary& dictionary : cascade_.dictionaries)
      for (size_t start = 0; start < source.size(); ++start) prefetcher_.add(dictionary.table, source.substr(start));
    prefetcher_.run();

    matches_.clear();
    for (const Dictionary& dictionary : cascade_.dictionaries)
      for (size_t start = 0; start < source.size() && dictionary.mark != kFixed; ++start) {
        if (offsets_[start] < 0) continue;
        for_each_key(*dictionary.table, source.substr(start), [&](size_t length, StateId values, float cost) {
          if (length >= kShortestKey && length < source.size() && offsets_[start + length] > offsets_[start])
            matches_.push_back(
                {{offsets_[start], offsets_[start + length], cost + kShortcutHandicap}, &dictionary, values, cost});
        });
      }
    sort_stably(matches_, [](auto& a, auto& b) { return a.shortcut.end < b.shortcut.end; });
  }

  const Cascade& cascade_;
  const bool derive_;
  EntrySearch generated_;
  Prefetcher prefetcher_;
  std::vector<Prefix> prefixes_;
  std::vector<uint64_t> hashes_;
  std::vector<int> offsets_;
  std::vector<Match> matches_;
  std::vector<Shortcut> shortcuts_;
};

// Calls `take(piece, source_case, gap)` for each piece of an item.
template <class Take>
void for_each_piece(TextView item, Take take) {
  for (size_t start = 0, end; start < item.size(); start = end + 1) {
    end = std::find_if(item.begin() + start, item.end(), is_gap) - item.begin();
    const Mark source_case = item[start] == kCapitalized || item[start] == kCapitals ? Mark(item[start++]) : kLowerCase;
    if (end > start) take(item.substr(start, end - start), source_case, end < item.size() ? item[end] : char32_t(kEnd));
  }
}

// Links the entries of a piece that starts at the node `first` and is followed by `gap`.
void link(const Piece& piece, int first, Mark source_case, char32_t gap, bool may_be_solid, std::vector<Link>& links) {
  for (const Entry& entry : piece.entries) {
    const char32_t after = entry.end == piece.last ? gap : char32_t(entry.joined ? kPrefixed : kUnseparated);
    const Mark carried = entry.start && source_case == kCapitalized ? kLowerCase : source_case;
    auto add = [&](char32_t each) { links.push_back({&entry, first + entry.start, first + entry.end, each, carried}); };
    add(after);
    if (may_be_solid && after == kUnseparated) add(kSolid);
  }
}

// The lattice of an item, whose pieces have been searched.
class ItemLattice {
 public:
  ItemLattice(const Cascade& cascade, const std::map<TextView, Piece>& pieces, bool derive)
      : cascade_(cascade), pieces_(pieces), derive_(derive) {}

  // Fills `links`, and returns the last node.
  int build(TextView item) {
    links.clear(), whole_.clear(), key_.clear(), bounds_.assign(1, {0, 0, kEnd});
    for_each_piece(item, [&](TextView text, Mark source_case, char32_t gap) {
      const Piece& piece = pieces_.at(text);
      bounds_.back().next_case = source_case;
      link(piece, bounds_.back().node, source_case, gap, true, links);
      key_ += text.substr(text[0] == kOtherText);
      bounds_.push_back({bounds_.back().node + piece.last, key_.size(), gap});
    });
    for (const Dictionary& dictionary : cascade_.dictionaries)
      for (size_t first = 0; first + 1 < bounds_.size(); ++first) add_whole_pieces(dictionary, first);
    for (const Entry& entry : whole_) {
      const Bound &from = bounds_[entry.start], &to = bounds_[entry.end];
      links.push_back({&entry, from.node, to.node, to.gap, from.next_case});
    }
    sort_stably(links, [](auto& a, auto& b) { return a.to < b.to; });
    return bounds_.back().node;
  }

  std::vector<Link> links;

 private:
  // Where a piece ends, in the lattice and in the key, and what follows it.
  struct Bound {
    int node;
    size_t offset;
    char32_t gap;
    Mark next_case = kLowerCase;
  };

  // Adds the entries whose keys are one or more whole pieces. Their `start` and `end` index `bounds_`.
  void add_whole_pieces(const Dictionary& dictionary, size_t first) {
    const size_t offset = bounds_[first].offset;
    size_t last = first;
    for_each_key(*dictionary.table, TextView(key_).substr(offset), [&](size_t length, StateId values, float cost) {
      while (bounds_[last].offset < offset + length) ++last;
      if (bounds_[last].offset != offset + length) return;
      const size_t before = whole_.size();
      add_values({{int(first), int(last), 0}, &dictionary, values, cost}, {}, derive_, whole_);
      const bool is_separated =
          std::any_of(&bounds_[first + 1], &bounds_[last], [](const Bound& each) { return each.gap == kSeparated; });
      for (size_t i = before; i < whole_.size(); ++i) {
        whole_[i].length = 2 * length;  // about that of its romanization
        whole_[i].overrules =
            is_separated && cascade_.phrases.capitals->folded(whole_[i].text).find(kSpace) == Text::npos;
      }
    });
  }

  const Cascade& cascade_;
  const std::map<TextView, Piece>& pieces_;
  const bool derive_;
  Text key_;  // the item without its marks
  std::vector<Bound> bounds_;
  std::vector<Entry> whole_;
};

}  // namespace

void search_items(const Cascade& cascade, const std::vector<Text>& items, size_t n, const Beam& beam, bool derive,
                  const Receiver& receive) {
  std::map<TextView, Piece> pieces;  // sorted, so that those that start alike share work
  for (const Text& item : items) for_each_piece(item, [&](TextView text, Mark, char32_t) { pieces[text]; });
  PieceSearch piece_search(cascade, beam, derive);
  for (auto& [text, piece] : pieces) {
    if (text[0] != kOtherText) piece = piece_search.piece(text);
    else piece.entries.push_back({0, 1, 0, Text(text.substr(1)), false, kOtherText});
  }
  ItemLattice lattice(cascade, pieces, derive);
  PhraseSearch search(cascade.phrases, std::max(beam.width, n), beam.margin + kPhraseRoom);
  for (size_t i = 0; i < items.size(); ++i) {
    const int last = lattice.build(items[i]);
    receive(i, search.search(lattice.links, last, n), search);
  }
}

void search_words(const Decoder& decoder, const std::vector<Text>& inputs, size_t n, const Beam& beam, bool derive,
                  const Receiver& receive) {
  const PhraseStages none;
  EntrySearch entry_search(decoder, beam, derive);
  PhraseSearch search(none, n, beam.margin);
  std::vector<Link> links;
  for (size_t i : sorted_order(inputs)) {
    const Piece piece{entry_search.entries(inputs[i]), int(inputs[i].size())};
    links.clear(), link(piece, 0, kLowerCase, kEnd, false, links);
    receive(i, search.search(links, piece.last, n), search);
  }
}

}  // namespace gairai
