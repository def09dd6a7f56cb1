#include "harness/base/json.h"

#include <fmt/core.h>

#include "harness/base/errors.h"

namespace tactus {
namespace {

// The parser's own callback could count depth, but it makes long arrays of objects quadratic.
bool NestsTooDeeply(std::string_view text) {
  int depth = 0;
  bool in_string = false;
  for (size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (c == '"') {
      in_string = !in_string;
    } else if (in_string) {
      i += c == '\\' ? 1 : 0;
    } else if (c == '[' || c == '{') {
      if (++depth > kMaxJsonDepth) return true;
    } else if (c == ']' || c == '}') {
      --depth;
    }
  }
  return false;
}

}  // namespace

Json ParseJson(std::string_view text, std::string_view source) {
  if (NestsTooDeeply(text))
    throw InputError(fmt::format("{}: JSON is nested more than {} deep", source, kMaxJsonDepth));
  try {
    return Json::parse(text);
  } catch (const Json::exception& error) {
    constexpr size_t kLongestCause = 200;
    const std::string_view cause = error.what();
    throw InputError(fmt::format("{}: not valid JSON: {}", source, cause.substr(cause.find("] ") + 2, kLongestCause)));
  }
}

std::string DumpJson(const Json& json, int indent) {
  return json.dump(indent, ' ', false, Json::error_handler_t::replace);
}

}  // namespace tactus
