// The Python module `gairai._kernel`. Its interface is documented in `_kernel.pyi`.
#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "align.h"
#include "decoder.h"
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

  m.def("build_trie", [](vector<Scored> entries, const vector<std::pair<HeldAcceptor*, float>>& guides, float letter_cost) {
    std::string file;
    {
      nb::gil_scoped_release released;
      file = build_trie(std::move(entries), {guides.begin(), guides.end()}, letter_cost);
    }
    return nb::bytes(file.data(), file.size());
  }, "entries"_a, "guides"_a = nb::tuple(), "letter_cost"_a = 0);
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

  using BeamFields = std::tuple<size_t, size_t, float, float, float>;
  static auto beam_of = [](BeamFields fields) { return std::apply([](auto... field) { return Beam{field...}; }, fields); };
  nb::class_<Decoder>(m, "Decoder")
      .def("__init__", [](Decoder* self, const PairModel& edits, const vector<std::pair<Held<Acceptor>*, bool>>& lexicons,
                          std::optional<std::pair<PairModel*, Held<Acceptor>*>> sounds, bool compounds, bool reverse) {
        new (self) Decoder(edits, each(lexicons, [](auto lexicon) { return Lexicon{lexicon.first, lexicon.second}; }),
                           sounds ? Sounds{sounds->first, sounds->second} : Sounds{}, compounds, reverse);
      }, "edits"_a, "lexicons"_a, "sounds"_a.none(), "compounds"_a = true, "reverse"_a = false,
         nb::keep_alive<1, 2>(), nb::keep_alive<1, 3>(), nb::keep_alive<1, 4>())
      .def("decode", [](const Decoder& decoder, const vector<Text>& inputs, size_t n, BeamFields beam) {
        nb::gil_scoped_release released;
        vector<vector<Scored>> results(inputs.size());
        decoder.decode(inputs, n, beam_of(beam), [&](size_t i, const vector<Answer>& answers) {
          results[i].reserve(answers.size());
          for (const Answer& answer : answers) results[i].emplace_back(answer.text(), answer.cost);
        });
        return results;
      })
      .def("derive", [](const Decoder& decoder, const vector<Text>& inputs, size_t n, BeamFields beam) {
        using Parts = vector<std::tuple<Text, Text, int, bool>>;
        nb::gil_scoped_release released;
        vector<vector<std::tuple<Text, float, Parts>>> results(inputs.size());
        decoder.decode(inputs, n, beam_of(beam), [&](size_t i, const vector<Answer>& answers) {
          for (const Answer& answer : answers) {
            Parts parts;
            for (const Word* word : answer.words())
              parts.emplace_back(inputs[i].substr(word->start, word->end - word->start), word->text, word->lexicon, word->joined);
            results[i].emplace_back(answer.text(), answer.cost, parts);
          }
        });
        return results;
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
  bind_alignment(m);
}
