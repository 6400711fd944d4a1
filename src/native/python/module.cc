// The Python module `gairai._kernel`. Its interface is documented in `_kernel.pyi`.
#include "../align.h"
#include "../model/checksum.h"
#include "../model/mapped_file.h"
#include "../strings.h"
#include "conversions.h"
#include "generated/constants.h"

namespace {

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

int lend_mapped(PyObject* self, Py_buffer* view, int flags) {
  const MappedFile& file = *nb::inst_ptr<MappedFile>(self);
  return PyBuffer_FillInfo(view, self, file.data.get(), file.size, true, flags);
}

void bind_files(nb::module_& m) {
  static PyType_Slot slots[] = {{Py_bf_getbuffer, reinterpret_cast<void*>(lend_mapped)}, {0, nullptr}};
  nb::class_<MappedFile>(m, "_MappedFile", nb::type_slots(slots));
  m.def("map_file", [](nb::bytes path) {
    return nb::steal(PyMemoryView_FromObject(nb::cast(map_file(path.c_str())).ptr()));
  });
  m.def("crc32", [](nb::handle content) { return crc32(Buffer(content).bytes()); });
}

void bind_fsts(nb::module_& m) {
  using HeldAcceptor = Held<Acceptor>;
  using HeldTransducer = Held<Transducer>;
  nb::class_<HeldAcceptor>(m, "Acceptor")
      .def(nb::init<nb::handle>())
      .def("costs",
           [](const HeldAcceptor& fst, const vector<Text>& texts) {
             return each(texts, [&](const Text& text) { return fst.cost(text); });
           })
      .def("look_up", [](const HeldAcceptor& fst, const Text& key) { return look_up(fst, key); });

  nb::class_<RuleTable>(m, "RuleTable")
      .def(nb::init<const HeldAcceptor&, vector<Rule>>(), nb::keep_alive<1, 2>())
      .def("look_up", [](const RuleTable& table, const Text& key) { return table.look_up(key); });

  nb::class_<HeldTransducer>(m, "Transducer")
      .def(nb::init<nb::handle>())
      .def(
          "transduce",
          [](const HeldTransducer& fst, const Text& text, size_t n, bool inverse) {
            return transduce(fst, text, n, inverse);
          },
          "text"_a, "n"_a = 1, "inverse"_a = false)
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

  m.def(
      "build_trie",
      [](vector<Scored> entries, const vector<std::pair<HeldAcceptor*, float>>& guides, float letter_cost,
         const HeldAcceptor* base) {
        std::string file;
        {
          nb::gil_scoped_release released;
          file = build_trie(std::move(entries), {guides.begin(), guides.end()}, letter_cost, base);
        }
        return nb::bytes(file.data(), file.size());
      },
      "entries"_a, "guides"_a = nb::tuple(), "letter_cost"_a = 0, "base"_a = nb::none());
}

// The results of `describe` for each of the first `count` answers.
template <class Describe>
auto each_answer(const PhraseSearch& found, size_t count, bool derive, Describe describe) {
  vector<std::invoke_result_t<Describe, const Answer&>> results;
  results.reserve(count);
  for (size_t rank = 0; rank < count; ++rank) results.push_back(describe(found.answer(rank, derive)));
  return results;
}

void bind_decoding(nb::module_& m) {
  nb::class_<PairModel>(m, "PairModel")
      .def(nb::init<const Held<Acceptor>&, vector<Rule>>(), nb::keep_alive<1, 2>())
      .def("costs",
           [](const PairModel& model, const vector<Rule>& pairs) {
             return each(pairs, [&](const Rule& pair) { return model.cost(pair.first, pair.second); });
           })
      .def("steps", [](const PairModel& model, const Text& input, const Text& output) {
        vector<PairModel::Step> steps;
        model.cost(input, output, &steps);
        return each(steps, [](PairModel::Step step) { return std::pair(step.rule, step.cost); });
      });

  nb::class_<Decoder>(m, "Decoder")
      .def(
          "__init__",
          [](Decoder* self, const PairModel& edits, const vector<std::pair<Held<Acceptor>*, bool>>& lexicons,
             std::optional<std::pair<PairModel*, Held<Acceptor>*>> sounds, bool compounds, bool reverse) {
            new (self)
                Decoder{edits, each(lexicons, [](auto lexicon) { return Lexicon{lexicon.first, lexicon.second}; }),
                        sounds ? Sounds{sounds->first, sounds->second} : Sounds{}, compounds, reverse};
          },
          "edits"_a, "lexicons"_a, "sounds"_a.none(), "compounds"_a = true, "reverse"_a = false, nb::keep_alive<1, 2>(),
          nb::keep_alive<1, 3>(), nb::keep_alive<1, 4>())
      .def("decode",
           [](const Decoder& decoder, const vector<Text>& inputs, size_t n, BeamFields beam) {
             return described(search_words, decoder, inputs, n, beam, false, [](auto& found, size_t count) {
               return each_answer(found, count, false,
                                  [](const Answer& answer) { return Scored(answer.text, answer.cost); });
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
      .def("expect",
           [](const Aligner& aligner, const vector<Rule>& pairs, const vector<double>& weights,
              const vector<double>& chance) {
             nb::gil_scoped_release released;
             Expectation result = aligner.expect(pairs, weights, chance);
             return std::tuple(std::move(result.log_likelihoods), std::move(result.counts),
                               std::move(result.new_rules));
           })
      .def("best_paths", [](const Aligner& aligner, const vector<Rule>& pairs) {
        return each(pairs, [&](const Rule& pair) { return aligner.best_path(pair); });
      });
}

// A failure that names its file is fit for the user as it is.
void blame_file(const std::exception_ptr& exception, void*) {
  try {
    std::rethrow_exception(exception);
  } catch (const DamagedFst& error) {
    if (!error.names_file) throw;
    PyErr_Format(nb::module_::import_("gairai._errors").attr("ModelError").ptr(), "%s; %s", error.what(), kRemedy);
  }
}

}  // namespace

NB_MODULE(_kernel, m) {
  nb::set_leak_warnings(false);  // models live until exit, and daemon threads may still hold them
  nb::exception<DamagedFst>(m, "DamagedFstError", PyExc_ValueError);
  nb::register_exception_translator(blame_file);
  bind_files(m);
  bind_fsts(m);
  bind_decoding(m);
  bind_model(m);
  bind_alignment(m);
}
