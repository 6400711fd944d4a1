// `gairai._kernel.Model`.
#include <deque>

#include "../annotation/annotate.h"
#include "../model/beams.h"
#include "../model/forward.h"
#include "../model/user_list.h"
#include "../reverse/backward.h"
#include "conversions.h"

namespace {

constexpr char kClippingNote[] = "a clipping";

// Asks a Python mapping for each file when it is first used, since that is when the mapping checks it.
Parts::Reader reader_of(nb::object files) {
  return [files, held = std::make_shared<std::deque<Buffer>>()](const std::string& name) {
    nb::gil_scoped_acquire acquired;
    const nb::object content = files[name.c_str()];
    return held->emplace_back(content).bytes();
  };
}

Manifest manifest_of(const std::string& json) {
  const Blame blame(kManifest);
  return Manifest(Json::parse(json));
}

auto derivation(const Answer& answer) {
  using Steps = vector<std::pair<Label, float>>;
  using Words = vector<std::tuple<Text, Text, Steps, float, int, bool>>;
  vector<std::tuple<Text, Text, Text, float, Text, Words>> entries;
  for (const Link& link : answer.links) {
    const Entry& entry = *link.entry;
    Words words;
    const Entry* generated = answer.generated[entries.size()];
    for (const Word& word : generated ? generated->words : entry.words) {
      Steps steps;
      for (auto [rule, cost] : word.steps) steps.emplace_back(rule, cost);
      words.emplace_back(source_of(word, *generated), word.text, steps, word.discount, word.lexicon, word.joined);
    }
    entries.emplace_back(entry.romanized, entry.text, Text(1, entry.mark), entry.cost, entry.comment, words);
  }
  return std::tuple(Text(1, answer.kind), answer.tokens, answer.kinds_cost, answer.ngram_costs, entries);
}

auto search_marked(const Model& model, const vector<Text>& items, size_t n, size_t rivals, BeamFields beam,
                   bool derive) {
  return described(search_items, model.cascade(), items, rivals, beam, derive, [&](auto& search, size_t count) {
    Found found = found_in(search, count, n);
    vector<std::tuple<Text, float, float, Text, size_t, std::optional<decltype(derivation(Answer()))>>> answers;
    for (auto& [text, cost, entries_cost, read, entries] : found.answers) {
      auto derived = derive ? std::optional(derivation(search.answer(answers.size(), true))) : std::nullopt;
      answers.emplace_back(std::move(text), cost, entries_cost, std::move(read), entries, std::move(derived));
    }
    return std::pair(std::move(answers), found.total);
  });
}

// Calls `convert(source, candidates, note)` for each item, with those candidates that have the probability `least`.
template <class Convert>
auto decoding_with(Convert convert) {
  return
      [convert](const Model& model, nb::list items, size_t n, BeamFields beam, bool fast, bool reverse, double least) {
        const auto texts = nb::cast<vector<Text>>(items);
        vector<Decoding> decodings;
        {
          nb::gil_scoped_release released;
          decodings = reverse ? decode_backward(model, texts, n, beam_of(beam))
                              : decode_forward(model, texts, n, beam_of(beam), fast);
        }
        const nb::str too_unlikely = nb::str("no answer has probability {:g}").format(least);
        nb::list results;
        for (auto& [candidates, note] : decodings) {
          auto is_unlikely = [&](const Candidate& each) { return !(each.probability >= least); };
          candidates.erase(std::remove_if(candidates.begin(), candidates.end(), is_unlikely), candidates.end());
          results.append(
              convert(items[results.size()], candidates, *note || candidates.size() ? nb::str(note) : too_unlikely));
        }
        return results;
      };
}

nb::tuple as_decoding(nb::handle source, vector<Candidate>& candidates, nb::handle note) {
  nb::list answers;
  for (auto& [target, probability, is_clipping] : candidates)
    answers.append(nb::make_tuple(std::move(target), probability, is_clipping));
  return nb::make_tuple(source, answers, note);
}

nb::list as_rows(nb::handle source, vector<Candidate>& candidates, nb::handle note) {
  nb::list rows;
  if (candidates.empty()) rows.append(nb::make_tuple(source, 1, "", 0.0, note));
  for (auto& [target, probability, is_clipping] : candidates) {
    const nb::object remark = is_clipping ? nb::str(kClippingNote) : nb::borrow(note);
    rows.append(nb::make_tuple(source, rows.size() + 1, std::move(target), probability, remark));
  }
  return rows;
}

auto annotate(const Model& model, const Text& text, double least, bool fast, bool reverse) {
  nb::gil_scoped_release released;
  vector<std::tuple<size_t, size_t, Text, double>> spans;
  for (auto& [bounds, answer] : (reverse ? annotate_backward : annotate_forward)(model, text, least, fast))
    spans.emplace_back(bounds.start, bounds.end, std::move(answer.target), answer.probability);
  return spans;
}

nb::bytes as_bytes(const std::string& file) { return nb::bytes(file.data(), file.size()); }

}  // namespace

void bind_model(nb::module_& m) {
  nb::class_<Model>(m, "Model")
      .def(
          "__init__",
          [](Model* self, const std::string& manifest, nb::object files, Text kinds, const Model* like) {
            const auto names = nb::cast<vector<std::string>>(nb::list(files));
            new (self) Model(std::make_shared<Parts>(manifest_of(manifest), names, reader_of(files)), kinds, like);
          },
          "manifest"_a, "files"_a, "kinds"_a, "like"_a.none())
      .def(
          "pair_model",
          [](const Model& model, const std::string& channel, bool inverted) -> const PairModel& {
            return model.channels().model(channel == "edits" ? Channel::kEdits : Channel::kSounds, inverted);
          },
          nb::rv_policy::reference_internal)
      .def_prop_ro("decoder", &Model::decoder)
      .def("beam",
           [](const Model& model, size_t n, bool fast) {
             const Beam beam = item_beam(model.parts(), n, fast);
             return BeamFields(beam.width, beam.open_width, beam.threshold, beam.open_threshold, beam.margin);
           })
      .def("normalize", [](const Model& model, const Text& text) { return model.script().normalize(text); })
      .def("search", search_marked)
      .def("decode", decoding_with(as_decoding))
      .def("rows", decoding_with(as_rows))
      .def("annotate", annotate)
      .def("favouring_files", [](const Model& model, const Counts& counts) {
        nb::dict files;
        for (const auto& [name, file] : favouring_files(model, counts)) files[name.c_str()] = as_bytes(file);
        return files;
      });

  nb::class_<UserList>(m, "UserList")
      .def(nb::init<const Model&, const Counts&>())
      .def_prop_ro("trie", [](const UserList& list) { return as_bytes(list.trie); })
      .def("key", [](const UserList& list, const Text& text) { return list.key(text); })
      .def("forms", [](const UserList& list, const Text& key) {
        const auto found = list.forms.find(key);
        return found == list.forms.end() ? vector<Text>() : found->second;
      });
}
