// What the bindings share: text, buffers and beams from Python, and searches run without the GIL.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "../cascade.h"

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
    int byte_order = -1;  // little-endian, as the FST files are; with 0, a leading U+FEFF would be dropped
    return PyUnicode_DecodeUTF32(reinterpret_cast<char*>(text.data()), 4 * text.size(), "surrogatepass", &byte_order);
  }
};

}  // namespace nanobind::detail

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

using BeamFields = std::tuple<size_t, size_t, float, float, float>;

inline Beam beam_of(BeamFields fields) {
  return std::apply([](auto... field) { return Beam{field...}; }, fields);
}

// The results of `describe(search, count)` for each input, computed without the GIL.
template <class Searched, class Search, class Describe>
auto described(Search search, const Searched& searched, const vector<Text>& inputs, size_t n, BeamFields beam,
               bool derive, Describe describe) {
  nb::gil_scoped_release released;
  vector<std::invoke_result_t<Describe, const PhraseSearch&, size_t>> results(inputs.size());
  search(searched, inputs, n, beam_of(beam), derive,
         [&](size_t i, size_t count, const PhraseSearch& found) { results[i] = describe(found, count); });
  return results;
}

inline TextView source_of(const Word& word, const Entry& entry) {
  return TextView(entry.romanized).substr(word.start - entry.words[0].start, word.end - word.start);
}

void bind_model(nb::module_& m);
