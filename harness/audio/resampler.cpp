#include "harness/audio/resampler.h"

#include <fmt/core.h>

#include <stdexcept>

extern "C" {
#include <libavutil/opt.h>
#include <libswresample/swresample.h>
}

namespace tactus {

Resampler::Resampler(int from_hz, int to_hz) : context_(nullptr, [](SwrContext* context) { swr_free(&context); }) {
  if (from_hz == to_hz) return;
  AVChannelLayout mono{};
  av_channel_layout_default(&mono, 1);
  SwrContext* context = nullptr;
  swr_alloc_set_opts2(&context, &mono, AV_SAMPLE_FMT_FLTP, to_hz, &mono, AV_SAMPLE_FMT_FLTP, from_hz, 0, nullptr);
  context_.reset(context);
  if (!context_ || swr_init(context) < 0) {
    throw std::runtime_error(fmt::format("cannot resample from {} Hz to {} Hz", from_hz, to_hz));
  }
}

void Resampler::Push(std::span<const float> input, std::vector<float>& output) {
  if (!context_) {
    output.insert(output.end(), input.begin(), input.end());
  } else if (!input.empty()) {
    Convert(input.data(), static_cast<int>(input.size()), output);
  }
}

void Resampler::Finish(std::vector<float>& output) {
  if (context_) Convert(nullptr, 0, output);
}

void Resampler::Convert(const float* input, int count, std::vector<float>& output) {
  const size_t held = output.size();
  const int room = swr_get_out_samples(context_.get(), count);
  if (room <= 0) return;
  output.resize(held + room);
  auto* to = reinterpret_cast<uint8_t*>(output.data() + held);
  const auto* from = reinterpret_cast<const uint8_t*>(input);
  const int made = swr_convert(context_.get(), &to, room, input != nullptr ? &from : nullptr, count);
  if (made < 0) throw std::runtime_error("resampling failed");
  output.resize(held + made);
}

}  // namespace tactus
