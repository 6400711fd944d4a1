// Edits and Sounds, indexed for the search. That is slow, so models that differ only in other parts share them.
#pragma once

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

 private:
  const std::shared_ptr<const Parts> parts_;
  Lazy<PairModel> models_[2][2];
};

}  // namespace gairai
