#pragma once

#include <memory>
#include <span>
#include <vector>

struct SwrContext;

namespace tactus {

// Changes the rate of a mono stream without shifting it: output sample n is the signal at time n / to_hz.
class Resampler {
 public:
  Resampler(int from_hz, int to_hz);

  // Both append to `output`. Push holds back the last millisecond or so, until more input comes or Finish is called.
  void Push(std::span<const float> input, std::vector<float>& output);
  void Finish(std::vector<float>& output);

 private:
  void Convert(const float* input, int count, std::vector<float>& output);

  std::unique_ptr<SwrContext, void (*)(SwrContext*)> context_;  // null when the rates are equal
};

}  // namespace tactus
