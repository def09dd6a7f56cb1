#include "firmware/rhythm/model_store.h"

#include <algorithm>

#include "firmware/base/crc.h"

namespace tactus::fw {

ModelStore::ModelStore(Flash& flash) : flash_(flash) {
  for (size_t slot = 0; slot < kSlots; ++slot)
    slots_[slot].is_whole = neural::Model::Check(WordsOf(slot)) == neural::ModelFault::kNone;
}

std::optional<neural::Model> ModelStore::Find(uint32_t id) const {
  if (neural::Model().id() == id) return neural::Model();
  for (size_t slot = 0; slot < kSlots; ++slot) {
    if (const auto model = InSlot(slot); model && model->id() == id) return model;
  }
  return std::nullopt;
}

std::optional<neural::Model> ModelStore::InSlot(size_t slot) const {
  return slots_[slot].is_whole ? std::optional(neural::Model(WordsOf(slot).data())) : std::nullopt;
}

void ModelStore::NoteUse(uint32_t id) {
  for (size_t slot = 0; slot < kSlots; ++slot) {
    if (const auto model = InSlot(slot); model && model->id() == id) slots_[slot].last_use = ++uses_;
  }
}

neural::ModelFault ModelStore::Begin(std::span<const uint32_t> first_words, neural::Model in_use, neural::Model saved) {
  upload_.reset();
  const neural::ModelFault fault = neural::Model::CheckHeader(first_words);
  if (fault != neural::ModelFault::kNone) return fault;

  uint64_t lowest_worth = UINT64_MAX;
  for (size_t slot = 0; slot < kSlots; ++slot) {
    const uint32_t* start = WordsOf(slot).data();
    if (start == in_use.words().data() || start == saved.words().data()) continue;
    const uint64_t worth = slots_[slot].is_whole ? uint64_t{1} + slots_[slot].last_use : 0;
    if (worth < lowest_worth) lowest_worth = worth, last_slot_ = slot;
  }
  slots_[last_slot_].is_whole = false;
  upload_ = Upload{.total_words = neural::Model(first_words.data()).words().size()};
  return fault;
}

std::optional<size_t> ModelStore::words_received() const {
  return upload_ ? std::optional(upload_->received) : std::nullopt;
}

bool ModelStore::Append(std::span<const uint32_t> words) {
  if (!upload_ || words.size() > std::min(waiting_.size(), upload_->total_words - upload_->received)) {
    upload_.reset();
    return false;
  }
  for (const uint32_t word : words) waiting_[upload_->received++ % waiting_.size()] = word;
  return true;
}

bool ModelStore::Step() {
  if (!upload_) return false;
  if (upload_->written < upload_->received) {
    WriteSome(*upload_);
  } else if (upload_->written == upload_->total_words) {
    CheckSome(*upload_);
  } else {
    return false;
  }
  return true;
}

std::span<const uint32_t> ModelStore::WordsOf(size_t slot) const {
  constexpr size_t kSlotWords = kSlotPages * Flash::kPageWords;
  return {flash_.model_words() + slot * kSlotWords, kSlotWords};
}

void ModelStore::WriteSome(Upload& upload) {
  constexpr size_t kWordsAtOnce = 32;  // 1.3 ms
  const size_t page = upload.written / Flash::kPageWords;
  const size_t flash_page = Flash::kPages + last_slot_ * kSlotPages + page;
  if (upload.erase_slices < (page + 1) * Flash::kEraseSlices) {
    flash_.EraseSlice(flash_page);
    ++upload.erase_slices;
    return;
  }
  const size_t end = std::min({upload.written + kWordsAtOnce, upload.received, (page + 1) * Flash::kPageWords});
  for (size_t& word = upload.written; word < end; ++word)
    flash_.Write(flash_page, word % Flash::kPageWords, waiting_[word % waiting_.size()]);
}

void ModelStore::CheckSome(Upload& upload) {
  constexpr size_t kWordsAtOnce = 1024;  // about 1 ms
  const std::span<const uint32_t> words = WordsOf(last_slot_).first(upload.total_words);
  const size_t count = std::min(kWordsAtOnce, words.size() - 1 - upload.checked);
  upload.crc = CrcOfWords(count, [&](size_t i) { return words[upload.checked + i]; }, upload.crc);
  upload.checked += count;
  if (count > 0) return;
  const bool is_whole = upload.crc == words.back() && neural::Model::CheckLayout(words) == neural::ModelFault::kNone;
  slots_[last_slot_] = {is_whole, ++uses_};
  upload_.reset();
}

}  // namespace tactus::fw
