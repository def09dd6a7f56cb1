#include "harness/preview/media_writer.h"

#include <fmt/core.h>

#include <array>
#include <stdexcept>
#include <utility>

#include "harness/audio/libav.h"

namespace tactus {
namespace {

void CheckEncoding(int status, std::string_view action) {
  if (status >= 0) return;
  std::array<char, AV_ERROR_MAX_STRING_SIZE> text{};
  av_strerror(status, text.data(), text.size());
  throw std::runtime_error(fmt::format("libav cannot {}: {}", action, text.data()));
}

template <typename T>
T* Allocated(T* pointer) {
  if (pointer == nullptr) throw std::bad_alloc();
  return pointer;
}

void FreeMemoryContainer(AVFormatContext* container) {
  uint8_t* bytes = nullptr;
  if (container->pb != nullptr) LIBAV(avio_close_dyn_buf)(container->pb, &bytes);
  av_free(bytes);
  LIBAV(avformat_free_context)(container);
}

}  // namespace

MediaWriter::MediaWriter(const char* container_name) : container_(nullptr, FreeMemoryContainer) {
  av_log_set_level(AV_LOG_QUIET);
  AVFormatContext* container = nullptr;
  CheckEncoding(LIBAV(avformat_alloc_output_context2)(&container, nullptr, container_name, nullptr),
                "make the container");
  container_.reset(container);
  CheckEncoding(LIBAV(avio_open_dyn_buf)(&container->pb), "make a buffer");
}

int MediaWriter::AddStream(AVCodecID codec_id, const std::function<void(AVCodecContext&)>& configure) {
  const AVCodec* kind = LIBAV(avcodec_find_encoder)(codec_id);
  CheckEncoding(kind == nullptr ? AVERROR_ENCODER_NOT_FOUND : 0,
                fmt::format("encode {}", LIBAV(avcodec_get_name)(codec_id)));
  Owned<AVCodecContext> codec(Allocated(LIBAV(avcodec_alloc_context3)(kind)),
                              [](AVCodecContext* old) { LIBAV(avcodec_free_context)(&old); });
  if ((container_->oformat->flags & AVFMT_GLOBALHEADER) != 0) codec->flags |= AV_CODEC_FLAG_GLOBAL_HEADER;
  configure(*codec);
  CheckEncoding(LIBAV(avcodec_open2)(codec.get(), kind, nullptr), fmt::format("open the {} encoder", kind->name));
  AVStream* stream = Allocated(LIBAV(avformat_new_stream)(container_.get(), nullptr));
  stream->time_base = codec->time_base;
  CheckEncoding(LIBAV(avcodec_parameters_from_context)(stream->codecpar, codec.get()), "describe a stream");
  encoders_.push_back({std::move(codec)});
  return stream->index;
}

void MediaWriter::Write(int stream, const std::function<void(AVFrame&)>& fill) {
  if (!std::exchange(started_, true))
    CheckEncoding(LIBAV(avformat_write_header)(container_.get(), nullptr), "write the header");
  Encoder& encoder = encoders_.at(stream);
  const AVCodecContext& codec = *encoder.codec;
  const bool is_sound = codec.codec_type == AVMEDIA_TYPE_AUDIO;
  const Owned<AVFrame> frame(Allocated(av_frame_alloc()), [](AVFrame* old) { av_frame_free(&old); });
  frame->format = is_sound ? static_cast<int>(codec.sample_fmt) : static_cast<int>(codec.pix_fmt);
  frame->width = codec.width;
  frame->height = codec.height;
  frame->nb_samples = codec.frame_size;
  if (is_sound) CheckEncoding(av_channel_layout_copy(&frame->ch_layout, &codec.ch_layout), "describe a frame");
  CheckEncoding(av_frame_get_buffer(frame.get(), 0), "make a frame");
  fill(*frame);
  frame->pts = encoder.next_time;
  encoder.next_time += is_sound ? frame->nb_samples : 1;
  Encode(stream, frame.get());
}

std::string MediaWriter::Finish() {
  for (size_t stream = 0; stream < encoders_.size(); ++stream) Encode(static_cast<int>(stream), nullptr);
  CheckEncoding(LIBAV(av_write_trailer)(container_.get()), "finish the file");
  uint8_t* bytes = nullptr;
  const int size = LIBAV(avio_get_dyn_buf)(container_->pb, &bytes);
  CheckEncoding(container_->pb->error, "hold the file in memory");
  return {bytes, bytes + size};
}

void MediaWriter::Encode(int stream, const AVFrame* frame) {
  AVCodecContext* codec = encoders_[stream].codec.get();
  CheckEncoding(LIBAV(avcodec_send_frame)(codec, frame), "encode a frame");
  const Owned<AVPacket> packet(Allocated(LIBAV(av_packet_alloc)()), [](AVPacket* old) { LIBAV(av_packet_free)(&old); });
  for (;;) {
    const int status = LIBAV(avcodec_receive_packet)(codec, packet.get());
    if (status == AVERROR(EAGAIN) || status == AVERROR_EOF) return;
    CheckEncoding(status, "encode a frame");
    if (codec->codec_type == AVMEDIA_TYPE_VIDEO) packet->duration = 1;
    LIBAV(av_packet_rescale_ts)(packet.get(), codec->time_base, container_->streams[stream]->time_base);
    packet->stream_index = stream;
    CheckEncoding(LIBAV(av_interleaved_write_frame)(container_.get(), packet.get()), "write a frame");
  }
}

}  // namespace tactus
