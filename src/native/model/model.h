// An open model, which Python and the C interface both call. Threads may share it.
#pragma once

#include "../strings.h"
#include "confidence.h"
#include "script.h"
#include "stages.h"

namespace gairai {

// Each member is made when it is first used, so that a job opens only the parts that it needs.
class Model {
 public:
  // `kinds` holds the marks of those that an answer may be of. `like` is a model with the same Edits and Sounds.
  Model(std::shared_ptr<const Parts> parts, Text kinds, const Model* like = nullptr)
      : parts_(parts),
        channels_(like ? like->channels_ : std::make_shared<Channels>(parts)),
        kinds_(std::move(kinds)) {}

  const Parts& parts() const { return *parts_; }
  const Channels& channels() const { return *channels_; }
  const Text& kinds() const { return kinds_; }

  const Script& script() const {
    return script_.get([&] { return Script(parts()); });
  }
  const Decoder& decoder() const {
    return decoder_.get([&] { return word_decoder(parts(), channels()); });
  }
  const Cascade& cascade() const {
    return stages_.get([&] { return Stages(parts(), decoder(), kinds_); }).cascade();
  }
  const Confidence& confidence() const {
    return confidence_.get([&] { return Confidence(parts()); });
  }
  // What the table for decoding in reverse lists under `key`, cheapest first.
  std::vector<Scored> listed_readings(TextView key) const {
    const Acceptor* table = parts_->optional("reverse.fst");
    if (!table) return {};
    if (!parts_->has("reverse.syms")) return look_up(*table, key);
    const Blame blame("reverse.fst");
    return readings_.get([&] { return RuleTable(*table, parts_->rules("reverse.syms")); }).look_up(key);
  }

 private:
  const std::shared_ptr<const Parts> parts_;
  const std::shared_ptr<const Channels> channels_;
  const Text kinds_;
  Lazy<Script> script_;
  Lazy<Decoder> decoder_;
  Lazy<Stages> stages_;
  Lazy<Confidence> confidence_;
  Lazy<RuleTable> readings_;
};

}  // namespace gairai
