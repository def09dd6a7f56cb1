// Finds the time by elimination: a column must hold numbers that seldom repeat, and each further test is applied
// only if some column passes it.

#include "harness/labels/formats/time_column.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "harness/base/errors.h"
#include "harness/labels/formats/bars.h"
#include "harness/labels/formats/cells.h"
#include "harness/labels/intervals.h"

namespace tactus {
namespace {

constexpr std::string_view kTimeWords =
    "time times timestamp timestamps timecode beattime starttime onset onsets start begin second seconds sec secs t "
    "ms msec millis milliseconds zeit sekunden temps secondes tiempo segundos tijd tid czas";
constexpr std::string_view kBeatWords = "beat beats ticks position pos";
constexpr std::string_view kOtherWords =
    "end stop offset duration dur length signature sig bpm tempo confidence conf strength probability velocity "
    "interval delta diff ibi index idx id number no count bar measure frame frames sample samples downbeat downbeats";

struct NumberColumn {
  size_t index = 0;
  std::string_view heading;
  std::vector<std::string_view> cells;
  std::vector<double> values;  // of the cells that have one, in seconds as far as is known
  double units_per_s = 1;

  bool whole() const {
    return std::ranges::all_of(values, [](double value) { return value == std::floor(value); });
  }
  // As row numbers do.
  bool counts_rows() const {
    return values.size() > 1 && whole() &&
           std::ranges::all_of(Intervals(values), [](double step) { return step == 1; });
  }
  bool rises() const {
    const auto falls = std::ranges::count_if(Intervals(values), [](double step) { return step < 0; });
    return 10 * static_cast<size_t>(falls) < values.size() || std::ranges::is_sorted(values, std::greater());
  }
  double share_distinct() const {
    std::vector<double> sorted = values;
    std::ranges::sort(sorted);
    return static_cast<double>(std::unique(sorted.begin(), sorted.end()) - sorted.begin()) /
           static_cast<double>(values.size());
  }
  bool paced_like_beats() const {
    std::vector<double> sorted = values;
    std::ranges::sort(sorted);
    const double interval_s = TypicalInterval(sorted);
    return interval_s >= kShortestBeatIntervalS && interval_s <= kLongestBeatIntervalS;
  }
  bool counts_bars_or_beats() const { return values.size() > 3 && ColumnCountsBeats(cells); }
};

double UnitsPerSecond(std::string_view heading) {
  if (HasWordOf(heading, "ms msec msecs millis millisecond milliseconds")) return 1e3;
  if (HasWordOf(heading, "cs centiseconds")) return 1e2;
  if (HasWordOf(heading, "us \xC2\xB5s usec microseconds")) return 1e6;
  return HasWordOf(heading, "min minutes") ? 1.0 / 60 : 1;
}

NumberColumn ReadNumberColumn(const LabelTable& table, size_t index) {
  NumberColumn column{index, table.headings.cell(index), {}, {}, 1};
  for (const TextRow& row : table.rows) {
    column.cells.push_back(row.cell(index));
    if (const std::optional<double> value = ParseTimeCell(row.cell(index))) column.values.push_back(*value);
  }
  // A title can pass for a heading, so its unit is believed only where seconds make no sense.
  if (!column.paced_like_beats()) column.units_per_s = UnitsPerSecond(column.heading);
  for (double& value : column.values) value /= column.units_per_s;
  return column;
}

// Bars and beats or a timecode, which would leave the row numbers beside it as the only numbers.
bool HoldsOtherPositions(const NumberColumn& column) {
  const auto is_position = [](std::string_view cell) {
    return BeginsLikeANumber(cell) && !ParseTimeCell(cell) && cell.find('/') == std::string_view::npos;
  };
  return 2 * static_cast<size_t>(std::ranges::count_if(column.cells, is_position)) > column.cells.size() &&
         column.cells.front() != column.cells.back();
}

// A label that is a region has its end after its start, and no later than the next start.
bool RepeatsOrEnds(const NumberColumn& start, const NumberColumn& end) {
  constexpr double kRoundingS = 0.002;
  if (start.values.size() != end.values.size()) {
    // One of them has a spoilt cell, which is an error only if it is among the starts.
    size_t same = 0;
    for (size_t i = 0; i < start.cells.size(); ++i) same += start.cells[i] == end.cells[i] ? 1 : 0;
    return 2 * same > std::min(start.values.size(), end.values.size());
  }
  bool repeats = true;
  bool ends = end.index == start.index + 1 && end.heading.empty();
  for (size_t i = 0; i < start.values.size(); ++i) {
    const double length_s = end.values[i] - start.values[i];
    const bool same_length = std::abs(length_s - (end.values[0] - start.values[0])) < kRoundingS;
    const bool overlaps = i + 1 < start.values.size() && end.values[i] > start.values[i + 1] + kRoundingS;
    repeats = repeats && std::abs(length_s) < kRoundingS;
    ends = ends && length_s > -kRoundingS && (same_length || !overlaps);
  }
  const bool numbers_rows = start.counts_rows() && start.cells[0].find_first_of(".,") == std::string_view::npos;
  return repeats || (ends && !numbers_rows && (!start.counts_rows() || end.values[0] - start.values[0] < 1) &&
                     (!start.counts_rows() || end.values.back() >= start.values.back()));
}

template <typename Test>
void PreferColumns(std::vector<NumberColumn>& columns, Test test) {
  if (std::ranges::any_of(columns, test)) std::erase_if(columns, std::not_fn(test));
}

void NarrowColumns(std::vector<NumberColumn>& columns) {
  for (size_t i = 0; i < columns.size(); ++i) {
    for (size_t later = columns.size() - 1; later > i; --later) {
      if (RepeatsOrEnds(columns[i], columns[later])) columns.erase(columns.begin() + static_cast<ptrdiff_t>(later));
    }
  }
  PreferColumns(columns, [](const NumberColumn& c) { return NamesTime(c.heading) || NamesOnlyAUnit(c.heading); });
  PreferColumns(columns, [](const NumberColumn& c) { return c.rises() && !c.counts_rows(); });
  PreferColumns(columns, [](const NumberColumn& c) { return c.paced_like_beats(); });
  PreferColumns(columns, [](const NumberColumn& c) { return !HasWordOf(c.heading, kOtherWords); });
  PreferColumns(columns, [](const NumberColumn& c) { return !c.whole(); });
  PreferColumns(columns, [](const NumberColumn& c) { return HasWordOf(c.heading, kBeatWords); });
}

}  // namespace

bool NamesTime(std::string_view heading) { return HasWordOf(heading, kTimeWords) && !HasWordOf(heading, kOtherWords); }

bool NamesOnlyAUnit(std::string_view heading) {
  return WordsIn(heading).size() == 1 && (HasWordOf(heading, "s sec seconds") || UnitsPerSecond(heading) != 1);
}

TimeColumn ChooseTimeColumn(const LabelTable& table, std::string_view source) {
  std::vector<NumberColumn> all;
  all.reserve(table.width());
  for (size_t index = 0; index < table.width(); ++index) all.push_back(ReadNumberColumn(table, index));
  const auto mostly_numbers = [&](const NumberColumn& c) { return 2 * c.values.size() >= table.rows.size(); };
  const auto first_numbers = std::ranges::find_if(all, mostly_numbers);

  std::vector<NumberColumn> columns;
  for (const NumberColumn& column : all) {
    if (!mostly_numbers(column) || column.counts_bars_or_beats()) continue;
    // Times in any order, and each of them twice, are believed only where times are expected.
    const bool expected = NamesTime(column.heading) || &column == &*first_numbers;
    const double least_distinct = expected && !column.whole() ? 0.3 : 0.75;
    if (column.share_distinct() >= least_distinct && (expected || column.rises() || !column.whole())) {
      columns.push_back(column);
    }
  }
  NarrowColumns(columns);
  // Where the place for the times holds something else, the caller says what is wrong with its first cell.
  for (const NumberColumn& column : all) {
    const bool is_best_named = NamesTime(column.heading) && (columns.empty() || !NamesTime(columns[0].heading));
    if (is_best_named && HoldsOtherPositions(column)) return {column.index, 1};
  }
  const auto other = std::ranges::find_if(all, HoldsOtherPositions);
  if (other != all.end() && (columns.empty() || (columns[0].counts_rows() && !NamesTime(columns[0].heading)))) {
    return {other->index, 1};
  }

  const std::string place = fmt::format("{}: {} {}", source, table.row_name, table.rows.front().line);
  constexpr size_t kFewestRowsToJudge = 4;
  if (columns.empty() && (first_numbers == all.end() || table.rows.size() < kFewestRowsToJudge)) {
    return {first_numbers == all.end() ? 0 : first_numbers->index, 1};
  }
  if (columns.empty())
    throw InputError(place + ": no column holds times; their numbers repeat, or count bars and beats");
  if (columns.size() > 1 && table.rows.size() >= kFewestRowsToJudge) {
    throw InputError(fmt::format("{}: both {} and {} could be the times of the beats; head only the right one 'time'",
                                 place, table.ColumnName(columns[0].index), table.ColumnName(columns[1].index)));
  }
  const NumberColumn& chosen = columns.front();
  if (chosen.whole() && HasWordOf(chosen.heading, "frame frames sample samples")) {
    throw InputError(fmt::format("{}: {} counts frames or samples, whose rate is not known; give the times in seconds",
                                 place, table.ColumnName(chosen.index)));
  }
  if (chosen.counts_rows() && HasWordOf(chosen.heading, kOtherWords)) {
    throw InputError(
        fmt::format("{}: {} numbers the rows, and no other holds times", place, table.ColumnName(chosen.index)));
  }
  return {chosen.index, chosen.units_per_s};
}

}  // namespace tactus
