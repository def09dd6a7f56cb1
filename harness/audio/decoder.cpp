#include "harness/audio/decoder.h"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <cstring>
#include <mutex>
#include <utility>

extern "C" {
#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
#include <libavutil/crc.h>
#include <libavutil/intreadwrite.h>
#include <libavutil/mathematics.h>
}

#include "harness/audio/downmix.h"
#include "harness/audio/libav.h"
#include "harness/audio/truncation.h"
#include "harness/base/errors.h"

namespace tactus {
namespace {

// Where Opus files are joined, libav passes on the headers of the later ones as if they were sound.
bool IsOpusHeader(const AVPacket& packet) {
  const std::string_view bytes(reinterpret_cast<const char*>(packet.data), packet.size);
  return bytes.starts_with("OpusHead") || bytes.starts_with("OpusTags");
}

}  // namespace

Decoder::Decoder(const std::filesystem::path& path)
    : path_(path),
      container_(nullptr, [](AVFormatContext* container) { LIBAV(avformat_close_input)(&container); }),
      codec_(nullptr, [](AVCodecContext* codec) { LIBAV(avcodec_free_context)(&codec); }),
      packet_(nullptr, [](AVPacket* packet) { LIBAV(av_packet_free)(&packet); }),
      frame_(nullptr, [](AVFrame* frame) { av_frame_free(&frame); }) {
  if (::access(path.c_str(), R_OK) != 0) Fail(fmt::format("cannot read: {}", std::strerror(errno)));
  if (!std::filesystem::is_regular_file(path)) Fail("not a regular file");
  const ContainerEnd end = FindContainerEnd(path);
  if (end == ContainerEnd::kCutShort) Fail("the file is truncated: it ends in the middle of its audio");
  if (end == ContainerEnd::kUnmarked) Warn("its end is not marked, so it may be shorter than the original");
  plain_wav_ = PlainWav::Open(path);
  if (plain_wav_) {
    sample_rate_hz_ = plain_wav_->sample_rate_hz();
    declared_duration_s_ = static_cast<double>(plain_wav_->samples()) / sample_rate_hz_;
  } else {
    OpenWithLibav();
  }
  if (sample_rate_hz_ < kLowestSampleRateHz || sample_rate_hz_ > kHighestSampleRateHz) {
    Fail(fmt::format("its sample rate of {} Hz is outside the limits of {} to {} Hz", sample_rate_hz_,
                     kLowestSampleRateHz, kHighestSampleRateHz));
  }
}

void Decoder::OpenWithLibav() {
  static std::once_flag silenced;
  std::call_once(silenced, av_log_set_level, AV_LOG_QUIET);
  packet_.reset(LIBAV(av_packet_alloc)());
  frame_.reset(av_frame_alloc());
  if (!packet_ || !frame_) throw std::bad_alloc();
  OpenContainer(0);
  if (std::string_view(container_->iformat->name) == "mp3") mp3_start_ = FindMp3Start(path_);
  // libav looks for the frame that declares the delay only straight after the tags.
  if (mp3_start_ && mp3_start_->after_junk) OpenContainer(mp3_start_->offset);
  OpenCodec();
  // The first frame tells the rate, which spares the cost of avformat_find_stream_info.
  if (!DecodeFrame()) Fail("the file is corrupt or holds no audio");
  sample_rate_hz_ = frame_->sample_rate;
  if (is_aac() && trimmed_samples_ == 0) {
    Warn("its encoder's delay is undeclared, so the sound may be 21 to 48 ms later than labels made from its source");
  }
}

void Decoder::OpenContainer(uint64_t offset) {
  AVDictionary* options = nullptr;
  // Neither a file's name nor its content, such as a playlist, may lead to another file or to the network.
  av_dict_set(&options, "protocol_whitelist", "file", 0);
  av_dict_set(&options, "format_whitelist",
              "mp3,wav,flac,ogg,mov,aiff,aac,au,matroska,asf,wv,ape,caf,w64,tta,tak,mpc,mpc8,ac3,eac3,amr,dsf,avi", 0);
  av_dict_set(&options, "max_probe_packets", "1", 0);
  av_dict_set(&options, "max_size", "65536", 0);  // of a WAV packet
  av_dict_set_int(&options, "skip_initial_bytes", static_cast<int64_t>(offset), 0);
  AVFormatContext* container = nullptr;
  const std::string url = "file:" + path_.string();
  const int status =
      LIBAV(avformat_open_input)(&container, url.c_str(), container_ ? container_->iformat : nullptr, &options);
  av_dict_free(&options);
  if (status < 0) Fail("the file is corrupt, or is not MP3, WAV, FLAC, Ogg, M4A or other audio that is read");
  container_.reset(container);
  stream_index_ = -1;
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
  // These give a length that is estimated, or that of their picture.
  const std::string_view format = container_->iformat->name;
  const bool is_exact = format != "asf" && format != "avi";
  if (is_exact && stream.duration > 0)
    declared_duration_s_ = static_cast<double>(stream.duration) * av_q2d(stream.time_base);
  const AVCodec* codec = LIBAV(avcodec_find_decoder)(stream.codecpar->codec_id);
  if (codec == nullptr)
    Fail(fmt::format("no decoder for its codec, {}", LIBAV(avcodec_get_name)(stream.codecpar->codec_id)));
  codec_.reset(LIBAV(avcodec_alloc_context3)(codec));
  if (!codec_ || LIBAV(avcodec_parameters_to_context)(codec_.get(), stream.codecpar) < 0) throw std::bad_alloc();
  codec_->pkt_timebase = stream.time_base;
  // MP3 encoders are known to write wrong checksums, so only FLAC's are believed.
  if (codec->id == AV_CODEC_ID_FLAC) codec_->err_recognition = AV_EF_CRCCHECK | AV_EF_EXPLODE;
  if (LIBAV(avcodec_open2)(codec_.get(), codec, nullptr) < 0) Fail("the header of its audio is corrupt");
}

bool Decoder::is_aac() const { return codec_ && codec_->codec_id == AV_CODEC_ID_AAC; }

std::span<const float> Decoder::NextBlock() {
  block_.clear();
  if (plain_wav_) ReadPlainWav(*plain_wav_);
  while (block_.empty() && !has_ended_) {
    if (has_begun_ && !DecodeFrame()) {
      has_ended_ = true;
      if (resampler_) resampler_->Finish(block_);
      CheckLength();
      break;
    }
    has_begun_ = true;
    Downmix(*frame_, block_);
    CheckBlock();
    if (resampler_ || frame_->sample_rate != sample_rate_hz_) MatchRate();
  }
  position_ += std::ssize(block_);
  return block_;
}

void Decoder::ReadPlainWav(PlainWav& wav) {
  CheckDuration();
  wav.Read(block_);
  has_ended_ = block_.empty();
  if (has_ended_ && position_ < wav.samples()) Fail("cannot read it to the end");
}

void Decoder::SkipToEnd(const std::stop_token& stop) {
  while (SkipFlacFrame() || !NextBlock().empty()) {
    if (stop.stop_requested()) throw Interrupted();
  }
}

void Decoder::SkipTowards(int64_t sample, const std::stop_token& stop) {
  if (plain_wav_) {
    position_ = std::clamp(sample, position_, plain_wav_->samples());
    return plain_wav_->SeekTo(position_);
  }
  constexpr int64_t kLongestPacketSamples = 65536;
  const AVCodecID codec = codec_->codec_id;
  const AVRational time_base = container_->streams[stream_index_]->time_base;
  // A Vorbis packet's length depends on the one before it, and Matroska rounds lengths to milliseconds.
  if ((codec != AV_CODEC_ID_MP3 && codec != AV_CODEC_ID_AAC && codec != AV_CODEC_ID_OPUS &&
       codec != AV_CODEC_ID_FLAC) ||
      time_base.den % sample_rate_hz_ != 0) {
    return;
  }
  // Anything unusual, such as the joint between two files, is left to the codec.
  int64_t usual_samples = 0;
  while (!has_ended_ && !resampler_ && position_ + 2 * kLongestPacketSamples < sample) {
    if (stop.stop_requested()) throw Interrupted();
    if (usual_samples == 0) {
      NextBlock();  // the first may be shortened by the encoder's delay
      usual_samples = std::ssize(NextBlock());
      continue;
    }
    if (!ReadPacket()) return;
    const std::string_view bytes(reinterpret_cast<const char*>(packet_->data), packet_->size);
    const std::optional<Mp3Frame> frame = ParseMp3Frame(bytes);
    const bool is_whole =
        codec != AV_CODEC_ID_MP3 || (frame && frame->bytes == bytes.size() && frame->sample_rate_hz == sample_rate_hz_);
    if (!is_whole || packet_->side_data_elems > 0 ||
        av_rescale_q(packet_->duration, time_base, {1, sample_rate_hz_}) != usual_samples) {
      return SendPacket();
    }
    position_ += usual_samples;
  }
}

// A FLAC frame's checksum tells that it is whole, in a small part of the time that decoding takes. Any other packet
// goes to the codec.
bool Decoder::SkipFlacFrame() {
  if (!has_begun_ || has_ended_ || has_gap_ || met_bad_data_ || plain_wav_ ||
      std::string_view(container_->iformat->name) != "flac" || !ReadPacket()) {
    return false;
  }
  if (has_gap_ || packet_->duration <= 0 ||
      av_crc(av_crc_get_table(AV_CRC_16_ANSI), 0, packet_->data, packet_->size) != 0) {
    SendPacket();
    return false;
  }
  position_ += packet_->duration;
  CheckDuration();
  return true;
}

// Files that were joined, or a recording of a radio stream, can change their rate.
void Decoder::MatchRate() {
  const std::vector<float> decoded = std::exchange(block_, {});
  if (!resampler_ || frame_->sample_rate != frame_rate_hz_) {
    if (frame_->sample_rate < kLowestSampleRateHz || frame_->sample_rate > kHighestSampleRateHz) FailAsCorrupt();
    if (resampler_) {
      resampler_->Finish(block_);
    } else if (!mp3_start_) {
      Warn(fmt::format("another recording is joined on at {:.2f} s; later beats may be shifted by its delay",
                       reached_s()));
    }
    frame_rate_hz_ = frame_->sample_rate;
    resampler_.emplace(frame_rate_hz_, sample_rate_hz_);
  }
  resampler_->Push(decoded, block_);
}

bool Decoder::DecodeFrame() {
  while (true) {
    const int status = LIBAV(avcodec_receive_frame)(codec_.get(), frame_.get());
    if (status == AVERROR_EOF) return false;
    if (status == AVERROR(EAGAIN)) {
      if (ReadPacket()) SendPacket();
    } else if (status < 0) {
      met_bad_data_ = true;
    } else if (frame_->nb_samples > 0) {
      // Tags before and after the audio often fail to decode. A hole within it would shift every later beat.
      // So do the tags between MP3 files that were joined, and the frames tell which it is.
      if (met_bad_data_ && has_begun_ && !(mp3_start_ && SurveyOnce(*mp3_start_).joined_at_s)) FailAsCorrupt();
      met_bad_data_ = false;
      return true;
    }
  }
}

// The next packet of sound. At the end of the file it tells the codec so, and returns false.
bool Decoder::ReadPacket() {
  do {
    LIBAV(av_packet_unref)(packet_.get());
    if (LIBAV(av_read_frame)(container_.get(), packet_.get()) < 0) {
      if (container_->pb->error < 0) Fail("cannot read it to the end");
      LIBAV(avcodec_send_packet)(codec_.get(), nullptr);
      return false;
    }
  } while (packet_->stream_index != stream_index_ || packet_->size <= 0 || IsOpusHeader(*packet_));
  size_t size = 0;
  const uint8_t* skip = LIBAV(av_packet_get_side_data)(packet_.get(), AV_PKT_DATA_SKIP_SAMPLES, &size);
  if (!has_begun_ && skip != nullptr && size >= sizeof(uint32_t)) trimmed_samples_ += AV_RL32(skip);
  has_gap_ = has_gap_ || packet_->pts == AV_NOPTS_VALUE || packet_->pts != next_timestamp_.value_or(packet_->pts);
  if (!has_gap_) next_timestamp_ = packet_->pts + packet_->duration;
  return true;
}

void Decoder::SendPacket() {
  if (LIBAV(avcodec_send_packet)(codec_.get(), packet_.get()) < 0) met_bad_data_ = true;
}

void Decoder::CheckDuration() const {
  if (std::max(reached_s(), declared_duration_s_.value_or(0)) > kLongestAudioS) {
    Fail(fmt::format("longer than the limit of {} hours", kLongestAudioS / 3600));
  }
}

void Decoder::CheckBlock() const {
  CheckDuration();
  const AVSampleFormat format = av_get_packed_sample_fmt(static_cast<AVSampleFormat>(frame_->format));
  if (format != AV_SAMPLE_FMT_FLT && format != AV_SAMPLE_FMT_DBL) return;
  // One NaN or infinity would poison every filter after it.
  constexpr float kLargestSample = 1e6;
  int wild_samples = 0;
  for (const float sample : block_) wild_samples += std::abs(sample) <= kLargestSample ? 0 : 1;
  if (wild_samples > 0) FailAsCorrupt();
}

void Decoder::CheckLength() {
  // A lossy file's declared length may include the encoder's padding.
  constexpr double kLossySlackSamples = 4608;
  constexpr double kShortestJoinedS = 0.5;
  if (mp3_start_) return CheckMp3Frames(*mp3_start_);
  if (!declared_duration_s_ || resampler_) return;
  const bool is_flac = codec_->codec_id == AV_CODEC_ID_FLAC;
  const double missing_s = *declared_duration_s_ - reached_s() - trimmed_s();
  const std::string lengths =
      fmt::format("it holds {:.2f} s and its header declares {:.2f} s", reached_s(), *declared_duration_s_);
  if (missing_s < -kShortestJoinedS) Warn(lengths + "; if recordings were joined, later beats may be shifted");
  if (missing_s * sample_rate_hz_ <= (is_flac ? 1 : kLossySlackSamples)) return;
  // FLAC numbers its frames, so a piece copied out of a longer file can be told from one with a hole.
  if (!is_flac || met_bad_data_ || has_gap_) Fail("the file is truncated or corrupt: " + lengths);
  Warn(lengths + "; it was cut from a longer file, whose labels may not fit");
}

void Decoder::CheckMp3Frames(const Mp3Start& start) {
  const Mp3Survey& survey = SurveyOnce(start);
  if (survey.damaged_at_s) Fail(fmt::format("the audio is corrupt at {:.2f} s", *survey.damaged_at_s));
  if (survey.missing_s > 0) {
    Fail(fmt::format("the file is truncated or corrupt: {:.0f} ms that its header declares are missing{}",
                     1000 * survey.missing_s,
                     survey.spliced_at_s ? fmt::format(" at {:.2f} s", *survey.spliced_at_s) : ""));
  }
  if (survey.joined_at_s) {
    Warn(fmt::format("another file is joined on at {:.2f} s; later beats may be shifted by some tens of milliseconds",
                     *survey.joined_at_s));
  } else if (survey.spliced_at_s) {
    Warn(fmt::format("frames were cut out or spliced at {:.2f} s; later beats may be shifted", *survey.spliced_at_s));
  }
}

const Mp3Survey& Decoder::SurveyOnce(const Mp3Start& start) {
  if (!mp3_survey_) mp3_survey_ = SurveyMp3(path_, start);
  return *mp3_survey_;
}

void Decoder::Warn(const std::string& cause) { warnings_.push_back(fmt::format("{}: {}", path_.string(), cause)); }

void Decoder::Fail(const std::string& cause) const { throw InputError(fmt::format("{}: {}", path_.string(), cause)); }

void Decoder::FailAsCorrupt() const { Fail(fmt::format("the audio is corrupt at {:.2f} s", reached_s())); }

}  // namespace tactus
