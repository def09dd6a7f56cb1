#include "harness/labels/formats/cells.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "harness/base/text.h"

namespace tactus {
namespace {

bool IsAsciiDigit(char c) { return c >= '0' && c <= '9'; }
bool IsAsciiCapital(char c) { return c >= 'A' && c <= 'Z'; }
bool IsSmallLetter(char c) { return (c >= 'a' && c <= 'z') || static_cast<unsigned char>(c) >= 0x80; }

// Minutes and seconds have two digits, which tells a clock from the bar and beat of "12:1".
std::optional<double> ParseClock(std::string_view cell) {
  const bool negative = cell.starts_with('-');
  const std::vector<std::string> fields = Split(cell.substr(negative ? 1 : 0), ':');
  if (fields.size() < 2 || fields.size() > 3) return std::nullopt;
  double seconds = 0;
  for (size_t i = 0; i < fields.size(); ++i) {
    const std::optional<double> value = ParseCell(fields[i]);
    const size_t digits = std::ranges::find_if_not(fields[i], IsAsciiDigit) - fields[i].begin();
    if (!value || (i + 1 < fields.size() && digits < fields[i].size())) return std::nullopt;
    if (i > 0 && (digits != 2 || *value >= 60)) return std::nullopt;
    seconds = 60 * seconds + *value;
  }
  // Rounded, so that 1:01.1 is the same number as 61.1.
  seconds = std::round(seconds * 1e9) / 1e9;
  if (!std::isfinite(seconds)) return std::nullopt;
  return negative ? -seconds : seconds;
}

}  // namespace

std::optional<double> ParseCell(std::string_view cell) {
  std::string number(cell);
  std::ranges::replace(number, ',', '.');
  return ParseNumber(number);
}

std::optional<double> ParseTimeCell(std::string_view cell) {
  if (!BeginsLikeANumber(cell)) return std::nullopt;
  // Vamp's host ends a time with a colon.
  for (const std::string_view unit : {":", "sec", "s"}) {
    if (cell.ends_with(unit)) cell = Trim(cell.substr(0, cell.size() - unit.size()));
  }
  return cell.find(':') == std::string_view::npos ? ParseCell(cell) : ParseClock(cell);
}

std::string WhyNoTime(std::string_view cell) {
  constexpr size_t kLongestQuote = 40;
  std::string_view cause = "is not a time in seconds";
  if (BeginsLikeANumber(cell) && std::ranges::count(cell, ':') == 3) {
    cause = "is a timecode, whose frame rate is not known; export the times in seconds";
  } else if (BeginsLikeANumber(cell) && std::ranges::count(cell, '.') == 2) {
    cause = "is not a time in seconds; if it is bars and beats, set the ruler to seconds and export again";
  }
  return fmt::format("'{}' {}", Printable(cell.substr(0, kLongestQuote)), cause);
}

bool BeginsLikeANumber(std::string_view cell) {
  const size_t first = cell.find_first_not_of("+-.");
  return first != std::string_view::npos && IsAsciiDigit(cell[first]);
}

std::vector<double> WholeNumbersIn(std::string_view cell) {
  std::vector<double> numbers;
  for (size_t i = 0; i < cell.size(); ++i) {
    if (!IsAsciiDigit(cell[i])) continue;
    if (i == 0 || !IsAsciiDigit(cell[i - 1])) numbers.push_back(0);
    numbers.back() = 10 * numbers.back() + (cell[i] - '0');
  }
  return numbers;
}

std::vector<std::string> WordsIn(std::string_view cell) {
  std::vector<std::string> words;
  char before = ' ';
  for (const char c : cell) {
    if (IsSmallLetter(c) || IsAsciiCapital(c)) {
      if (!IsAsciiCapital(before) && (IsAsciiCapital(c) || !IsSmallLetter(before))) words.emplace_back();
      words.back() += IsAsciiCapital(c) ? static_cast<char>(c - 'A' + 'a') : c;
    }
    before = c;
  }
  return words;
}

bool HasWordOf(std::string_view cell, std::string_view list) {
  return std::ranges::any_of(WordsIn(cell), [&](const std::string& word) {
    for (size_t at = list.find(word); at != std::string_view::npos; at = list.find(word, at + 1)) {
      const size_t end = at + word.size();
      if ((at == 0 || list[at - 1] == ' ') && (end == list.size() || list[end] == ' ')) return true;
    }
    return false;
  });
}

}  // namespace tactus
