#include "json.h"

#include <cmath>

namespace gairai {
namespace {

constexpr int kDeepest = 64;
constexpr char kNotJson[] = "it is not JSON";

}  // namespace

class Json::Parser {
 public:
  explicit Parser(TextView text) : rest_(text) {}

  Json whole() {
    Json json = value(0);
    skip_blanks();
    require(rest_.empty(), kNotJson);
    return json;
  }

 private:
  Json value(int depth) {
    require(depth < kDeepest, kNotJson);
    Json json;
    if (token(U"\"")) {
      json.type_ = Type::kString;
      json.text_ = string();
    } else if (token(U"{")) {
      json.type_ = Type::kObject;
      for (bool is_first = true; !token(U"}"); is_first = false) {
        require((is_first || token(U",")) && token(U"\""), kNotJson);
        std::string key = utf8(string());
        require(token(U":"), kNotJson);
        json.members_.emplace_back(std::move(key), value(depth + 1));
      }
    } else if (token(U"[")) {
      for (bool is_first = true; !token(U"]"); is_first = false) {
        require(is_first || token(U","), kNotJson);
        value(depth + 1);
      }
    } else if (!token(U"true") && !token(U"false") && !token(U"null")) {
      json.type_ = Type::kNumber;
      json.number_ = number();
    }
    return json;
  }

  Text string() {
    Text text;
    while (!take(U"\"")) {
      if (take(U"\\u")) {
        const char32_t unit = hexadecimal();
        if (is_between(unit, 0xDC00, 0xDFFF) && is_between(character_at(text, text.size() - 1), 0xD800, 0xDBFF))
          text.back() = 0x10000 + ((text.back() - 0xD800) << 10) + unit - 0xDC00;
        else text += unit;
      } else {
        text += take(U"\\") ? U"\"\\/\b\f\n\r\t"[one_of(U"\"\\/bfnrt")] : next();
      }
    }
    return text;
  }

  char32_t hexadecimal() {
    char32_t unit = 0;
    for (int i = 0; i < 4; ++i) unit = unit * 16 + one_of(U"0123456789abcdef0123456789ABCDEF") % 16;
    return unit;
  }

  // `strtod` would depend on the locale.
  double number() {
    const double sign = take(U"-") ? -1 : 1;
    double mantissa = 0, exponent = 0;
    digits(mantissa);
    const int decimals = take(U".") ? digits(mantissa) : 0;
    if (take(U"e") || take(U"E")) {
      const bool is_negative = !take(U"+") && take(U"-");
      digits(exponent);
      if (is_negative) exponent = -exponent;
    }
    exponent -= decimals;
    return sign * (exponent < 0 ? mantissa / std::pow(10.0, -exponent) : mantissa * std::pow(10.0, exponent));
  }

  // Appends digits to `value`, and returns how many.
  int digits(double& value) {
    int count = 0;
    for (; !count || is_between(character_at(rest_, 0), U'0', U'9'); ++count)
      value = value * 10 + one_of(U"0123456789");
    return count;
  }

  char32_t next() {
    require(!rest_.empty(), kNotJson);
    return std::exchange(rest_, rest_.substr(1))[0];
  }

  int one_of(TextView choices) {
    const size_t index = choices.find(next());
    require(index != TextView::npos, kNotJson);
    return int(index);
  }

  bool take(TextView text) {
    const bool is_next = rest_.substr(0, text.size()) == text;
    if (is_next) rest_.remove_prefix(text.size());
    return is_next;
  }

  void skip_blanks() { rest_.remove_prefix(run_end(rest_, 0, among(U" \t\r\n"))); }

  bool token(TextView text) {
    skip_blanks();
    return take(text);
  }

  TextView rest_;
};

Json Json::parse(std::string_view bytes) {
  Text text;
  require(decode_utf8(bytes, text) == bytes.size(), "it is not UTF-8");
  const bool has_byte_order_mark = character_at(text, 0) == 0xFEFF;
  return Parser(TextView(text).substr(has_byte_order_mark)).whole();
}

const Json* Json::find(std::string_view key) const {
  for (const auto& [name, value] : members())
    if (name == key) return &value;
  return nullptr;
}

const Json& Json::operator[](std::string_view key) const {
  const Json* value = find(key);
  if (!value) refuse(("it has no " + std::string(key)).c_str());
  return *value;
}

double Json::number(double least, double most) const {
  require(least <= of(Type::kNumber).number_ && number_ <= most, "a number is out of range");
  return number_;
}

const Json& Json::of(Type type) const {
  require(type_ == type, "a value is of the wrong type");
  return *this;
}

}  // namespace gairai
