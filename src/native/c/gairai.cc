#include "../gairai.h"

#include "../annotation/annotate.h"
#include "../model/beams.h"
#include "../model/forward.h"
#include "../reverse/backward.h"
#include "generated/annotation.h"
#include "generated/constants.h"
#include "stored.h"

using namespace gairai;

struct gairai_model : Model {
  explicit gairai_model(Finder find) : Model(stored_parts(std::move(find)), Text(marks::kKinds)) {}
};

namespace {

// A result that owns what it points to.
struct Result : gairai_result {
  void add(const Candidate& candidate, size_t start, size_t end) {
    Text target = candidate.target;
    std::replace(target.begin(), target.end(), U'\0', U'\uFFFD');  // it would end the C string
    targets.push_back(utf8(target));
    list.push_back({candidate.probability, nullptr, start, end});
  }

  static gairai_result* finished(std::unique_ptr<Result> result, const char* note) {
    for (size_t i = 0; i < result->list.size(); ++i) result->list[i].target = result->targets[i].c_str();
    static_cast<gairai_result&>(*result) = {result->list.data(), result->list.size(), note};
    return result.release();
  }

  std::vector<gairai_answer> list;
  std::vector<std::string> targets;
};

// A caller's mistake does not go through `refuse`, so that a build without exceptions survives it.
std::nullptr_t failed(std::string message) {
  last_failure() = std::move(message);
  return nullptr;
}

template <class Function>
auto guarded(Function function) -> decltype(function()) {
#if defined(__cpp_exceptions) || defined(_CPPUNWIND)
  try {
    return function();
  } catch (const DamagedFst& error) {
    return failed(std::string(error.names_file ? "" : "the model is damaged, as ") + error.what());
  } catch (const std::exception& error) {
    return failed(error.what());
  }
#else
  return function();
#endif
}

// Calls `answer` with the decoded text, once the arguments that decoding and annotating share are known to be good.
template <class Answer>
gairai_result* with_text(const gairai_model* model, const char* bytes, size_t size, unsigned flags, Answer answer) {
  return guarded([&]() -> gairai_result* {
    if (!model || (!bytes && size)) return failed("the model or the text is NULL");
    if (flags & ~unsigned(GAIRAI_REVERSE | GAIRAI_FAST)) return failed("a flag is unknown to this release");
    Text text;
    const size_t read = decode_utf8({bytes, size}, text);
    if (read < size) return failed("the text is not UTF-8 at byte " + std::to_string(read));
    return answer(std::move(text));
  });
}

}  // namespace

gairai_model* gairai_open(const char* folder) {
  if (!folder) return failed("the folder is NULL");
  gairai_model* model = guarded([&] { return new gairai_model(folder_finder(folder)); });
  return model ? model : failed(folder + ("/" + last_failure()));
}

gairai_model* gairai_open_memory(const gairai_file* files, size_t count) {
  return guarded([&]() -> gairai_model* {
    std::map<std::string, std::optional<std::string_view>> given;
    for (size_t i = 0; i < count; ++i) {
      if (!files || !files[i].name || (!files[i].data && files[i].size)) return failed("a file's name or data is NULL");
      given[files[i].name].emplace(static_cast<const char*>(files[i].data), files[i].size);
    }
    return new gairai_model([given](const std::string& name) mutable { return given[name]; });
  });
}

gairai_result* gairai_decode(const gairai_model* model, const char* bytes, size_t size, size_t n, unsigned flags) {
  return with_text(model, bytes, size, flags, [&](Text text) -> gairai_result* {
    if (n < 1 || n > kMostAnswers) return failed("ask for 1 to " + std::to_string(kMostAnswers) + " answers");
    const bool fast = flags & GAIRAI_FAST;
    const Decoding decoding = flags & GAIRAI_REVERSE
                                  ? decode_backward(*model, {text}, n, beam_for(n, fast))[0]
                                  : decode_forward(*model, {text}, n, item_beam(model->parts(), n, fast), fast)[0];
    auto result = std::make_unique<Result>();
    for (const Candidate& candidate : decoding.candidates) result->add(candidate, 0, size);
    return Result::finished(std::move(result), decoding.note);
  });
}

gairai_result* gairai_annotate(const gairai_model* model, const char* bytes, size_t size, double least,
                               unsigned flags) {
  return with_text(model, bytes, size, flags, [&](Text text) -> gairai_result* {
    if (!(least <= 1)) return failed("the least probability is over 1, or no number");
    const bool reverse = flags & GAIRAI_REVERSE;
    if (least < 0) least = reverse ? 0 : annotation::kMinProbability;
    std::vector<size_t> offsets = {0};
    for (char32_t c : text) offsets.push_back(offsets.back() + utf8_size(c));
    auto result = std::make_unique<Result>();
    const char* note = "";
    for (const auto& [bounds, answer] :
         (reverse ? annotate_backward : annotate_forward)(*model, text, least, flags & GAIRAI_FAST)) {
      if (answer.target.empty()) note = "the model has no reading for some of the text";
      else result->add(answer, offsets[bounds.start], offsets[bounds.end]);
    }
    return Result::finished(std::move(result), note);
  });
}

const char* gairai_error(void) { return last_failure().c_str(); }
void gairai_free(gairai_result* result) { delete static_cast<Result*>(result); }
void gairai_close(gairai_model* model) { delete model; }
