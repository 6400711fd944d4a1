// A model's files by name, each opened when it is first used. `_model/parts.py` says what they are.
#pragma once

#include <functional>

#include "lazy.h"
#include "manifest.h"

namespace gairai {

template <class Table>
std::string_view bytes_of(const Table& table) {
  return {reinterpret_cast<const char*>(std::data(table)), std::size(table) * sizeof table[0]};
}

class Parts {
 public:
  // Gives the bytes of a file, which last as long as it does.
  using Reader = std::function<std::string_view(const std::string& name)>;

  Parts(Manifest manifest, const std::vector<std::string>& names, Reader read);

  bool has(const std::string& name) const { return files_.count(name); }
  std::vector<std::string> names() const;
  std::string_view bytes(const std::string& name) const;

  const Acceptor& acceptor(const std::string& name) const;
  const Transducer& transducer(const std::string& name) const;
  // Null where the model lacks the part.
  const Acceptor* optional(const std::string& name) const { return has(name) ? &acceptor(name) : nullptr; }
  // Those of a symbol table, from label 1.
  std::vector<Rule> rules(const std::string& name) const;

  const Manifest manifest;

 private:
  struct File {
    Lazy<std::string_view> bytes;
    Lazy<Acceptor> acceptor;
    Lazy<Transducer> transducer;
  };
  const File& file(const std::string& name) const;

  std::map<std::string, File> files_;
  const Reader read_;
};

}  // namespace gairai
