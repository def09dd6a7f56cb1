#include "harness/learn/scenes/fourier.h"

#include <map>
#include <new>

extern "C" {
#include <libavutil/mem.h>
#include <libavutil/tx.h>
}

namespace tactus::learn {

Fourier& Fourier::Of(size_t size) {
  thread_local std::map<size_t, Fourier> made;
  if (!made.contains(size)) made.emplace(size, Fourier(size));
  return made.at(size);
}

Fourier::Fourier(size_t size)
    : size_(size),
      memory_(static_cast<std::complex<float>*>(av_calloc(2 * size, sizeof(std::complex<float>))), av_free) {
  AVTXContext* made = nullptr;
  const float scale = 1;
  if (!memory_ || av_tx_init(&made, &transform_, AV_TX_FLOAT_FFT, 0, static_cast<int>(size), &scale, 0) < 0)
    throw std::bad_alloc();
  context_.reset(made, [](AVTXContext* context) { av_tx_uninit(&context); });
}

Fourier::Bins Fourier::Transform() {
  const Bins output = {memory_.get() + size_, size_};
  transform_(context_.get(), output.data(), memory_.get(), sizeof(output[0]));
  return output;
}

}  // namespace tactus::learn
