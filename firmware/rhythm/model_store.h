#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include "firmware/rhythm/neural/model.h"
#include "firmware/settings/flash.h"

namespace tactus::fw {

// Uploaded models, each in a slot of flash. A slot counts only while its checksum is right, so an upload that is cut
// short or damaged adds nothing, and it never goes to the slot of a model that is needed.
class ModelStore {
 public:
  static constexpr size_t kSlotPages = neural::kMostModelBytes / sizeof(uint32_t) / Flash::kPageWords;
  // The saved model, and two that an experiment can go back and forth between without writing flash.
  static constexpr size_t kSlots = 3;
  static_assert(kSlots * kSlotPages <= Flash::kModelPages);
  static constexpr size_t kMostWordsAtOnce = 128;

  explicit ModelStore(Flash& flash);

  // Also finds the firmware's own.
  std::optional<neural::Model> Find(uint32_t id) const;
  std::optional<neural::Model> InSlot(size_t slot) const;
  // The model that has gone longest without this is the next to be overwritten.
  void NoteUse(uint32_t id);

  // Starts an upload, unless the header in `first_words` is of no use. The two models stay.
  neural::ModelFault Begin(std::span<const uint32_t> first_words, neural::Model in_use, neural::Model saved);
  // How many words the upload under way has taken.
  std::optional<size_t> words_received() const;
  // Takes a copy of the next words. False when there are more than the model has, which ends the upload.
  bool Append(std::span<const uint32_t> words);
  // One erase slice, a few words, or a part of the reading back. False when all that was appended is dealt with.
  bool Step();
  // Of the last upload, once it is over.
  std::optional<neural::Model> uploaded() const { return upload_ ? std::nullopt : InSlot(last_slot_); }

 private:
  struct Slot {
    bool is_whole = false;
    uint32_t last_use = 0;
  };
  struct Upload {
    size_t total_words = 0;
    size_t received = 0;
    size_t written = 0;
    size_t erase_slices = 0;  // over all its pages
    size_t checked = 0;
    uint32_t crc = 0;  // of the words checked
  };

  std::span<const uint32_t> WordsOf(size_t slot) const;
  void WriteSome(Upload& upload);
  void CheckSome(Upload& upload);

  Flash& flash_;
  std::array<Slot, kSlots> slots_{};
  uint32_t uses_ = 0;
  size_t last_slot_ = 0;
  std::optional<Upload> upload_;
  std::array<uint32_t, kMostWordsAtOnce> waiting_{};  // a ring, by place in the model
};

}  // namespace tactus::fw
