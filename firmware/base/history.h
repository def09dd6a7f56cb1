#pragma once

#include <array>
#include <cstddef>
#include <span>

namespace tactus::fw {

// The latest `Size` values of a signal, newest first and contiguous, so that loops over them vectorise. Zeros at first.
template <size_t Size>
class History {
 public:
  static constexpr size_t kSize = Size;

  void Push(float value) {
    if (newest_ == 0) {
      for (size_t age = Size; age-- > 0;) values_[age + kSlack] = values_[age];
      newest_ = kSlack;
    }
    values_[--newest_] = value;
    if (count_ < Size) ++count_;
  }

  float operator[](size_t age) const { return values_[newest_ + age]; }
  // Interpolated; `age` is from 0 to below Size - 1.
  float At(float age) const {
    const auto whole = static_cast<size_t>(age);
    return (*this)[whole] + (age - static_cast<float>(whole)) * ((*this)[whole + 1] - (*this)[whole]);
  }
  std::span<const float, Size> values() const { return std::span<const float, Size>(&values_[newest_], Size); }
  // How many have been pushed, up to Size.
  size_t count() const { return count_; }

 private:
  static constexpr size_t kSlack = Size / 8 + 1;

  std::array<float, Size + kSlack> values_{};
  size_t newest_ = kSlack;
  size_t count_ = 0;
};

}  // namespace tactus::fw
