#pragma once

#include <atomic>
#include <cstddef>
#include <filesystem>
#include <span>

#include "harness/base/file_descriptor.h"
#include "harness/learn/scenes/sound.h"

namespace tactus::learn {

struct StoredSound {
  size_t first = 0;
  size_t samples = 0;

  double duration_s() const { return static_cast<double>(samples) / kRateHz; }
  // The shares from `from` to `to` of it.
  StoredSound Part(double from, double to) const;
};

// Hours of sound, which a Pi's memory would not hold. They lie in a file without a name, which no crash can leave
// behind. Any thread may call. Throws std::runtime_error when the disk is full or failing.
class SoundStore {
 public:
  explicit SoundStore(std::filesystem::path folder);

  // It is kept with a peak of 1.
  StoredSound Add(std::span<const float> sound);

  // `count` samples from `first` on, at another speed and so at another pitch. A short sound goes round again.
  Sound Play(StoredSound sound, size_t first, double speed, size_t count) const;

 private:
  [[noreturn]] void Fail() const;

  std::filesystem::path folder_;
  FileDescriptor file_;
  std::atomic<size_t> end_ = 0;
};

}  // namespace tactus::learn
