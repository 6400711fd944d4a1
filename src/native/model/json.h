// Enough of JSON to read a manifest. Whatever is missing or of another type is refused.
#pragma once

#include "text.h"

namespace gairai {

class Json {
 public:
  using Members = std::vector<std::pair<std::string, Json>>;

  static Json parse(std::string_view bytes);

  const Json* find(std::string_view key) const;
  const Json& operator[](std::string_view key) const;
  const Members& members() const { return of(Type::kObject).members_; }
  const Text& text() const { return of(Type::kString).text_; }
  double number(double least, double most) const;

 private:
  enum class Type { kOther, kNumber, kString, kObject };
  class Parser;

  const Json& of(Type type) const;

  Type type_ = Type::kOther;
  double number_ = 0;
  Text text_;
  Members members_;
};

}  // namespace gairai
