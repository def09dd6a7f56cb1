#include "harness/music/decoder.h"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <cstring>
#include <mutex>

extern "C" {
#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
}

#include "harness/base/errors.h"
#include "harness/music/downmix.h"
#include "harness/music/truncation.h"

namespace tactus {

Decoder::Decoder(const std::filesystem::path& path)
    : path_(path),
      container_(nullptr, [](AVFormatContext* container) { avformat_close_input(&container); }),
      codec_(nullptr, [](AVCodecContext* codec) { avcodec_free_context(&codec); }),
      packet_(av_packet_alloc(), [](AVPacket* packet) { av_packet_free(&packet); }),
      frame_(av_frame_alloc(), [](AVFrame* frame) { av_frame_free(&frame); }) {
  static std::once_flag silenced;
  std::call_once(silenced, av_log_set_level, AV_LOG_QUIET);
  if (!packet_ || !frame_) throw std::bad_alloc();
  if (::access(path.c_str(), R_OK) != 0) Fail(fmt::format("cannot read: {}", std::strerror(errno)));
  if (!std::filesystem::is_regular_file(path)) Fail("not a regular file");
  if (ContainerIsCutShort(path)) Fail("the file is truncated: it ends in the middle of its audio");
  OpenContainer();
  OpenCodec();
  // The first frame tells the rate, which spares the cost of avformat_find_stream_info.
  if (!DecodeFrame()) Fail("the file is corrupt or holds no audio");
  sample_rate_hz_ = frame_->sample_rate;
  if (sample_rate_hz_ < kLowestSampleRateHz || sample_rate_hz_ > kHighestSampleRateHz) {
    Fail(fmt::format("its sample rate of {} Hz is outside the limits of {} to {} Hz", sample_rate_hz_,
                     kLowestSampleRateHz, kHighestSampleRateHz));
  }
}

void Decoder::OpenContainer() {
  AVDictionary* options = nullptr;
  // Neither a file's name nor its content, such as a playlist, may lead to another file or to the network.
  av_dict_set(&options, "protocol_whitelist", "file", 0);
  av_dict_set(&options, "format_whitelist", "mp3,wav,flac,ogg,mov,aiff", 0);
  av_dict_set(&options, "max_probe_packets", "1", 0);
  av_dict_set(&options, "max_size", "65536", 0);  // of a WAV packet
  AVFormatContext* container = nullptr;
  const std::string url = "file:" + path_.string();
  const int status = avformat_open_input(&container, url.c_str(), nullptr, &options);
  av_dict_free(&options);
  if (status < 0) Fail("the file is corrupt, or is not MP3, WAV, FLAC, Ogg, M4A or AIFF audio");
  container_.reset(container);
  for (AVStream* stream : std::span(container->streams, container->nb_streams)) {
    if (stream_index_ < 0 && stream->codecpar->codec_type == AVMEDIA_TYPE_AUDIO) {
      stream_index_ = stream->index;
    } else {
      stream->discard = AVDISCARD_ALL;
    }
  }
  if (stream_index_ < 0) Fail("the file holds no audio");
}

void Decoder::OpenCodec() {
  const AVStream& stream = *container_->streams[stream_index_];
  if (stream.duration > 0) declared_duration_s_ = static_cast<double>(stream.duration) * av_q2d(stream.time_base);
  const AVCodec* codec = avcodec_find_decoder(stream.codecpar->codec_id);
  if (codec == nullptr) Fail(fmt::format("no decoder for its codec, {}", avcodec_get_name(stream.codecpar->codec_id)));
  codec_.reset(avcodec_alloc_context3(codec));
  if (!codec_ || avcodec_parameters_to_context(codec_.get(), stream.codecpar) < 0) throw std::bad_alloc();
  codec_->pkt_timebase = stream.time_base;
  // MP3 encoders are known to write wrong checksums, so only FLAC's are believed.
  if (codec->id == AV_CODEC_ID_FLAC) codec_->err_recognition = AV_EF_CRCCHECK | AV_EF_EXPLODE;
  if (avcodec_open2(codec_.get(), codec, nullptr) < 0) Fail("the header of its audio is corrupt");
}

std::span<const float> Decoder::NextBlock() {
  if (position_ > 0 && !DecodeFrame()) {
    CheckLength();
    return {};
  }
  Downmix(*frame_, block_);
  CheckFrame();
  position_ += frame_->nb_samples;
  return block_;
}

bool Decoder::DecodeFrame() {
  while (true) {
    const int status = avcodec_receive_frame(codec_.get(), frame_.get());
    if (status == AVERROR_EOF) return false;
    if (status == AVERROR(EAGAIN)) {
      SendPacket();
    } else if (status < 0) {
      met_bad_data_ = true;
    } else if (frame_->nb_samples > 0) {
      // Tags before and after the audio often fail to decode. A hole within it would shift every later beat.
      if (met_bad_data_ && position_ > 0) FailAsCorrupt();
      met_bad_data_ = false;
      return true;
    }
  }
}

void Decoder::SendPacket() {
  if (av_read_frame(container_.get(), packet_.get()) < 0) {
    if (container_->pb->error < 0) Fail("cannot read it to the end");
    avcodec_send_packet(codec_.get(), nullptr);
    return;
  }
  const bool is_audio = packet_->stream_index == stream_index_ && packet_->size > 0;
  if (is_audio && avcodec_send_packet(codec_.get(), packet_.get()) < 0) met_bad_data_ = true;
  av_packet_unref(packet_.get());
}

void Decoder::CheckFrame() const {
  if (frame_->sample_rate != sample_rate_hz_) FailAsCorrupt();
  const double reached_s = static_cast<double>(position_) / sample_rate_hz_;
  if (std::max(reached_s, declared_duration_s_.value_or(0)) > kLongestAudioS) {
    Fail(fmt::format("longer than the limit of {} hours", kLongestAudioS / 3600));
  }
  const AVSampleFormat format = av_get_packed_sample_fmt(static_cast<AVSampleFormat>(frame_->format));
  if (format != AV_SAMPLE_FMT_FLT && format != AV_SAMPLE_FMT_DBL) return;
  // One NaN or infinity would poison every filter after it.
  constexpr float kLargestSample = 1e6;
  int wild_samples = 0;
  for (const float sample : block_) wild_samples += std::abs(sample) <= kLargestSample ? 0 : 1;
  if (wild_samples > 0) FailAsCorrupt();
}

void Decoder::CheckLength() const {
  // A lossy file's declared length may include the encoder's delay and padding.
  const int slack_samples = codec_->codec_id == AV_CODEC_ID_FLAC ? 1 : 4608;
  if (declared_duration_s_.value_or(0) * sample_rate_hz_ <= static_cast<double>(position_ + slack_samples)) return;
  Fail(fmt::format("the file is truncated or corrupt: it holds {:.2f} s of the {:.2f} s that its header declares",
                   static_cast<double>(position_) / sample_rate_hz_, *declared_duration_s_));
}

void Decoder::Fail(const std::string& cause) const { throw InputError(fmt::format("{}: {}", path_.string(), cause)); }

void Decoder::FailAsCorrupt() const {
  Fail(fmt::format("the audio is corrupt at {:.2f} s", static_cast<double>(position_) / sample_rate_hz_));
}

}  // namespace tactus
