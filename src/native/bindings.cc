// The Python module `gairai._kernel`. Its interface is documented in `_kernel.pyi`.
#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <cmath>

#include "align.h"
#include "cascade.h"
#include "strings.h"

namespace nb = nanobind;
using namespace gairai;
using namespace nb::literals;
using std::vector;

namespace nanobind::detail {

template <>
struct type_caster<Text> {
  NB_TYPE_CASTER(Text, const_name("str"))

  bool from_python(handle text, uint32_t, cleanup_list*) noexcept {
    if (!PyUnicode_Check(text.ptr())) return false;
    value.resize(PyUnicode_GetLength(text.ptr()));
    return PyUnicode_AsUCS4(text.ptr(), reinterpret_cast<Py_UCS4*>(value.data()), value.size(), 0);
  }

  static handle from_cpp(Text text, rv_policy, cleanup_list*) noexcept {
    for (char32_t& label : text) label = label > 0x10FFFF ? U'\xFFFD' : label;
    return PyUnicode_FromKindAndData(PyUnicode_4BYTE_KIND, text.data(), text.size());
  }
};

}  // namespace nanobind::detail

namespace {

// Holding the buffer, and not only its owner, stops a memory map from being closed under us.
struct Buffer {
  explicit Buffer(nb::handle owner) {
    if (PyObject_GetBuffer(owner.ptr(), &view, PyBUF_SIMPLE)) throw nb::python_error();
  }
  Buffer(const Buffer&) = delete;
  ~Buffer() { PyBuffer_Release(&view); }
  std::string_view bytes() const { return {static_cast<const char*>(view.buf), size_t(view.len)}; }
  Py_buffer view;
};

template <class Fst>
struct Held : Buffer, Fst {
  explicit Held(nb::handle owner) : Buffer(owner), Fst(bytes()) {}
};

// The results of `function` for each item, computed without the GIL.
template <class Item, class Function>
auto each(const vector<Item>& items, Function function) {
  nb::gil_scoped_release released;
  vector<decltype(function(items[0]))> results;
  results.reserve(items.size());
  for (const Item& item : items) results.push_back(function(item));
  return results;
}

void bind_fsts(nb::module_& m) {
  using HeldAcceptor = Held<Acceptor>;
  using HeldTransducer = Held<Transducer>;
  nb::class_<HeldAcceptor>(m, "Acceptor")
      .def(nb::init<nb::handle>())
      .def("costs", [](const HeldAcceptor& fst, const vector<Text>& texts) {
        return each(texts, [&](const Text& text) { return fst.cost(text); });
      })
      .def("look_up", [](const HeldAcceptor& fst, const Text& key) { return look_up(fst, key); });

  nb::class_<RuleTable>(m, "RuleTable")
      .def(nb::init<const HeldAcceptor&, vector<Rule>>(), nb::keep_alive<1, 2>())
      .def("look_up", [](const RuleTable& table, const Text& key) { return table.look_up(key); });

  nb::class_<HeldTransducer>(m, "Transducer")
      .def(nb::init<nb::handle>())
      .def("transduce", [](const HeldTransducer& fst, const Text& text, size_t n, bool inverse) {
        return transduce(fst, text, n, inverse);
      }, "text"_a, "n"_a = 1, "inverse"_a = false)
      .def("alphabet", [](const HeldTransducer& fst) {
        Text labels;
        for (StateId id = 0; id < fst.size(); ++id)
          for (Transducer::Arc arc : fst.state(id).arcs)
            if (arc.label != kEpsilon) labels += arc.label;
        std::sort(labels.begin(), labels.end());
        return Text(labels.begin(), std::unique(labels.begin(), labels.end()));
      });

  m.def("acceptor_file", [](StateId start, nb::handle offsets, nb::handle records) {
    const std::string file = acceptor_file(start, Buffer(offsets).bytes(), Buffer(records).bytes());
    return nb::bytes(file.data(), file.size());
  });

  m.def("build_trie", [](vector<Scored> entries, const vector<std::pair<HeldAcceptor*, float>>& guides, float letter_cost,
                         const HeldAcceptor* base) {
    std::string file;
    {
      nb::gil_scoped_release released;
      file = build_trie(std::move(entries), {guides.begin(), guides.end()}, letter_cost, base);
    }
    return nb::bytes(file.data(), file.size());
  }, "entries"_a, "guides"_a = nb::tuple(), "letter_cost"_a = 0, "base"_a = nb::none());
}

using BeamFields = std::tuple<size_t, size_t, float, float, float>;

Beam beam_of(BeamFields fields) {
  return std::apply([](auto... field) { return Beam{field...}; }, fields);
}

// The results of `describe(search, count)` for each input, computed without the GIL.
template <class Model, class Search, class Describe>
auto described(Search search, const Model& model, const vector<Text>& inputs, size_t n, BeamFields beam, bool derive,
               Describe describe) {
  nb::gil_scoped_release released;
  vector<std::invoke_result_t<Describe, const PhraseSearch&, size_t>> results(inputs.size());
  search(model, inputs, n, beam_of(beam), derive,
         [&](size_t i, size_t count, const PhraseSearch& found) { results[i] = describe(found, count); });
  return results;
}

// The results of `describe` for each of the first `count` answers.
template <class Describe>
auto each_answer(const PhraseSearch& found, size_t count, bool derive, Describe describe) {
  vector<std::invoke_result_t<Describe, const Answer&>> results;
  results.reserve(count);
  for (size_t rank = 0; rank < count; ++rank) results.push_back(describe(found.answer(rank, derive)));
  return results;
}

TextView source_of(const Word& word, const Entry& entry) {
  return TextView(entry.romanized).substr(word.start - entry.words[0].start, word.end - word.start);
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

// The cost of the summed probability of the first `count` answers.
float total_cost(const PhraseSearch& found, size_t count) {
  double mass = 0;
  for (size_t rank = 0; rank < count; ++rank) mass += std::exp(found.cost(0) - found.cost(rank));
  return count ? found.cost(0) - std::log(mass) : kNever;
}

// A cascade that owns its Capitals.
struct HeldCascade {
  Capitals capitals;
  Cascade cascade;
};

void bind_cascade(nb::module_& m) {
  using Fst = Held<Acceptor>*;
  using Optional = std::optional<Fst>;
  nb::class_<HeldCascade>(m, "Cascade")
      .def("__init__", [](HeldCascade* self, const Held<Transducer>& romanize, size_t readings, const Decoder& decoder,
                          Text lexicon_marks, const vector<std::pair<Fst, Text>>& dictionaries, Fst kinds, Optional tags,
                          Text allowed_kinds, const vector<std::pair<Fst, Fst>>& ngrams, std::pair<Text, Text> case_pairs,
                          const vector<Fst>& usual_capitals, Optional minor_words, Text capitalizing, Optional constraint) {
        if (ngrams.size() > PhraseStages::kMostNgrams) throw std::invalid_argument("too many n-grams");
        new (self) HeldCascade{{case_pairs.first, case_pairs.second, {usual_capitals.begin(), usual_capitals.end()},
                                minor_words.value_or(nullptr), capitalizing},
                               {romanize, readings, decoder, lexicon_marks}};
        for (const auto& [table, mark] : dictionaries) self->cascade.dictionaries.push_back({table, mark.at(0)});
        PhraseStages& stages = self->cascade.phrases;
        stages = {&self->capitals, kinds, tags.value_or(nullptr), allowed_kinds, {}, constraint.value_or(nullptr)};
        for (auto [vocabulary, ngram] : ngrams) stages.ngrams.push_back({vocabulary, ngram});
      }, "romanize"_a, "readings"_a, "decoder"_a, "lexicon_marks"_a, "dictionaries"_a, "kinds"_a, "tags"_a.none(),
         "allowed_kinds"_a, "ngrams"_a, "case_pairs"_a, "usual_capitals"_a, "minor_words"_a.none(), "capitalizing"_a,
         "constraint"_a.none(), nb::keep_alive<1, 2>(), nb::keep_alive<1, 4>(), nb::keep_alive<1, 6>(),
         nb::keep_alive<1, 7>(), nb::keep_alive<1, 8>(), nb::keep_alive<1, 10>(), nb::keep_alive<1, 12>(),
         nb::keep_alive<1, 13>(), nb::keep_alive<1, 15>())
      .def("search", [](const HeldCascade& self, const vector<Text>& items, size_t n, size_t rivals, BeamFields beam, bool derive) {
        return described(search_items, self.cascade, items, rivals, beam, derive, [&](auto& found, size_t count) {
          return std::pair(each_answer(found, std::min(n, count), derive, [&](const Answer& answer) {
            float entries_cost = 0;
            Text marks;
            for (const Link& link : answer.links) entries_cost += link.entry->cost, marks.append(link.entry->length, link.entry->mark);
            auto found = derive ? std::optional(derivation(answer)) : std::nullopt;
            return std::tuple(answer.text, answer.cost, entries_cost, marks, answer.links.size(), found);
          }), total_cost(found, count));
        });
      });
}

void bind_decoding(nb::module_& m) {
  nb::class_<PairModel>(m, "PairModel")
      .def(nb::init<const Held<Acceptor>&, vector<Rule>>(), nb::keep_alive<1, 2>())
      .def("costs", [](const PairModel& model, const vector<Rule>& pairs) {
        return each(pairs, [&](const Rule& pair) { return model.cost(pair.first, pair.second); });
      })
      .def("steps", [](const PairModel& model, const Text& input, const Text& output) {
        vector<PairModel::Step> steps;
        model.cost(input, output, &steps);
        return each(steps, [](PairModel::Step step) { return std::pair(step.rule, step.cost); });
      });

  nb::class_<Decoder>(m, "Decoder")
      .def("__init__", [](Decoder* self, const PairModel& edits, const vector<std::pair<Held<Acceptor>*, bool>>& lexicons,
                          std::optional<std::pair<PairModel*, Held<Acceptor>*>> sounds, bool compounds, bool reverse) {
        new (self) Decoder{edits, each(lexicons, [](auto lexicon) { return Lexicon{lexicon.first, lexicon.second}; }),
                           sounds ? Sounds{sounds->first, sounds->second} : Sounds{}, compounds, reverse};
      }, "edits"_a, "lexicons"_a, "sounds"_a.none(), "compounds"_a = true, "reverse"_a = false,
         nb::keep_alive<1, 2>(), nb::keep_alive<1, 3>(), nb::keep_alive<1, 4>())
      .def("decode", [](const Decoder& decoder, const vector<Text>& inputs, size_t n, BeamFields beam) {
        return described(search_words, decoder, inputs, n, beam, false, [](auto& found, size_t count) {
          return each_answer(found, count, false, [](const Answer& answer) { return Scored(answer.text, answer.cost); });
        });
      })
      .def("derive", [](const Decoder& decoder, const vector<Text>& inputs, size_t n, BeamFields beam) {
        return described(search_words, decoder, inputs, n, beam, true, [](auto& found, size_t count) {
          return each_answer(found, count, true, [](const Answer& answer) {
            vector<std::tuple<Text, Text, int, bool>> parts;
            for (const Link& link : answer.links)
              for (const Word& word : link.entry->words)
                parts.emplace_back(source_of(word, *link.entry), word.text, word.lexicon, word.joined);
            return std::tuple(answer.text, answer.cost, parts);
          });
        });
      });
}

void bind_alignment(nb::module_& m) {
  nb::class_<Aligner>(m, "Aligner")
      .def(nb::init<const vector<Rule>&, vector<double>, vector<vector<double>>>())
      .def("expect", [](const Aligner& aligner, const vector<Rule>& pairs, const vector<double>& weights, const vector<double>& chance) {
        nb::gil_scoped_release released;
        Expectation result = aligner.expect(pairs, weights, chance);
        return std::tuple(std::move(result.log_likelihoods), std::move(result.counts), std::move(result.new_rules));
      })
      .def("best_paths", [](const Aligner& aligner, const vector<Rule>& pairs) {
        return each(pairs, [&](const Rule& pair) { return aligner.best_path(pair); });
      });
}

}  // namespace

NB_MODULE(_kernel, m) {
  nb::set_leak_warnings(false);  // models live until exit, and daemon threads may still hold them
  nb::exception<DamagedFst>(m, "DamagedFstError", PyExc_ValueError);
  bind_fsts(m);
  bind_decoding(m);
  bind_cascade(m);
  bind_alignment(m);
}
