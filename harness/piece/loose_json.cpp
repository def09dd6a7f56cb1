#include "harness/piece/loose_json.h"

#include <fmt/core.h>

#include <algorithm>

#include "harness/base/errors.h"
#include "harness/base/json.h"
#include "harness/base/text.h"

namespace tactus {

std::string WithoutCommentsAndTrailingCommas(std::string_view text) {
  std::string clean(text);
  size_t open_comma = std::string::npos;
  for (size_t at = 0; at < clean.size(); ++at) {
    const char c = clean[at];
    if (c == '/' && (clean[at + 1] == '/' || clean[at + 1] == '*')) {
      const size_t end = clean[at + 1] == '/' ? clean.find_first_of("\r\n", at) : clean.find("*/", at + 2);
      if (end == std::string::npos && clean[at + 1] == '*') break;
      const size_t past = end == std::string::npos ? clean.size() : clean[at + 1] == '*' ? end + 2 : end;
      std::replace_if(&clean[at], &clean[past], [](char inside) { return inside != '\n'; }, ' ');
      at = past - 1;
    } else if (c != ' ' && c != '\t' && c != '\r' && c != '\n') {
      if ((c == ']' || c == '}') && open_comma != std::string::npos) clean[open_comma] = ' ';
      open_comma = c == ',' ? at : std::string::npos;
      if (c != '"') continue;
      for (++at; at < clean.size() && clean[at] != '"';) at += clean[at] == '\\' ? 2 : 1;
    }
  }
  return clean;
}

Json ParseLooseJson(std::string_view text, std::string_view source) {
  return ParseJson(WithoutCommentsAndTrailingCommas(text), source);
}

double LooseNumber(const Json& value, std::string_view place) {
  constexpr size_t kLongestQuote = 40;
  if (value.is_number()) return value.get<double>();
  if (value.is_string()) {
    if (const std::optional<double> number = ParseNumber(Trim(value.get_ref<const std::string&>()))) return *number;
  }
  throw InputError(fmt::format("{}: {} is not a number", place, Printable(DumpJson(value).substr(0, kLongestQuote))));
}

}  // namespace tactus
