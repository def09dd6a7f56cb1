#include "harness/learn/scenes/sound_store.h"

#include <fcntl.h>
#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace tactus::learn {
namespace {

constexpr float kStoredPeak = 32767;

off_t BytesOf(size_t samples) { return static_cast<off_t>(samples * sizeof(int16_t)); }

}  // namespace

StoredSound StoredSound::Part(double from, double to) const {
  const auto length = static_cast<double>(samples);
  return {first + static_cast<size_t>(from * length), static_cast<size_t>((to - from) * length)};
}

SoundStore::SoundStore(std::filesystem::path folder) : folder_(std::move(folder)) {
  std::string name = folder_ / ".tactus-learn-XXXXXX";
  file_ = FileDescriptor(::mkostemp(name.data(), O_CLOEXEC));
  if (!file_.is_open()) Fail();
  ::unlink(name.c_str());
}

StoredSound SoundStore::Add(std::span<const float> sound) {
  const float gain = kStoredPeak / Peak(sound);
  std::vector<int16_t> samples(std::max<size_t>(sound.size(), 1));
  std::ranges::transform(sound, samples.begin(), [&](float sample) { return static_cast<int16_t>(sample * gain); });
  const StoredSound stored = {end_.fetch_add(samples.size()), samples.size()};
  for (off_t done = 0; done < BytesOf(samples.size());) {
    const ssize_t written = ::pwrite(file_.get(), reinterpret_cast<const char*>(samples.data()) + done,
                                     BytesOf(samples.size()) - done, BytesOf(stored.first) + done);
    if (written <= 0) Fail();
    done += written;
  }
  return stored;
}

Sound SoundStore::Play(StoredSound sound, size_t first, double speed, size_t count) const {
  constexpr int kFractionBits = 16;
  constexpr uint64_t kWhole = 1 << kFractionBits;
  const auto step = static_cast<uint64_t>(std::llround(speed * kWhole));
  std::vector<int16_t> samples((count * step >> kFractionBits) + 2);
  for (size_t done = 0; done < samples.size();) {
    const size_t place = (first + done) % sound.samples, run = std::min(samples.size() - done, sound.samples - place);
    if (::pread(file_.get(), &samples[done], BytesOf(run), BytesOf(sound.first + place)) != BytesOf(run)) Fail();
    done += run;
  }
  Sound played(count);
  uint64_t place = 0;
  for (float& sample : played) {
    const int16_t* near = &samples[place >> kFractionBits];
    const int64_t between = near[0] * int64_t{kWhole} + (near[1] - near[0]) * static_cast<int64_t>(place % kWhole);
    sample = static_cast<float>(between) * (1 / (kStoredPeak * kWhole));
    place += step;
  }
  return played;
}

void SoundStore::Fail() const {
  throw std::runtime_error(fmt::format(
      "{}: cannot keep the sound to learn from: {}. It takes up to 3 GB while learning; free some space, then resume.",
      folder_.string(), std::strerror(errno)));
}

}  // namespace tactus::learn
