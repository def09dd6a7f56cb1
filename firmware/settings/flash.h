#pragma once

#include <cstddef>
#include <cstdint>

namespace tactus::fw {

// Pages of NOR flash: erasing sets every bit, and writing can only clear bits.
class Flash {
 public:
  static constexpr size_t kPages = 2;        // for the settings
  static constexpr size_t kModelPages = 96;  // numbered on from those
  static constexpr size_t kPageWords = 1024;
  // The processor stalls while flash is busy, so an erase is cut into slices shorter than an audio frame.
  static constexpr int kEraseSlices = 18;
  static constexpr int kEraseSliceMs = 5;

  virtual uint32_t Read(size_t page, size_t word) const = 0;
  // Stalls for about 41 microseconds.
  virtual void Write(size_t page, size_t word, uint32_t value) = 0;
  // The page holds undefined bits until it has had kEraseSlices of these.
  virtual void EraseSlice(size_t page) = 0;
  // The model pages, end to end, where the processor can read them.
  virtual const uint32_t* model_words() const = 0;

 protected:
  ~Flash() = default;
};

}  // namespace tactus::fw
