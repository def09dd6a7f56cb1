#include "firmware/settings/settings_store.h"

namespace tactus::fw {

void SettingsStore::BeginSave(const Settings& settings, const std::optional<DeviceConfig>& config,
                              std::optional<uint32_t> model_id, const PixelMap* offered_map) {
  const bool takes_offer = offered_map != nullptr && config && offered_map->IsNamedBy(*config);
  EncodeRecord(sequence_ + 1, settings, config, model_id, takes_offer ? *offered_map : saved_.map, record_);
  saving_ = true;
  erase_slices_left_ = Flash::kEraseSlices;
  words_left_ = record_.size;
}

void SettingsStore::BeginAmendment(size_t setting, float value) {
  if (first_free_word_ + FlashRecord::kAmendmentWords > Flash::kPageWords) {
    Settings amended = saved_.settings;
    amended.SetAt(setting, value);
    return BeginSave(amended, saved_.config, saved_.model_id);
  }
  EncodeAmendment(setting, value, record_);
  for (size_t word = 0; word < record_.size; ++word) flash_.Write(*page_, first_free_word_ + word, record_.words[word]);
  first_free_word_ = DecodeRecord(flash_, *page_, saved_);
}

bool SettingsStore::Step() {
  if (!saving_) return false;
  if (erase_slices_left_ > 0) {
    flash_.EraseSlice(SparePage());
    --erase_slices_left_;
  } else if (words_left_ > 0) {
    WriteSomeWords();
  } else {
    const uint32_t written_sequence = sequence_ + 1;
    ReadNewestPage();
    last_save_succeeded_ = sequence_ == written_sequence;
    saving_ = false;
  }
  return true;
}

// From the end backwards, so that the magic number comes last.
void SettingsStore::WriteSomeWords() {
  constexpr int kWordsAtOnce = 32;  // 1.3 ms
  for (int count = 0; count < kWordsAtOnce && words_left_ > 0; ++count) {
    --words_left_;
    flash_.Write(SparePage(), words_left_, record_.words[words_left_]);
  }
}

void SettingsStore::ReadNewestPage() {
  page_.reset();
  for (size_t page = 0; page < Flash::kPages; ++page) {
    const std::optional<uint32_t> sequence = CheckRecord(flash_, page);
    if (!sequence || (page_ && static_cast<int32_t>(*sequence - sequence_) <= 0)) continue;
    page_ = page;
    sequence_ = *sequence;
  }
  first_free_word_ = page_ ? DecodeRecord(flash_, *page_, saved_) : Flash::kPageWords;
}

}  // namespace tactus::fw
