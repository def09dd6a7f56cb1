#include "harness/labels/formats/bars.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <optional>
#include <set>

#include "harness/base/text.h"
#include "harness/labels/formats/cells.h"
#include "harness/labels/intervals.h"

namespace tactus {
namespace {

constexpr double kLongestBarBeats = 16;
constexpr double kNoCount = -1;

// Which beats are downbeats; empty when the column does not say.
using DownbeatMarks = std::vector<bool>;
using ColumnCells = std::span<const std::string_view>;

bool NamesDownbeats(std::string_view heading) { return HasWordOf(heading, "downbeat downbeats isdownbeat down db"); }

template <typename Test>
DownbeatMarks MarkWhere(size_t count, Test test) {
  DownbeatMarks marks(count);
  for (size_t i = 0; i < count; ++i) marks[i] = test(i);
  return std::ranges::count(marks, true) > 0 ? marks : DownbeatMarks();
}

// Most bars have one length, which chance marks such as accents or comments do not.
bool MarksAreRegular(const DownbeatMarks& marks) {
  std::map<size_t, size_t> bars_of_length;
  size_t bars = 0;
  std::optional<size_t> last;
  for (size_t i = 0; i < marks.size(); ++i) {
    if (!marks[i]) continue;
    if (last) {
      ++bars_of_length[i - *last];
      ++bars;
    }
    last = i;
  }
  return std::ranges::any_of(bars_of_length, [&](const auto& entry) {
    return entry.first > 1 && entry.first <= kLongestBarBeats && 2 * entry.second > bars;
  });
}

// The count is the cell's number, or the first or second of several: "2 of 4", "bar 9 beat 2", "9.2".
enum class CountPlace { kWhole, kSecond, kFirst, kTenths };

std::vector<double> CountsAt(ColumnCells cells, CountPlace place) {
  std::vector<double> counts;
  counts.reserve(cells.size());
  for (const std::string_view cell : cells) {
    const std::optional<double> number = ParseCell(cell);
    const std::vector<double> parts = WholeNumbersIn(cell);
    double count = kNoCount;
    if (place == CountPlace::kWhole && number) count = *number;
    if (place == CountPlace::kSecond && parts.size() > 1) count = parts[1];
    if (place == CountPlace::kFirst && !number && !parts.empty()) count = parts[0];
    if (place == CountPlace::kTenths && number) count = std::round(1e4 * (*number - std::floor(*number))) / 1e3;
    counts.push_back(count);
  }
  return counts;
}

// Times at 600 BPM have tenths that count too, but a bar's number is the same until its count starts again.
bool BarsFollowCounts(ColumnCells cells, const std::vector<double>& counts) {
  for (size_t i = 1; i < cells.size(); ++i) {
    if (counts[i] < 1 || counts[i] != counts[i - 1] + 1) continue;
    const std::vector<double> now = WholeNumbersIn(cells[i]);
    const std::vector<double> before = WholeNumbersIn(cells[i - 1]);
    if (now.empty() || before.empty() || now[0] != before[0]) return false;
  }
  return true;
}

DownbeatMarks MarksFromCounts(ColumnCells cells) {
  for (const CountPlace place : {CountPlace::kWhole, CountPlace::kSecond, CountPlace::kFirst, CountPlace::kTenths}) {
    const std::vector<double> counts = CountsAt(cells, place);
    const bool has_bars = place == CountPlace::kSecond || place == CountPlace::kTenths;
    if (has_bars && !BarsFollowCounts(cells, counts)) continue;
    for (const double first : {0, 1}) {
      // 0, 1, 0, 1 is a flag.
      if (first == 0 && (has_bars || std::ranges::count(counts, 2) == 0)) continue;
      if (CountsBeatsInBar(counts, first))
        return MarkWhere(counts.size(), [&](size_t i) { return counts[i] == first; });
    }
  }
  return {};
}

// ASAP writes "db,4/4,0" and "b".
DownbeatMarks MarksFromWords(const BarColumn& column) {
  const ColumnCells cells = column.cells;
  DownbeatMarks marks = MarkWhere(cells.size(), [&](size_t i) {
    return HasWordOf(cells[i], "db downbeat down") && !HasWordOf(cells[i], "no non not");
  });
  return std::ranges::count(marks, false) > 0 ? marks : DownbeatMarks();
}

// True, 1, "x" or a bar's number, where the other beats have false, 0 or nothing; or one word among another.
DownbeatMarks MarksFromFlags(const BarColumn& column) {
  const ColumnCells cells = column.cells;
  const auto is_unset = [&](size_t i) {
    const std::string word = Lowercase(cells[i]);
    return word.empty() || word == "-" || ParseCell(word) == 0 ||
           (WholeNumbersIn(word).empty() && HasWordOf(word, "false f no n nan none null falsch faux b beat weak"));
  };
  DownbeatMarks marks = MarkWhere(cells.size(), std::not_fn(is_unset));
  if (std::ranges::count(marks, false) == 0) return {};
  if (NamesDownbeats(column.heading)) return marks;
  std::set<std::vector<std::string>> wordings;
  for (size_t i = 0; i < marks.size(); ++i) {
    if (marks[i]) wordings.insert(WordsIn(cells[i]));
  }
  return wordings.size() == 1 && MarksAreRegular(marks) ? marks : DownbeatMarks();
}

// 1, 1, 1, 1, 2, 2, ... The first row is a downbeat only if its bar is as long as the next.
DownbeatMarks MarksFromBarNumbers(const BarColumn& column) {
  const std::vector<double> bars = CountsAt(column.cells, CountPlace::kWhole);
  if (!std::ranges::all_of(Intervals(bars), [](double step) { return step == 0 || step == 1; })) return {};
  DownbeatMarks marks = MarkWhere(bars.size(), [&](size_t i) { return i > 0 && bars[i] > bars[i - 1]; });
  if (!MarksAreRegular(marks)) return {};
  marks[0] = std::ranges::count(bars, bars[0]) == std::ranges::count(bars, bars[0] + 1);
  return marks;
}

// A shorter list of its own, beside that of the beats.
DownbeatMarks MarksFromTimes(const BarColumn& column, const std::vector<double>& beats_s) {
  constexpr double kSameBeatS = 0.03;
  if (!NamesDownbeats(column.heading)) return {};
  DownbeatMarks marks(beats_s.size());
  bool holds_times = false;
  for (const std::string_view cell : column.cells) {
    const std::optional<double> time_s = ParseTimeCell(cell);
    if (!time_s) continue;
    const std::span<const double> near_s = TimesBetween(beats_s, *time_s - kSameBeatS, *time_s + kSameBeatS);
    if (near_s.empty()) return {};
    marks[near_s.data() - beats_s.data()] = true;
    holds_times = holds_times || *time_s > 1;
  }
  return holds_times ? marks : DownbeatMarks();
}

DownbeatMarks FindMarks(std::span<const BarColumn> columns, const std::vector<double>& beats_s) {
  const auto first_of = [&](const auto& reading) {
    for (const BarColumn& column : columns) {
      if (HasWordOf(column.heading, "confidence strength probability velocity duration signature sub tatum")) continue;
      if (DownbeatMarks marks = reading(column); !marks.empty()) return marks;
    }
    return DownbeatMarks();
  };
  DownbeatMarks marks = first_of([&](const BarColumn& column) { return MarksFromTimes(column, beats_s); });
  if (marks.empty()) marks = first_of([](const BarColumn& column) { return MarksFromCounts(column.cells); });
  if (marks.empty()) marks = first_of(MarksFromWords);
  if (marks.empty()) marks = first_of(MarksFromBarNumbers);
  if (marks.empty()) marks = first_of(MarksFromFlags);
  return marks;
}

}  // namespace

bool CountsBeatsInBar(std::span<const double> numbers, double first) {
  constexpr size_t kCommonestBarBeats = 4;
  size_t pairs = 0, steps = 0, restarts = 0;
  for (size_t i = 0; i < numbers.size(); ++i) {
    if (numbers[i] > kLongestBarBeats || numbers[i] != std::floor(numbers[i])) return false;
    if (i == 0 || numbers[i] < first || numbers[i - 1] < first) continue;
    ++pairs;
    steps += numbers[i] == numbers[i - 1] + 1 ? 1 : 0;
    restarts += numbers[i] == first && numbers[i - 1] > first ? 1 : 0;
  }
  if (pairs == 0 || 3 * pairs < numbers.size() || std::ranges::count(numbers, first) == 0) return false;
  // A 0 now and then, among counts from 1, stands for a beat whose place is not known.
  if (first == 0 && 4 * (restarts + steps) >= 3 * pairs && restarts * kLongestBarBeats < pairs) return false;
  return 4 * (steps + restarts) >= 3 * pairs &&
         (restarts > 0 || (numbers[0] >= 1 && numbers.size() <= kCommonestBarBeats));
}

bool ColumnCountsBeats(std::span<const std::string_view> cells) {
  const DownbeatMarks marks = MarksFromCounts(cells);
  return std::ranges::count(marks, true) > 1;
}

void AddDownbeats(std::span<const BarColumn> columns, Labels& labels, std::vector<std::string>& notes) {
  const DownbeatMarks marks = FindMarks(columns, labels.beats_s);
  if (marks.empty()) {
    const auto named = std::ranges::find_if(columns, NamesDownbeats, &BarColumn::heading);
    if (named == columns.end()) return;
    notes.push_back(fmt::format("found no downbeats in the column '{}'", Printable(named->heading.substr(0, 40))));
    return;
  }
  std::vector<double> beats_s;
  labels.downbeats_s.emplace();
  for (size_t i = 0; i < marks.size(); ++i) {
    if (marks[i]) labels.downbeats_s->push_back(labels.beats_s[i]);
    // Some files give a downbeat a row of its own, beside its beat's.
    const bool second_row = i > 0 && labels.beats_s[i] == labels.beats_s[i - 1] && marks[i] != marks[i - 1];
    if (!second_row) beats_s.push_back(labels.beats_s[i]);
  }
  labels.beats_s = std::move(beats_s);
}

}  // namespace tactus
