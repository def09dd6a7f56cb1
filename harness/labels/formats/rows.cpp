#include "harness/labels/formats/rows.h"

#include <fmt/core.h>

#include <algorithm>
#include <span>

#include "harness/base/errors.h"
#include "harness/base/text.h"
#include "harness/labels/formats/bars.h"
#include "harness/labels/formats/cells.h"

namespace tactus {
namespace {

constexpr size_t kMostLabelCells = 2000000;

struct TextLine {
  size_t number = 0;
  std::string_view text;
};

// Word processors and web pages leave no-break and zero-width spaces, and joined files leave byte-order marks.
std::string WithPlainSpaces(std::string_view text) {
  std::string plain;
  while (!text.empty()) {
    if (static_cast<unsigned char>(text.front()) < 0x80) {
      plain += text.front();
      text.remove_prefix(1);
      continue;
    }
    size_t odd_bytes = 0;
    for (const std::string_view space : {"\xC2\xA0", "\xE2\x80\xAF", "\xE2\x80\x8B", "\xEF\xBB\xBF", "\xA0"}) {
      if (text.starts_with(space)) odd_bytes = space.size();
    }
    if (constexpr std::string_view kMinusSign = "\xE2\x88\x92"; text.starts_with(kMinusSign)) {
      plain += '-';
      text.remove_prefix(kMinusSign.size());
      continue;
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
  // The rule under a Markdown table's headings, and the end of a series that pandas printed.
  if ((line.starts_with('|') && line.find_first_not_of("|-: ") == line.npos) || line.starts_with("dtype: "))
    return true;
  // Audacity puts a label's frequency range on a line of its own, after a backslash.
  return line.starts_with('#') || line.starts_with('%') || line.starts_with("//") || line.starts_with('\\');
}

std::vector<TextLine> ContentLines(std::string_view text, std::string_view source, TextLine& comment) {
  std::vector<TextLine> lines;
  for (size_t number = 1; !text.empty(); ++number) {
    const size_t end = std::min(text.find_first_of("\r\n"), text.size());
    const std::string_view line = text.substr(0, end);
    text.remove_prefix(std::min(end + (text.substr(end, 2) == "\r\n" ? 2 : 1), text.size()));
    if (line.find_first_not_of(" \t\f\v,;|\"") == std::string_view::npos) continue;
    if (IsCommentLine(Trim(line))) {
      if (lines.empty()) comment = {number, line.substr(std::min(line.find_first_not_of("#%/ "), line.size()))};
      continue;
    }
    if (lines.size() == kMostLabelRows) {
      throw InputError(fmt::format("{}: more than the limit of {} rows", source, kMostLabelRows));
    }
    lines.push_back({number, line});
  }
  return lines;
}

std::vector<std::string> SplitCells(std::string_view line, char separator, size_t most) {
  std::vector<std::string> cells(1);
  bool quoted = false;
  for (const char c : separator == ' ' ? Trim(line) : line) {
    if (c == '"') {
      quoted = !quoted;
    } else if (quoted || (c != separator && !(separator == ' ' && c == '\t'))) {
      cells.back() += c;
    } else if (cells.size() == most) {
      break;
    } else if (separator != ' ' || !cells.back().empty()) {
      cells.emplace_back();
    }
  }
  for (std::string& cell : cells) {
    // Python quotes with apostrophes, and a spreadsheet puts one before a number that it holds as text.
    std::string_view bare = Trim(cell);
    if (bare.starts_with('\'')) bare.remove_prefix(1);
    if (bare.ends_with('\'')) bare.remove_suffix(1);
    cell = std::string(bare);
  }
  return cells;
}

// "1,5" is a second and a half, unless the digits after the commas count beats in a bar, or other commas or the
// headings show that commas separate.
bool CommasAreDecimal(std::span<const TextLine> lines) {
  std::vector<double> after_commas;
  std::string_view heading;
  for (const TextLine& line : lines) {
    if (Trim(line.text).starts_with(',') || line.text.find("\",") != std::string_view::npos) return false;
    const std::vector<std::string> words = SplitCells(line.text, ' ', kMostLabelColumns);
    const auto word = std::ranges::find_if(words, [](const std::string& w) { return w.find(',') != w.npos; });
    if (word == words.end() || !BeginsLikeANumber(*word)) {
      if (after_commas.empty()) heading = word == words.end() ? "" : line.text;
      continue;
    }
    if (word->ends_with(',') || !ParseTimeCell(*word)) return false;
    after_commas.push_back(word->find(',') + 2 == word->size() ? word->back() - '0' : -1);
  }
  const bool headings_have_commas = !heading.empty() && heading.find(", ") == std::string_view::npos;
  return !after_commas.empty() && !headings_have_commas && !CountsBeatsInBar(after_commas, 1);
}

// The one that leaves a time on the most lines, so that titles and the words of labels have no say.
char FindSeparator(std::span<const TextLine> lines) {
  constexpr size_t kLinesLookedAt = 500;
  lines = lines.first(std::min(lines.size(), kLinesLookedAt));
  char best = ' ';
  size_t best_count = 0;
  for (const char separator : std::string_view(CommasAreDecimal(lines) ? "\t;| ," : "\t;|, ")) {
    size_t timed = 0;
    bool splits = separator == ' ';
    for (const TextLine& line : lines) {
      const std::vector<std::string> cells = SplitCells(line.text, separator, kMostLabelColumns);
      if (std::ranges::none_of(cells, IsTimeCell)) continue;
      ++timed;
      splits = splits || cells.size() > 1;
    }
    // A title such as "take 2" or "0,1" must not outvote the table.
    if (!splits || (best_count > 0 && timed <= best_count + (best_count > 2 ? 1 + best_count / 8 : 0))) continue;
    best = separator;
    best_count = timed;
  }
  if (best_count > 0) return best;
  // With no times at all, the error should still quote a cell.
  const size_t at = lines.empty() ? std::string_view::npos : lines.back().text.find_first_of("\t;,");
  return at == std::string_view::npos ? ' ' : lines.back().text[at];
}

}  // namespace

TextRows SplitRows(std::string_view text, std::string_view source) {
  const std::string plain = WithPlainSpaces(text);
  TextLine comment;
  const std::vector<TextLine> lines = ContentLines(plain, source, comment);
  const char separator = FindSeparator(lines);
  TextRows split{{}, {comment.number, SplitCells(comment.text, separator, kMostLabelColumns)}};
  split.rows.reserve(lines.size());
  size_t cell_count = 0;
  for (const TextLine& line : lines) {
    // A line on its own may be a whole list of times.
    split.rows.push_back({line.number, SplitCells(line.text, separator, kMostLabelRows + 1)});
    cell_count += split.rows.back().cells.size();
    if (cell_count > kMostLabelCells || split.rows.back().cells.size() > kMostLabelRows) {
      throw InputError(fmt::format("{}: line {}: past the limit of {} cells on a line or {} in all", source,
                                   line.number, kMostLabelRows, kMostLabelCells));
    }
    // Columns that are lined up with tabs may be separated by spaces here and there.
    if (separator == '\t' && split.rows.back().cells.size() == 1 && BeginsLikeANumber(Trim(line.text))) {
      split.rows.back().cells = SplitCells(line.text, ' ', kMostLabelColumns);
    }
  }
  return split;
}

}  // namespace tactus
