#pragma once

#include <cstdint>
#include <vector>

#include "harness/preview/picture.h"

namespace tactus {

// The 255 colours that best serve a set of pictures. Count them all, then Choose.
class Palette {
 public:
  void Count(const Picture& picture);
  void Choose();

  const std::vector<Pixel>& colors() const { return colors_; }
  // For a pixel that was counted.
  uint8_t IndexOf(Pixel pixel) const { return indexes_[BinOf(pixel)]; }

 private:
  static constexpr int kBins = 1 << 18;
  static int BinOf(Pixel pixel) { return pixel[0] >> 2 << 12 | pixel[1] >> 2 << 6 | pixel[2] >> 2; }

  std::vector<uint64_t> counts_ = std::vector<uint64_t>(kBins);
  std::vector<uint8_t> indexes_ = std::vector<uint8_t>(kBins);
  std::vector<Pixel> colors_;
};

}  // namespace tactus
