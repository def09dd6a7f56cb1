#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "firmware/settings/flash_record.h"

namespace tactus::fw {

// Keeps the settings, the choice of model and the device config in flash. A save goes to the page that is not in force,
// so a power cut leaves the old state or the new one, and it is made in steps short enough for audio to be served
// between them.
class SettingsStore {
 public:
  explicit SettingsStore(Flash& flash) : flash_(flash) { ReadNewestPage(); }

  // As last read from flash.
  const SavedState& saved() const { return saved_; }

  // Takes a copy of them. Not while another save is under way.
  void BeginSave(const Settings& settings, const std::optional<DeviceConfig>& config, std::optional<uint32_t> model_id);
  // One erase slice, a few words, or the reading back. False when no save is under way.
  bool Step();
  bool last_save_succeeded() const { return last_save_succeeded_; }

 private:
  size_t SparePage() const { return page_ == 0U ? 1 : 0; }
  void ReadNewestPage();
  void WriteSomeWords();

  Flash& flash_;
  SavedState saved_;
  std::optional<size_t> page_;
  uint32_t sequence_ = 0;

  FlashRecord record_;
  bool saving_ = false;
  int erase_slices_left_ = 0;
  size_t words_left_ = 0;
  bool last_save_succeeded_ = false;
};

}  // namespace tactus::fw
