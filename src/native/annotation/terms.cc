#include "terms.h"

#include "../model/unicode.h"

namespace gairai {
namespace {

constexpr char32_t kIdeograph = U'漢';

// `roles` ends in `kOther`. Lengtheners are among letters only one at a time, and with a letter after them.
size_t segment_end(const std::vector<Role>& roles, size_t start) {
  auto goes_on = [&](size_t at) {
    if (roles[at] == Role::kMark) return true;
    switch (roles[start]) {
      case Role::kLetter:
        if (roles[at] == Role::kLengthener) do
            ++at;
          while (roles[at] == Role::kMark);
        return roles[at] == Role::kLetter;
      case Role::kLengthener:
      case Role::kDash:
        return roles[at] == Role::kLengthener || roles[at] == Role::kDash;
      default:
        return roles[start] == Role::kJoint && roles[at] == Role::kJoint;
    }
  };
  size_t end = start + 1;
  while (goes_on(end)) ++end;
  return end;
}

}  // namespace

TermFinder::TermFinder(const Script& script, const Alphabet& letters) : script_(script) {
  const Text& written = letters.as_written();
  const auto letter =
      std::find_if(written.begin(), written.end(), [&](char32_t c) { return is_alpha(c) && letters(c); });
  const Blame blame(kManifest);
  require(letter != written.end(), "its script has no letters");
  letter_ = *letter;
}

std::vector<Run> TermFinder::runs(TextView text) {
  std::vector<Role> roles;
  for (char32_t c : text) roles.push_back(role_of(c));
  roles.push_back(Role::kOther);
  for (size_t at = 1; at < text.size(); ++at) {
    const bool is_between_letters = roles[at - 1] == Role::kLetter && roles[at + 1] == Role::kLetter;
    if (roles[at] == Role::kDash && is_between_letters && is_separator(text, at)) roles[at] = Role::kSeparator;
  }

  std::vector<Run> found;
  for (size_t at = 0; at < text.size(); ++at) {
    Run run;
    for (; roles[at] < Role::kMark; at = run.back().end) run.push_back({roles[at], at, segment_end(roles, at)});
    if (std::any_of(run.begin(), run.end(), [](const Segment& each) { return each.role == Role::kLetter; }))
      found.push_back(std::move(run));
  }
  return found;
}

bool TermFinder::is_separator(TextView text, size_t index) {
  if (const Role role = role_of(text[index]); role != Role::kDash) return role == Role::kSeparator;
  const Text normalized = script_.normalize(text.substr(index - 1, 3));
  return script_.key(normalized) != normalized;
}

Text TermFinder::as_term(TextView text) const {
  Text term;
  for (const char32_t& c : text) {
    const auto meant = meant_.find(c);
    term += meant == meant_.end() ? TextView(&c, 1) : meant->second;
  }
  return term;
}

Role TermFinder::role_of(char32_t c) {
  const auto known = roles_.find(c);
  return known == roles_.end() ? roles_[c] = judged(c) : known->second;
}

Role TermFinder::judged(char32_t c) {
  const Text plain = script_.lowered(normal_form(Form::kNfkc, {&c, 1}));
  if ((is_alpha(c) || plain.size() > 1) && script_.is_word(plain))
    return is_modifier(c) ? Role::kLengthener : Role::kLetter;
  if (is_space(c)) return Role::kOther;
  const Text between = script_.normalize(Text{letter_, c, letter_});
  if (!script_.is_word(between)) return script_.is_word(script_.key(between)) ? Role::kSeparator : Role::kOther;
  if (has(c, Property::kMark)) return Role::kMark;
  if (!is_alnum(c)) return script_.is_word(plain) ? Role::kOther : Role::kDash;  // a circled letter labels an item
  // A letter that Normalize rewrites wherever it stands is of a second script, not a slip.
  if (!contains(script_.normalize(Text{kIdeograph, c, kIdeograph}), c)) return Role::kOther;
  meant_[c] = between.substr(1, between.size() - 2);
  return Role::kLookalike;
}

}  // namespace gairai
