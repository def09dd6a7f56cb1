#pragma once

// The Fourier transform of real samples. Even and odd samples are packed into one complex signal of half the length,
// which goes through radix-4 Stockham passes. Real and imaginary parts lie in separate arrays and every size is known
// while compiling, so each loop vectorises as written, with no change in rounding.

#include <array>
#include <bit>
#include <cstddef>
#include <span>

#include "firmware/base/math.h"
#include "firmware/base/vectorised.h"

namespace tactus::fw {

// Scaled so that a sine of amplitude 1 gives a magnitude of 1.
template <size_t Size>
inline constexpr auto kHannWindow =
    Tabulate<Size>([](float i) { return (1 - CosTurns((i + 0.5F) / Size)) * 2 / Size; });

template <size_t Size>
class RealFft {
  static_assert(std::has_single_bit(Size) && Size >= 32);

 public:
  // Bin k is k / Size of the sample rate. The bin at half the sample rate is left out.
  static constexpr size_t kBins = Size / 2;

  // Sets the input from position `first` (even) on. All of it must be loaded before each transform.
  template <size_t Count>
  void Load(size_t first, std::span<const float, Count> samples, const std::array<float, Size>& window) {
    LoadPairs<Count / 2>(samples.data(), &window[first], &buffers_[0].re[first / 2], &buffers_[0].im[first / 2]);
  }

  void Transform() { Passes<kBins, 0>(); }

  // Valid from Transform until the next Load.
  std::span<const float, kBins> re() const { return buffers_[kResult].re; }
  std::span<const float, kBins> im() const { return buffers_[kResult].im; }

  void Magnitudes(std::span<float, kBins> out) const {
#pragma GCC unroll 4
    for (size_t k = 0; k < kBins; ++k) out[k] = Sqrt(Square(re()[k]) + Square(im()[k]));
  }

 private:
  struct Buffer {
    alignas(16) std::array<float, kBins> re{};
    alignas(16) std::array<float, kBins> im{};
  };

  static constexpr size_t kResult = ((std::countr_zero(kBins) + 1) / 2 + 1) % 2;

  template <size_t Length, int Harmonic>
  static constexpr auto kCos = Tabulate<Length / 4>([](float i) { return CosTurns(i * Harmonic / Length); });
  template <size_t Length, int Harmonic>
  static constexpr auto kSin = Tabulate<Length / 4>([](float i) { return SinTurns(i * Harmonic / Length); });

  template <size_t Pairs>
  static void LoadPairs(const float* samples, const float* window, float* __restrict re, float* __restrict im) {
#pragma GCC unroll 4
    for (size_t i = 0; i < Pairs; ++i) {
      re[i] = samples[2 * i] * window[2 * i];
      im[i] = samples[2 * i + 1] * window[2 * i + 1];
    }
  }

  template <size_t Length, size_t From>
  void Passes() {
    if constexpr (Length == 1) {
      Unpack(buffers_[From], buffers_[1 - From]);
    } else if constexpr (Length == 2) {
      Radix2(buffers_[From], buffers_[1 - From]);
      Passes<1, 1 - From>();
    } else {
      Radix4<Length>(buffers_[From], buffers_[1 - From]);
      Passes<Length / 4, 1 - From>();
    }
  }

  // Splits each of the interleaved transforms of `Length` points into four.
  template <size_t Length>
  TACTUS_VECTORISED [[gnu::noinline]] static void Radix4(const Buffer& __restrict in, Buffer& __restrict out) {
    constexpr size_t kStride = kBins / Length;
    constexpr size_t kQuarter = kBins / 4;
    for (size_t p = 0; p < Length / 4; ++p) {
#pragma GCC unroll 1
      for (size_t q = 0; q < kStride; ++q) {
        const size_t a = p * kStride + q, b = a + kQuarter, c = b + kQuarter, d = c + kQuarter;
        const float sum_re = in.re[a] + in.re[c], sum_im = in.im[a] + in.im[c];
        const float gap_re = in.re[a] - in.re[c], gap_im = in.im[a] - in.im[c];
        const float odd_sum_re = in.re[b] + in.re[d], odd_sum_im = in.im[b] + in.im[d];
        const float odd_gap_re = in.re[b] - in.re[d], odd_gap_im = in.im[b] - in.im[d];
        const size_t to = 4 * p * kStride + q;
        Store<Length, 0>(out, to, p, sum_re + odd_sum_re, sum_im + odd_sum_im);
        Store<Length, 1>(out, to + kStride, p, gap_re + odd_gap_im, gap_im - odd_gap_re);
        Store<Length, 2>(out, to + 2 * kStride, p, sum_re - odd_sum_re, sum_im - odd_sum_im);
        Store<Length, 3>(out, to + 3 * kStride, p, gap_re - odd_gap_im, gap_im + odd_gap_re);
      }
    }
  }

  // Stores a value turned back by p * Harmonic / Length of a turn.
  template <size_t Length, int Harmonic>
  [[gnu::always_inline]] static void Store(Buffer& out, size_t index, size_t p, float re, float im) {
    if constexpr (Harmonic == 0 || Length == 4) {
      out.re[index] = re;
      out.im[index] = im;
    } else {
      const float cos = kCos<Length, Harmonic>[p], sin = kSin<Length, Harmonic>[p];
      out.re[index] = re * cos + im * sin;
      out.im[index] = im * cos - re * sin;
    }
  }

  static void Radix2(const Buffer& __restrict in, Buffer& __restrict out) {
    for (size_t a = 0, b = kBins / 2; b < kBins; ++a, ++b) {
      out.re[a] = in.re[a] + in.re[b];
      out.im[a] = in.im[a] + in.im[b];
      out.re[b] = in.re[a] - in.re[b];
      out.im[b] = in.im[a] - in.im[b];
    }
  }

  // Separates the spectra of the even and the odd samples, and joins them into that of the whole.
  TACTUS_VECTORISED [[gnu::noinline]] static void Unpack(const Buffer& __restrict in, Buffer& __restrict out) {
#pragma GCC ivdep
    for (size_t k = 1; k < kBins / 2; ++k) {
      const size_t mirror = kBins - k;
      const float even_re = 0.5F * (in.re[k] + in.re[mirror]), even_im = 0.5F * (in.im[k] - in.im[mirror]);
      const float odd_re = 0.5F * (in.im[k] + in.im[mirror]), odd_im = 0.5F * (in.re[mirror] - in.re[k]);
      const float cos = kCos<Size, 1>[k], sin = kSin<Size, 1>[k];
      const float turned_re = odd_re * cos + odd_im * sin, turned_im = odd_im * cos - odd_re * sin;
      out.re[k] = even_re + turned_re;
      out.im[k] = even_im + turned_im;
      out.re[mirror] = even_re - turned_re;
      out.im[mirror] = turned_im - even_im;
    }
    out.re[0] = in.re[0] + in.im[0];
    out.im[0] = 0;
    out.re[kBins / 2] = in.re[kBins / 2];
    out.im[kBins / 2] = -in.im[kBins / 2];
  }

  std::array<Buffer, 2> buffers_;
};

}  // namespace tactus::fw
