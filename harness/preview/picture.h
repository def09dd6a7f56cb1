#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

namespace tactus {

using Pixel = std::array<uint8_t, 3>;  // sRGB

// `light` is linear, and 1 is white.
uint8_t ToSrgb(float light);

// Drawing outside the picture is clipped.
class Picture {
 public:
  Picture(int width, int height) : width_(width), height_(height), pixels_(static_cast<size_t>(width) * height) {}

  int width() const { return width_; }
  int height() const { return height_; }
  Pixel& at(int x, int y) { return pixels_[static_cast<size_t>(y) * width_ + x]; }
  const Pixel& at(int x, int y) const { return pixels_[static_cast<size_t>(y) * width_ + x]; }
  const std::vector<Pixel>& pixels() const { return pixels_; }

  void Fill(int left, int top, int width, int height, Pixel color);
  void Paste(int left, int top, const Picture& other);
  // Each character takes 8 by 10 pixels. There are only digits and the letters that the strip's captions need.
  void Caption(int left, int top, std::string_view text, Pixel color);

 private:
  int width_;
  int height_;
  std::vector<Pixel> pixels_;
};

}  // namespace tactus
