#include "parts.h"

#include "unicode.h"

namespace gairai {
namespace {

constexpr char kNotRules[] = "it is not a symbol table that gairai wrote";

// `%3A;` is a colon. Only characters that need it are escaped.
Text unescaped(TextView symbol) {
  constexpr TextView kDigits = U"0123456789ABCDEF";
  Text text;
  for (size_t at = 0; at < symbol.size(); ++at) {
    text += symbol[at];
    if (symbol[at] != U'%') continue;
    const size_t end = run_end(symbol, at + 1, among(kDigits));
    if (end == at + 1 || end > at + 5 || character_at(symbol, end) != U';') continue;
    char32_t c = 0;
    for (char32_t digit : slice(symbol, at + 1, end)) c = c * 16 + char32_t(kDigits.find(digit));
    if (c >= kSpace && !is_space(c) && !contains(U"%:/<", c)) continue;
    text.back() = c;
    at = end;
  }
  return text;
}

// A symbol is `source:target`, and then `/2` if it is the second of its kind.
Rule rule_of(TextView symbol) {
  symbol = symbol.substr(0, symbol.find(U'/'));
  const size_t colon = std::min(symbol.find(U':'), symbol.size());
  return {unescaped(symbol.substr(0, colon)), unescaped(symbol.substr(std::min(colon + 1, symbol.size())))};
}

}  // namespace

Parts::Parts(Manifest manifest, const std::vector<std::string>& names, Reader read)
    : manifest(std::move(manifest)), read_(std::move(read)) {
  for (const std::string& name : names) files_.try_emplace(name);
}

std::vector<std::string> Parts::names() const {
  std::vector<std::string> names;
  for (const auto& each : files_) names.push_back(each.first);
  return names;
}

const Parts::File& Parts::file(const std::string& name) const {
  const auto found = files_.find(name);
  if (found != files_.end()) return found->second;
  const Blame blame(kManifest);
  refuse(("it does not list " + name).c_str());
}

std::string_view Parts::bytes(const std::string& name) const {
  return file(name).bytes.get([&] { return read_(name); });
}

const Acceptor& Parts::acceptor(const std::string& name) const {
  const Blame blame(name.c_str());
  return file(name).acceptor.get([&] { return Acceptor(bytes(name)); });
}

const Transducer& Parts::transducer(const std::string& name) const {
  const Blame blame(name.c_str());
  return file(name).transducer.get([&] { return Transducer(bytes(name)); });
}

std::vector<Rule> Parts::rules(const std::string& name) const {
  const Blame blame(name.c_str());
  constexpr TextView kFirstLine = U"<eps>\t0\n";
  Text table;
  require(decode_utf8(bytes(name), table) == bytes(name).size() && table.rfind(kFirstLine, 0) == 0, kNotRules);
  std::vector<Rule> rules;
  for (size_t start = kFirstLine.size(), end = 0; start < table.size(); start = end + 1) {
    const size_t tab = run_end(table, start, [](char32_t c) { return c && c != U'\t' && c != U'\n'; });
    end = run_end(table, tab + 1, is_ascii_digit);
    require(start < tab && tab + 1 < end && table[tab] == U'\t' && character_at(table, end) == U'\n', kNotRules);
    rules.push_back(rule_of(slice(table, start, tab)));
  }
  return rules;
}

}  // namespace gairai
