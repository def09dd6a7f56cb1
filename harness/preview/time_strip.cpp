#include "harness/preview/time_strip.h"

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "harness/preview/device_painter.h"

namespace tactus {
namespace {

constexpr double kStripPixelsPerS = 125;  // two for each frame
constexpr int kStripLeft = 64;
constexpr int kStripGap = 6;
constexpr int kStripMarkHeight = 10;
constexpr Pixel kStripBeatColor = {255, 255, 255};
constexpr Pixel kStripLabelColor = {80, 220, 130};
constexpr Pixel kStripAxisColor = {140, 140, 150};

class TimeStripArtist {
 public:
  TimeStripArtist(const LightShow& show, std::span<const double> labels_s)
      : show_(show),
        labels_s_(labels_s),
        painter_(show, 140, 200),
        rows_(FarthestPlace(show.places).row + 1),
        row_height_(std::clamp(180 / rows_, 1, 20)) {}

  Picture Draw() {
    const auto lines = std::max(1, static_cast<int>(std::ceil(show_.window.duration_s() / kStripLineS - 1e-6)));
    const int mark_rows = labels_s_.empty() ? 2 : 3;
    const int line_height =
        painter_.height() + rows_ * row_height_ + mark_rows * (kStripMarkHeight + kStripGap) + 3 * kStripGap;
    const auto width = static_cast<int>(std::ceil(std::min(show_.window.duration_s(), kStripLineS) * kStripPixelsPerS));
    Picture picture(kStripLeft + width + 2 * kStripGap, lines * line_height);
    for (int line = 0; line < lines; ++line) {
      line_.start_s = show_.window.start_s + line * kStripLineS;
      line_.end_s = std::min(show_.window.end_s, line_.start_s + kStripLineS);
      top_ = line * line_height + kStripGap;
      DrawSnapshots(picture);
      DrawHistory(picture);
      DrawMarks(picture, "BEATS", show_.beats_s, kStripBeatColor);
      if (!labels_s_.empty()) DrawMarks(picture, "LABELS", labels_s_, kStripLabelColor);
      DrawSeconds(picture);
    }
    return picture;
  }

 private:
  int XAt(double time_s) const {
    return kStripLeft + static_cast<int>(std::lround((time_s - line_.start_s) * kStripPixelsPerS));
  }
  double TimeAt(int x) const { return line_.start_s + (x - kStripLeft) / kStripPixelsPerS; }

  // Each stands above its own instant.
  void DrawSnapshots(Picture& picture) {
    for (int x = kStripLeft; x + painter_.width() <= XAt(line_.end_s); x += painter_.width()) {
      picture.Paste(x, top_, painter_.Paint(TimeAt(x + painter_.width() / 2)));
    }
    top_ += painter_.height();
  }

  void DrawHistory(Picture& picture) {
    for (int x = kStripLeft; x < XAt(line_.end_s); ++x) {
      const std::span<const LedBytes> leds = show_.At(TimeAt(x));
      std::vector<std::array<int, 4>> sums(rows_);  // and the sum at full light
      for (size_t led = 0; led < leds.size(); ++led) {
        if (!show_.places[led]) continue;
        std::array<int, 4>& sum = sums[show_.places[led]->row];
        for (size_t channel = 0; channel < 3; ++channel) sum[channel] += leds[led][channel];
        sum[3] += show_.brightness;
      }
      for (int row = 0; row < rows_; ++row) {
        const auto shade = [&](size_t channel) {
          return ToSrgb(static_cast<float>(sums[row][channel]) / std::max(sums[row][3], 1));
        };
        picture.Fill(x, top_ + row * row_height_, 1, row_height_, {shade(0), shade(1), shade(2)});
      }
    }
    top_ += rows_ * row_height_ + kStripGap;
  }

  void DrawMarks(Picture& picture, std::string_view caption, std::span<const double> times_s, Pixel color) {
    picture.Caption(kStripGap, top_, caption, color);
    for (const double time_s : times_s) {
      if (time_s >= line_.start_s && time_s < line_.end_s)
        picture.Fill(XAt(time_s) - 1, top_, 2, kStripMarkHeight, color);
    }
    top_ += kStripMarkHeight + kStripGap;
  }

  void DrawSeconds(Picture& picture) const {
    picture.Caption(kStripGap, top_ + 4, "TIME S", kStripAxisColor);
    for (auto second = static_cast<int>(std::ceil(line_.start_s)); second < line_.end_s; ++second) {
      picture.Fill(XAt(second), top_ - 3, 1, 4, kStripAxisColor);
      picture.Caption(XAt(second) - 3, top_ + 4, std::to_string(second), kStripAxisColor);
    }
  }

  const LightShow& show_;
  std::span<const double> labels_s_;
  DevicePainter painter_;
  int rows_;
  int row_height_;
  // Where the drawing has got to.
  Window line_;
  int top_ = 0;
};

}  // namespace

Picture DrawTimeStrip(const LightShow& show, std::span<const double> labelled_beats_s) {
  return TimeStripArtist(show, labelled_beats_s).Draw();
}

}  // namespace tactus
