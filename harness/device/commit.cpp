#include "harness/device/commit.h"

namespace tactus {

Commit Commit::Parse(std::string_view text, int64_t time_s) {
  constexpr std::string_view kDirtySuffix = "-dirty";
  constexpr size_t kFewestDigits = 7;
  constexpr size_t kMostDigits = 64;
  const bool dirty = text.ends_with(kDirtySuffix);
  if (dirty) text.remove_suffix(kDirtySuffix.size());
  const bool is_hash = text.size() >= kFewestDigits && text.size() <= kMostDigits &&
                       text.find_first_not_of("0123456789abcdef") == std::string_view::npos;
  return is_hash ? Commit{std::string(text), dirty, time_s} : Commit{};
}

}  // namespace tactus
