// Edits and Sounds, indexed for the search. That is slow, so models that differ only in other parts share them.
#pragma once

#include <set>

#include "parts.h"

namespace gairai {

enum class Channel { kEdits, kSounds };

class Channels {
 public:
  explicit Channels(std::shared_ptr<const Parts> parts) : parts_(std::move(parts)) {}

  // An inverted one reads the target and writes the romanized source.
  const PairModel& model(Channel channel, bool inverted = false) const {
    return models_[int(channel)][inverted].get([&] {
      const std::string name = channel == Channel::kEdits ? "edits" : "sounds", file = name + ".fst";
      std::vector<Rule> rules = parts_->rules(name + ".syms");
      if (inverted)
        for (Rule& rule : rules) rule.first.swap(rule.second);
      const Blame blame(file.c_str());
      return PairModel(parts_->acceptor(file), std::move(rules));
    });
  }

  // Those that Edits can write, in order.
  const Text& letters() const {
    return letters_.get([&] {
      std::set<char32_t> letters;
      for (const Rule& rule : parts_->rules("edits.syms")) letters.insert(rule.second.begin(), rule.second.end());
      return Text(letters.begin(), letters.end());
    });
  }

 private:
  const std::shared_ptr<const Parts> parts_;
  Lazy<PairModel> models_[2][2];
  Lazy<Text> letters_;
};

}  // namespace gairai
