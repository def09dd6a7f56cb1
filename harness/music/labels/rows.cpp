#include "harness/music/labels/rows.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "harness/base/errors.h"
#include "harness/base/text.h"

namespace tactus {
namespace {

constexpr size_t kMostLabelRows = 200000;
constexpr size_t kMostLabelColumns = 16;  // later ones are not looked at

struct TextLine {
  size_t number;
  std::string_view text;
};

// Word processors and web pages leave no-break and zero-width spaces, and joined files leave byte-order marks.
std::string WithPlainSpaces(std::string_view text) {
  std::string plain;
  while (!text.empty()) {
    size_t odd_bytes = 0;
    for (const std::string_view space : {"\xC2\xA0", "\xE2\x80\xAF", "\xE2\x80\x8B", "\xEF\xBB\xBF", "\xA0"}) {
      if (text.starts_with(space)) odd_bytes = space.size();
    }
    plain += odd_bytes > 0 ? ' ' : text.front();
    text.remove_prefix(std::max<size_t>(odd_bytes, 1));
  }
  return plain;
}

bool IsCommentLine(std::string_view line) {
  if (line.starts_with('"')) line.remove_prefix(1);
  for (const char* spreadsheet_error : {"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?"}) {
    if (line.starts_with(spreadsheet_error)) return false;
  }
  // Audacity puts a label's frequency range on a line of its own, after a backslash.
  return line.starts_with('#') || line.starts_with('%') || line.starts_with("//") || line.starts_with('\\');
}

std::vector<TextLine> ContentLines(std::string_view text, std::string_view source) {
  std::vector<TextLine> lines;
  for (size_t number = 1; !text.empty(); ++number) {
    const size_t end = std::min(text.find_first_of("\r\n"), text.size());
    const std::string_view line = text.substr(0, end);
    text.remove_prefix(std::min(end + (text.substr(end, 2) == "\r\n" ? 2 : 1), text.size()));
    if (line.find_first_not_of(" \t\f\v,;|\"") == std::string_view::npos || IsCommentLine(Trim(line))) continue;
    if (lines.size() == kMostLabelRows) {
      throw InputError(fmt::format("{}: more than the limit of {} rows", source, kMostLabelRows));
    }
    lines.push_back({number, line});
  }
  return lines;
}

// What follows the digits at the start of a line, if it starts with any.
std::optional<std::string_view> AfterNumber(std::string_view line, std::string_view number_characters) {
  const size_t start = line.find_first_not_of(" \t");
  const size_t end = std::min(line.find_first_not_of(number_characters, start), line.size());
  return start < end ? std::optional(line.substr(end)) : std::nullopt;
}

// "1,5" is a second and a half, unless the digits after the commas count beats in a bar or there are more commas.
bool CommasAreDecimal(const std::vector<TextLine>& lines) {
  std::vector<double> after_commas;
  for (const TextLine& line : lines) {
    if (Trim(line.text).find_first_of("\",") == 0) return false;
    const std::optional<std::string_view> rest = AfterNumber(line.text, "0123456789.eE+-");
    if (!rest || !rest->starts_with(',')) continue;
    const std::string_view digits = rest->substr(1, rest->find_first_of(" \t") - 1);
    const bool has_point = line.text.substr(0, line.text.size() - rest->size()).find('.') != std::string_view::npos;
    if (has_point || !ParseNumber(digits) || digits.find('.') != std::string_view::npos) return false;
    after_commas.push_back(digits.size() == 1 ? digits[0] - '0' : 0);
  }
  return !CountsBeatsInBar(after_commas);
}

// Judged by what follows the first number of each line, so that titles and the words of labels have no say.
char FindSeparator(const std::vector<TextLine>& lines) {
  bool has_commas = false;
  for (const TextLine& line : lines) {
    const std::optional<std::string_view> rest = AfterNumber(line.text, "0123456789.,eE+-\" ");
    if (!rest || line.text.find_first_of("0123456789") >= line.text.size() - rest->size()) continue;
    if (rest->starts_with(';') || rest->starts_with('\t') || rest->starts_with('|')) return rest->front();
    has_commas = has_commas || line.text.find(',') < line.text.size() - rest->size();
  }
  return has_commas && !CommasAreDecimal(lines) ? ',' : ' ';
}

std::vector<std::string> SplitCells(std::string_view line, char separator) {
  std::vector<std::string> cells(1);
  bool quoted = false;
  for (const char c : separator == ' ' ? Trim(line) : line) {
    if (c == '"') {
      quoted = !quoted;
    } else if (quoted || (c != separator && !(separator == ' ' && c == '\t'))) {
      cells.back() += c;
    } else if (cells.size() == kMostLabelColumns) {
      break;
    } else if (separator != ' ' || !cells.back().empty()) {
      cells.emplace_back();
    }
  }
  for (std::string& cell : cells) cell = std::string(Trim(cell));
  return cells;
}

}  // namespace

std::vector<TextRow> SplitRows(std::string_view text, std::string_view source) {
  const std::string plain = WithPlainSpaces(text);
  const std::vector<TextLine> lines = ContentLines(plain, source);
  const char separator = FindSeparator(lines);
  std::vector<TextRow> rows;
  rows.reserve(lines.size());
  for (const TextLine& line : lines) rows.push_back({line.number, SplitCells(line.text, separator)});
  return rows;
}

std::optional<double> ParseCell(std::string_view cell) {
  std::string number(cell);
  std::ranges::replace(number, ',', '.');
  return ParseNumber(number);
}

bool CountsBeatsInBar(const std::vector<double>& numbers) {
  constexpr double kLongestBar = 16;
  if (numbers.size() < 2 || std::ranges::count(numbers, 1) == 0) return false;
  size_t in_step = 0;
  for (size_t i = 0; i < numbers.size(); ++i) {
    if (numbers[i] < 1 || numbers[i] > kLongestBar || numbers[i] != std::floor(numbers[i])) return false;
    if (i > 0 && (numbers[i] == numbers[i - 1] + 1 || (numbers[i] == 1 && numbers[i - 1] > 1))) ++in_step;
  }
  return 4 * in_step >= 3 * (numbers.size() - 1);
}

}  // namespace tactus
