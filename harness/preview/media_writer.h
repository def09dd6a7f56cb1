#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

extern "C" {
#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
}

namespace tactus {

// Encodes streams into a container in memory, through libav. Failures are std::runtime_error.
class MediaWriter {
 public:
  explicit MediaWriter(const char* container_name);

  // `configure` sets the format and the time base before the encoder is opened. Returns the stream's index.
  int AddStream(AVCodecID codec_id, const std::function<void(AVCodecContext&)>& configure);
  // `fill` gets a frame of the stream's format to fill in. Each lasts one tick, or its count of samples, which `fill`
  // may lower for the last.
  void Write(int stream, const std::function<void(AVFrame&)>& fill);
  // The bytes of the whole file.
  std::string Finish();

 private:
  template <typename T>
  using Owned = std::unique_ptr<T, void (*)(T*)>;

  struct Encoder {
    Owned<AVCodecContext> codec;
    int64_t next_time = 0;
  };

  void Encode(int stream, const AVFrame* frame);

  Owned<AVFormatContext> container_;
  std::vector<Encoder> encoders_;
  bool started_ = false;
};

}  // namespace tactus
