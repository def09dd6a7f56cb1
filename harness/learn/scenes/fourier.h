#pragma once

#include <complex>
#include <cstddef>
#include <memory>
#include <span>

struct AVTXContext;

namespace tactus::learn {

// A long complex transform, and room for its input and output. The size is a power of two, up to 131,072.
class Fourier {
 public:
  using Bins = std::span<std::complex<float>>;

  // One for each thread and size.
  static Fourier& Of(size_t size);

  Bins input() { return {memory_.get(), size_}; }
  // Of the input. The conjugate of a conjugate's transform is `size` times the inverse.
  Bins Transform();

 private:
  explicit Fourier(size_t size);

  size_t size_;
  std::shared_ptr<AVTXContext> context_;
  void (*transform_)(AVTXContext*, void*, void*, ptrdiff_t) = nullptr;
  std::shared_ptr<std::complex<float>> memory_;
};

}  // namespace tactus::learn
