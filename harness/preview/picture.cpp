#include "harness/preview/picture.h"

#include <algorithm>
#include <cmath>

namespace tactus {
namespace {

// One octal digit for each of a glyph's five rows, and one bit for each of its three columns.
constexpr std::string_view kGlyphCharacters = "0123456789ABELSTIM";
constexpr std::array<int, kGlyphCharacters.size()> kGlyphRows = {075557, 026227, 071747, 071317, 055711, 074717,
                                                                 074757, 071122, 075757, 075717, 025755, 065656,
                                                                 074647, 044447, 034216, 072222, 072227, 057755};

}  // namespace

uint8_t ToSrgb(float light) {
  constexpr size_t kSteps = 4095;
  static const auto kCurve = [] {
    std::array<uint8_t, kSteps + 1> curve{};
    for (size_t step = 0; step <= kSteps; ++step) {
      const double linear = static_cast<double>(step) / kSteps;
      curve[step] =
          std::lround(255 * (linear <= 0.0031308 ? 12.92 * linear : 1.055 * std::pow(linear, 1 / 2.4) - 0.055));
    }
    return curve;
  }();
  return kCurve[static_cast<int>(std::clamp(light, 0.0F, 1.0F) * kSteps)];
}

void Picture::Fill(int left, int top, int width, int height, Pixel color) {
  for (int y = std::max(top, 0); y < std::min(top + height, height_); ++y) {
    for (int x = std::max(left, 0); x < std::min(left + width, width_); ++x) at(x, y) = color;
  }
}

void Picture::Paste(int left, int top, const Picture& other) {
  for (int y = 0; y < other.height(); ++y) {
    for (int x = 0; x < other.width(); ++x) Fill(left + x, top + y, 1, 1, other.at(x, y));
  }
}

void Picture::Caption(int left, int top, std::string_view text, Pixel color) {
  for (const char character : text) {
    const size_t glyph = kGlyphCharacters.find(character);
    for (int dot = 0; dot < 15 && glyph != std::string_view::npos; ++dot) {
      if ((kGlyphRows[glyph] >> (14 - dot) & 1) != 0) Fill(left + dot % 3 * 2, top + dot / 3 * 2, 2, 2, color);
    }
    left += 8;
  }
}

}  // namespace tactus
