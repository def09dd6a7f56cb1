#include "firmware/console/command.h"

#include <algorithm>

#include "firmware/base/parse.h"

namespace tactus::fw {

std::string_view TakeWord(std::string_view& text) {
  const std::string_view word = TakeUntil(text, ' ');
  while (text.starts_with(' ')) text.remove_prefix(1);
  return word;
}

Reply Answer(const Request& request, std::string_view line) {
  request.out.Text(line).EndLine();
  return Reply::kDone;
}

Reply AnswerQuoting(const Request& request, std::string_view prefix, std::string_view typed) {
  constexpr size_t kLongestQuote = 48;
  request.out.Text(prefix);
  for (const char& c : std::string_view(typed.data(), std::min(typed.size(), kLongestQuote))) {
    request.out.Text(c >= ' ' && c <= '~' ? std::string_view(&c, 1) : "?");
  }
  return Answer(request, "");
}

}  // namespace tactus::fw
