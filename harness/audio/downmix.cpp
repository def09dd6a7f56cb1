#include "harness/audio/downmix.h"

#include <cstdint>
#include <stdexcept>

extern "C" {
#include <libavutil/frame.h>
}

namespace tactus {
namespace {

// Mono and stereo have loops of their own, which the compiler turns into vector instructions.
template <typename Sample>
void MixChannels(const AVFrame& frame, float full_scale, std::vector<float>& mono) {
  const size_t channels = frame.ch_layout.nb_channels;
  const bool planar = av_sample_fmt_is_planar(static_cast<AVSampleFormat>(frame.format)) != 0;
  const float gain = 1 / (full_scale * static_cast<float>(channels));
  const auto plane = [&](size_t index) { return reinterpret_cast<const Sample*>(frame.extended_data[index]); };
  const Sample* first = plane(0);
  const size_t count = mono.size();
  float* out = mono.data();
  if (channels == 1) {
    for (size_t i = 0; i < count; ++i) out[i] = gain * static_cast<float>(first[i]);
  } else if (channels == 2 && !planar) {
    for (size_t i = 0; i < count; ++i) {
      out[i] = gain * (static_cast<float>(first[2 * i]) + static_cast<float>(first[2 * i + 1]));
    }
  } else {
    mono.assign(count, 0);
    const size_t stride = planar ? 1 : channels;
    for (size_t channel = 0; channel < channels; ++channel) {
      const Sample* in = planar ? plane(channel) : first + channel;
      for (size_t i = 0; i < count; ++i) out[i] += gain * static_cast<float>(in[i * stride]);
    }
  }
}

}  // namespace

void Downmix(const AVFrame& frame, std::vector<float>& mono) {
  mono.resize(frame.nb_samples);
  switch (av_get_packed_sample_fmt(static_cast<AVSampleFormat>(frame.format))) {
    case AV_SAMPLE_FMT_U8:
      MixChannels<uint8_t>(frame, 0x1p7F, mono);
      for (float& sample : mono) sample -= 1;
      return;
    case AV_SAMPLE_FMT_S16:
      return MixChannels<int16_t>(frame, 0x1p15F, mono);
    case AV_SAMPLE_FMT_S32:
      return MixChannels<int32_t>(frame, 0x1p31F, mono);
    case AV_SAMPLE_FMT_S64:
      return MixChannels<int64_t>(frame, 0x1p63F, mono);
    case AV_SAMPLE_FMT_FLT:
      return MixChannels<float>(frame, 1, mono);
    case AV_SAMPLE_FMT_DBL:
      return MixChannels<double>(frame, 1, mono);
    default:
      throw std::runtime_error("the decoder gave an unknown sample format");
  }
}

}  // namespace tactus
