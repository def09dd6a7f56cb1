#include "firmware/audio/spectrum.h"

#include "firmware/base/vectorised.h"

namespace tactus::fw {

TACTUS_VECTORISED
void Spectrum::Update(const Microphone& microphone) {
  microphone.LoadLatest(fft_, kHannWindow<kSize>);
  fft_.Transform();
  fft_.Magnitudes(magnitudes_);
  for (size_t bin = 0; bin < 32; ++bin) channels_[bin] = magnitudes_[bin];
  PoolOctave<2>();
  PoolOctave<4>();
  PoolOctave<8>();
}

template <size_t Width>
void Spectrum::PoolOctave() {
  constexpr size_t kFirstBin = 16 * Width;
  for (size_t i = 0; i < 16; ++i) {
    float sum = 0;
#pragma GCC unroll 8
    for (size_t bin = 0; bin < Width; ++bin) sum += magnitudes_[kFirstBin + i * Width + bin];
    channels_[ChannelOfBin(kFirstBin) + i] = sum;
  }
}

}  // namespace tactus::fw
