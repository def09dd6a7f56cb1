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

  // Takes a copy of them, and of the map that the config names: `offered_map`, or the one that is saved. A save that is
  // under way is given up.
  void BeginSave(const Settings& settings, const std::optional<DeviceConfig>& config, std::optional<uint32_t> model_id,
                 const PixelMap* offered_map = nullptr);
  // Saves one setting, and leaves all else as saved. It takes three words, and no erase until the page is full.
  void BeginAmendment(size_t setting, float value);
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
  size_t first_free_word_ = Flash::kPageWords;

  FlashRecord record_;
  bool saving_ = false;
  int erase_slices_left_ = 0;
  size_t words_left_ = 0;
  bool last_save_succeeded_ = false;
};

}  // namespace tactus::fw
