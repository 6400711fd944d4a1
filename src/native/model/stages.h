// A model's parts, put together as the search takes them.
#pragma once

#include "../cascade.h"
#include "channels.h"

namespace gairai {

// Empty if the model has no Sounds.
Sounds sounds_of(const Parts& parts, const Channels& channels);

// Edits composed with the model's lexicons.
Decoder word_decoder(const Parts& parts, const Channels& channels);

class Stages {
 public:
  // `kinds` holds the marks of those that an answer may be of.
  Stages(const Parts& parts, const Decoder& decoder, Text kinds);
  Stages(const Stages&) = delete;

  const Cascade& cascade() const { return cascade_; }

 private:
  const Capitals capitals_;
  Cascade cascade_;
};

}  // namespace gairai
