#include "harness/rig/replay/flac.h"

#include <algorithm>
#include <cstring>
#include <memory>
#include <new>
#include <stdexcept>

extern "C" {
#include <libavcodec/avcodec.h>
}

#include "firmware/base/time.h"
#include "harness/audio/libav.h"

namespace tactus {
namespace {

// The marker, and the header of the one metadata block: STREAMINFO, the last, of 34 bytes.
constexpr std::string_view kFlacHead("fLaC\x80\0\0\x22", 8);
constexpr size_t kStreamInfoBytes = 34;
constexpr int kFlacBlockSamples = 4096;

struct FreeLibavObject {
  void operator()(AVCodecContext* codec) const { LIBAV(avcodec_free_context)(&codec); }
  void operator()(AVPacket* packet) const { LIBAV(av_packet_free)(&packet); }
  void operator()(AVFrame* frame) const { av_frame_free(&frame); }
};

struct FlacCodec {
  explicit FlacCodec(const AVCodec* kind) : context(LIBAV(avcodec_alloc_context3)(kind)) {
    if (kind == nullptr) throw std::runtime_error("this system's libavcodec has no FLAC");
    if (!context || !packet || !frame) throw std::bad_alloc();
    context->log_level_offset = AV_LOG_TRACE;  // damage is reported by the caller
  }

  std::unique_ptr<AVCodecContext, FreeLibavObject> context;
  std::unique_ptr<AVPacket, FreeLibavObject> packet{LIBAV(av_packet_alloc)()};
  std::unique_ptr<AVFrame, FreeLibavObject> frame{av_frame_alloc()};
};

void RequireEncoded(int status) {
  if (status < 0) throw std::runtime_error("libavcodec failed to encode FLAC");
}

void AppendEncoded(FlacCodec& codec, std::string& file) {
  AVPacket* packet = codec.packet.get();
  while (LIBAV(avcodec_receive_packet)(codec.context.get(), packet) == 0) {
    file.append(packet->data, packet->data + packet->size);
    // The last packet brings the STREAMINFO with the length and the MD5 sum.
    size_t size = 0;
    const uint8_t* info = LIBAV(av_packet_get_side_data)(packet, AV_PKT_DATA_NEW_EXTRADATA, &size);
    if (info != nullptr && size == kStreamInfoBytes) std::memcpy(&file[kFlacHead.size()], info, size);
    LIBAV(av_packet_unref)(packet);
  }
}

}  // namespace

std::string EncodeFlac(std::span<const int16_t> samples) {
  FlacCodec codec(LIBAV(avcodec_find_encoder)(AV_CODEC_ID_FLAC));
  AVCodecContext& context = *codec.context;
  context.sample_fmt = AV_SAMPLE_FMT_S16;
  context.sample_rate = fw::kSampleRateHz;
  context.time_base = {1, context.sample_rate};
  context.frame_size = kFlacBlockSamples;
  av_channel_layout_default(&context.ch_layout, 1);
  RequireEncoded(LIBAV(avcodec_open2)(&context, context.codec, nullptr));

  std::string file(kFlacHead);
  file.append(context.extradata, context.extradata + kStreamInfoBytes);
  for (size_t first = 0; first < samples.size(); first += kFlacBlockSamples) {
    const auto block = samples.subspan(first, std::min<size_t>(kFlacBlockSamples, samples.size() - first));
    AVFrame& frame = *codec.frame;
    av_frame_unref(&frame);
    frame.format = context.sample_fmt;
    frame.sample_rate = context.sample_rate;
    frame.nb_samples = static_cast<int>(block.size());
    frame.pts = static_cast<int64_t>(first);
    av_channel_layout_default(&frame.ch_layout, 1);
    RequireEncoded(av_frame_get_buffer(&frame, 0));
    std::memcpy(frame.data[0], block.data(), block.size_bytes());
    RequireEncoded(LIBAV(avcodec_send_frame)(&context, &frame));
    AppendEncoded(codec, file);
  }
  RequireEncoded(LIBAV(avcodec_send_frame)(&context, nullptr));
  AppendEncoded(codec, file);
  return file;
}

std::optional<std::vector<int16_t>> DecodeFlac(std::string_view file, size_t count) {
  if (!file.starts_with(kFlacHead) || file.size() <= kFlacHead.size() + kStreamInfoBytes) return std::nullopt;
  const std::string_view blocks = file.substr(kFlacHead.size() + kStreamInfoBytes);
  FlacCodec codec(LIBAV(avcodec_find_decoder)(AV_CODEC_ID_FLAC));
  AVCodecContext& context = *codec.context;
  context.extradata = static_cast<uint8_t*>(av_mallocz(kStreamInfoBytes + AV_INPUT_BUFFER_PADDING_SIZE));
  if (context.extradata == nullptr || LIBAV(av_new_packet)(codec.packet.get(), static_cast<int>(blocks.size())) < 0)
    throw std::bad_alloc();
  context.extradata_size = kStreamInfoBytes;
  context.err_recognition = AV_EF_CRCCHECK | AV_EF_EXPLODE;
  std::memcpy(context.extradata, &file[kFlacHead.size()], kStreamInfoBytes);
  std::memcpy(codec.packet->data, blocks.data(), blocks.size());
  // The decoder takes block after block from one packet, which spares the cost of a parser.
  if (LIBAV(avcodec_open2)(&context, context.codec, nullptr) < 0 ||
      LIBAV(avcodec_send_packet)(&context, codec.packet.get()) < 0)
    return std::nullopt;

  std::vector<int16_t> samples(count);
  size_t filled = 0;
  for (const AVFrame& frame = *codec.frame; LIBAV(avcodec_receive_frame)(&context, codec.frame.get()) == 0;) {
    const auto size = static_cast<size_t>(frame.nb_samples);
    if (frame.format != AV_SAMPLE_FMT_S16 || frame.ch_layout.nb_channels != 1 || size > count - filled)
      return std::nullopt;
    std::memcpy(samples.data() + filled, frame.data[0], size * sizeof(int16_t));
    filled += size;
  }
  if (filled != count) return std::nullopt;
  return samples;
}

}  // namespace tactus
