// A user's own words at decoding time.
#pragma once

#include "model.h"

namespace gairai {

using Counts = std::vector<std::pair<Text, double>>;

// A list made into a trie, with costs on the scale of the model's own words.
class UserList {
 public:
  UserList(const Model& model, const Counts& counts);

  // The letters and digits of `text` in lower case, without the accents that the model cannot write.
  Text key(TextView text) const;

  std::map<Text, std::vector<Text>> forms;  // the entries as written, under each key that spells them
  std::string trie;

 private:
  std::vector<Text> keys(TextView entry) const;

  const Text letters_;
};

// The files, by name, that favour the words and phrases of `counts` and write them as they are there.
std::map<std::string, std::string> favouring_files(const Model& model, const Counts& counts);

// `model` with those files. It must not outlive `model`.
Model favouring(const Model& model, const Counts& counts);

// What spaces and hyphens divide, with accents composed and apostrophes plain.
std::vector<Text> words_of(TextView target);

}  // namespace gairai
