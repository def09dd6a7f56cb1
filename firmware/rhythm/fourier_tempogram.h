#pragma once

#include "firmware/rhythm/tempo.h"

namespace tactus::fw {

// The strength of each tempo as a frequency in the onset signal: one fading complex resonator for each bin. Where the
// autocorrelation also likes half the true tempo, this also likes double.
class FourierTempogram {
 public:
  // `onset` has had its mean removed. Call once a frame.
  void Update(float onset) {
    for (size_t bin = 0; bin < kTempoBins; ++bin) {
      const float re = re_[bin] * kTurnRe[bin] - im_[bin] * kTurnIm[bin] + onset;
      im_[bin] = FlushTiny(re_[bin] * kTurnIm[bin] + im_[bin] * kTurnRe[bin]);
      re_[bin] = FlushTiny(re);
    }
  }

  float Magnitude(size_t bin) const { return Sqrt(Square(re_[bin]) + Square(im_[bin])); }

 private:
  static constexpr float kKeep = 1 - kFrameSeconds / 3;
  static constexpr TempoCurve kTurnRe =
      Tabulate<kTempoBins>([](float bin) { return kKeep * CosTurns(1 / BpmToFrames(BinToBpm(bin))); });
  static constexpr TempoCurve kTurnIm =
      Tabulate<kTempoBins>([](float bin) { return kKeep * SinTurns(1 / BpmToFrames(BinToBpm(bin))); });

  TempoCurve re_{};
  TempoCurve im_{};
};

}  // namespace tactus::fw
