#include "firmware/base/text_writer.h"

#include <array>
#include <cmath>
#include <cstddef>

namespace tactus::fw {
namespace {

void WriteDigits(TextWriter& out, uint64_t value, int least_digits) {
  std::array<char, 20> digits{};
  size_t first = digits.size();
  for (; value != 0 || least_digits > 0; value /= 10, --least_digits)
    digits[--first] = static_cast<char>('0' + value % 10);
  out.Text({digits.data() + first, digits.size() - first});
}

}  // namespace

TextWriter& TextWriter::Whole(int64_t value) {
  if (value < 0) Text("-");
  WriteDigits(*this, value < 0 ? 0 - static_cast<uint64_t>(value) : static_cast<uint64_t>(value), 1);
  return *this;
}

TextWriter& TextWriter::Fixed(float value, int decimals) {
  constexpr float kLargest = 4e9F;
  const float magnitude = std::fabs(value) < kLargest ? std::fabs(value) : 0;
  uint32_t scale = 1;
  for (int i = 0; i < decimals; ++i) scale *= 10;
  auto whole = static_cast<uint32_t>(magnitude);
  const float scaled_fraction = (magnitude - static_cast<float>(whole)) * static_cast<float>(scale);
  auto fraction = static_cast<uint32_t>(scaled_fraction * 2 + 1) / 2;
  if (fraction >= scale) {
    fraction = 0;
    ++whole;
  }
  if (value < 0 && (whole != 0 || fraction != 0)) Text("-");
  WriteDigits(*this, whole, 1);
  if (decimals > 0) WriteDigits(Text("."), fraction, decimals);
  return *this;
}

}  // namespace tactus::fw
