#include "harness/service/music/track_list.h"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <tuple>
#include <unordered_map>

#include "harness/base/names.h"
#include "harness/base/text.h"

namespace tactus {
namespace {

size_t HashOrZero(const std::string& text) { return text.empty() ? 0 : std::hash<std::string>()(text); }

}  // namespace

void TrackList::Replace(std::vector<AudioFile> files) {
  std::vector<Row> rows;
  rows.reserve(files.size());
  for (AudioFile& file : files) {
    Row* old = Find(file.id);
    Row& row = old != nullptr && old->audio.path == file.path ? rows.emplace_back(*old) : rows.emplace_back();
    row.audio = std::move(file);
    if (row.words.empty()) row.words = SearchKey(row.audio.path);
    row.is_stale = true;
  }
  rows_ = std::move(rows);
  first_stale_ = 0;
  knows_copies_ = false;
}

void TrackList::Update(const TrackStanding& standing) {
  const CatalogueEntry& entry = standing.entry;
  Row* row = Find(entry.audio.id);
  if (row == nullptr || row->audio.path != entry.audio.path) return;
  const auto of_copies = [&] { return std::tuple(row->sound, row->labels_file, row->copy_rank); };
  const auto before = of_copies();
  row->audio.stamp = entry.audio.stamp;
  row->words = SearchKey(fmt::format("{}\n{}\n{}\n{}", NameAsUtf8(WithoutExtension(entry.audio.path)),
                                     entry.known.artist, entry.known.album, entry.known.title));
  row->words.shrink_to_fit();
  row->sound = entry.known.error.empty() ? HashOrZero(entry.known.sound) : 0;
  row->labels_file = HashOrZero(entry.files.original());
  row->confidence = static_cast<float>(standing.labels.origin.confidence.value_or(1));
  row->copy_rank = static_cast<uint8_t>(CopyRank(entry, standing.labels));
  row->state = standing.state();
  row->has_labels = entry.files.has_labels();
  row->awaits_check = standing.awaits_check() && row->state != TrackState::kRejected;
  row->is_stale = false;
  knows_copies_ = knows_copies_ && of_copies() == before;
}

void TrackList::MarkCopiesStale(const TrackStanding& standing) {
  const size_t sound = HashOrZero(standing.entry.known.sound);
  for (size_t i = 0; i < rows_.size(); ++i) {
    if (rows_[i].sound != sound || rows_[i].audio.id == standing.entry.audio.id) continue;
    rows_[i].is_stale = true;
    first_stale_ = std::min(first_stale_, i);
  }
}

std::optional<AudioFile> TrackList::NextStale() {
  while (first_stale_ < rows_.size() && !rows_[first_stale_].is_stale) ++first_stale_;
  return first_stale_ < rows_.size() ? std::optional(rows_[first_stale_].audio) : std::nullopt;
}

std::vector<AudioFile> TrackList::Unchecked() const {
  std::vector<AudioFile> files;
  for (const Row& row : rows_) {
    if (row.awaits_check) files.push_back(row.audio);
  }
  return files;
}

std::string TrackList::CopyOf(const std::string& id) {
  FindCopies();
  const Row* row = Find(id);
  return row == nullptr || &rows_[row->original] == row ? "" : rows_[row->original].audio.id;
}

TrackPage TrackList::Page(const TrackQuery& query) {
  FindCopies();
  const std::vector<std::string> words = Split(SearchKey(query.search), ' ');
  TrackPage page{rows_.size()};
  // Rows are in the order of their ids, so their places settle ties.
  std::vector<std::tuple<int, float, uint32_t>> found;
  for (uint32_t i = 0; i < rows_.size(); ++i) {
    const Row& row = rows_[i];
    const bool is_copy = row.original != i;
    ++(is_copy ? page.copies : page.counts[static_cast<size_t>(row.state)]);
    page.unchecked += row.awaits_check ? 1 : 0;
    if (query.state && (is_copy || row.state != query.state)) continue;
    if (query.only_labelled && (is_copy || !row.has_labels)) continue;
    if (!std::ranges::all_of(words, [&](const std::string& word) { return row.words.find(word) != std::string::npos; }))
      continue;
    const int urgency = is_copy ? static_cast<int>(kTrackStates) : static_cast<int>(row.state);
    query.only_labelled ? found.emplace_back(0, 0, i) : found.emplace_back(urgency, row.confidence, i);
  }
  page.matching = found.size();
  const auto first = found.begin() + static_cast<ptrdiff_t>(std::min(query.offset, found.size()));
  const auto last = first + std::min(static_cast<ptrdiff_t>(query.limit.value_or(found.size())), found.end() - first);
  std::nth_element(found.begin(), first, found.end());
  std::partial_sort(first, last, found.end());
  for (auto place = first; place != last; ++place) {
    const Row& row = rows_[std::get<2>(*place)];
    const Row& original = rows_[row.original];
    page.items.push_back({row.audio, row.state != TrackState::kUnread, &original == &row ? "" : original.audio.id});
  }
  return page;
}

TrackList::Row* TrackList::Find(const std::string& id) {
  const auto row =
      std::ranges::lower_bound(rows_, id, {}, [](const Row& of) -> const std::string& { return of.audio.id; });
  return row != rows_.end() && row->audio.id == id ? &*row : nullptr;
}

void TrackList::FindCopies() {
  if (knows_copies_) return;
  std::vector<std::pair<uint8_t, uint32_t>> ranked;
  ranked.reserve(rows_.size());
  for (uint32_t i = 0; i < rows_.size(); ++i) ranked.emplace_back(rows_[i].copy_rank, i);
  std::ranges::sort(ranked);
  std::unordered_map<size_t, uint32_t> first_with(2 * rows_.size());
  for (const auto& [rank, i] : ranked) {
    Row& row = rows_[i];
    row.original = i;
    for (const size_t shared : {row.sound, row.labels_file}) {
      if (shared != 0) row.original = first_with.emplace(shared, row.original).first->second;
    }
  }
  knows_copies_ = true;
}

}  // namespace tactus
