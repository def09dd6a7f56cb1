// A lossy sound is known by its packets, since decoders differ in their last bits from one processor and version to the
// next. A lossless one is known by the MD5 of its samples as FLAC defines it (RFC 9639), which a FLAC file carries.

#include "harness/audio/sound_facts.h"

#include <fmt/core.h>

#include <algorithm>
#include <memory>
#include <new>

extern "C" {
#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
#include <libavutil/intreadwrite.h>
#include <libavutil/md5.h>
}

#include "harness/audio/decoder.h"
#include "harness/audio/libav.h"
#include "harness/base/errors.h"
#include "harness/base/hash.h"
#include "harness/base/names.h"
#include "harness/base/text.h"

namespace tactus {
namespace {

constexpr size_t kMd5Bytes = 16;

class Md5 {
 public:
  Md5() {
    if (!context_) throw std::bad_alloc();
    av_md5_init(context_.get());
  }

  void Add(std::string_view bytes) {
    av_md5_update(context_.get(), reinterpret_cast<const uint8_t*>(bytes.data()), bytes.size());
  }
  std::string Finish() {
    std::string digest(kMd5Bytes, '\0');
    av_md5_final(context_.get(), reinterpret_cast<uint8_t*>(digest.data()));
    return digest;
  }

 private:
  std::unique_ptr<AVMD5, void (*)(void*)> context_{av_md5_alloc(), av_free};
};

std::string SoundOf(int sample_rate_hz, size_t channels, std::string_view md5) {
  constexpr size_t kSoundDigits = 32;
  return HashBytes(fmt::format("{} {} {}", sample_rate_hz, channels, md5)).substr(0, kSoundDigits);
}

std::string TidyTag(std::string_view text) {
  constexpr size_t kLongestTagBytes = 200;
  std::string tidy = Printable(NameAsUtf8(Trim(text)));
  size_t size = std::min(tidy.size(), kLongestTagBytes);
  while (size < tidy.size() && (tidy[size] & 0xC0) == 0x80) --size;
  tidy.resize(size);
  return tidy;
}

// Ogg keeps tags with the stream, and the others with the file.
std::string LibavTag(const AVFormatContext& container, const AVStream& stream, const char* name) {
  for (const AVDictionary* tags : {container.metadata, stream.metadata}) {
    if (const AVDictionaryEntry* tag = av_dict_get(tags, name, nullptr, 0)) return TidyTag(tag->value);
  }
  return "";
}

Mp3Opening OpeningOf(const std::optional<Mp3Start>& start) {
  if (!start) return Mp3Opening::kNotMp3;
  if (!start->info) return Mp3Opening::kSound;
  if (start->info->is_certified) return Mp3Opening::kCertified;
  return start->info->is_signed_lame ? Mp3Opening::kSignedLame : Mp3Opening::kInfo;
}

// Without a tag that follows the last frame, and with the least byte of each sample first.
std::string SoundBytesOf(const AVPacket& packet, AVCodecID codec, bool is_mp3) {
  std::string bytes(reinterpret_cast<const char*>(packet.data), packet.size);
  if (is_mp3) bytes.resize(std::min(bytes.size(), ParseMp3Frame(bytes).value_or(Mp3Frame()).bytes));
  const ptrdiff_t width = codec == AV_CODEC_ID_PCM_S16BE ? 2 : codec == AV_CODEC_ID_PCM_S24BE ? 3 : 0;
  for (auto sample = bytes.begin(); width > 0 && bytes.end() - sample >= width; sample += width)
    std::reverse(sample, sample + width);
  return bytes;
}

// Empty where the encoder did not fill it in.
std::string DeclaredFlacMd5(const AVCodecParameters& codec) {
  constexpr int kStreamInfoBytes = 34;
  if (codec.codec_id != AV_CODEC_ID_FLAC || codec.extradata_size != kStreamInfoBytes) return "";
  const std::string md5(reinterpret_cast<const char*>(codec.extradata) + kStreamInfoBytes - kMd5Bytes, kMd5Bytes);
  return md5.find_first_not_of('\0') == std::string::npos ? "" : md5;
}

}  // namespace

SoundFacts Decoder::Identify(const std::stop_token& stop) {
  SoundFacts facts{.sample_rate_hz = sample_rate_hz_,
                   .trimmed_s = trimmed_s(),
                   .mp3_opening = OpeningOf(mp3_start_),
                   .is_aac = is_aac()};
  has_ended_ = true;
  if (!plain_wav_) {
    IdentifyPackets(facts, stop);
    return facts;
  }
  Md5 md5;
  plain_wav_->SeekTo(0);
  for (std::string_view bytes; !(bytes = plain_wav_->ReadBytes()).empty(); md5.Add(bytes)) {
    if (stop.stop_requested()) throw Interrupted();
  }
  facts.sound = SoundOf(sample_rate_hz_, plain_wav_->channels(), md5.Finish());
  facts.duration_s = declared_duration_s_.value_or(0);
  facts.artist = TidyTag(plain_wav_->Tag("IART"));
  facts.album = TidyTag(plain_wav_->Tag("IPRD"));
  facts.title = TidyTag(plain_wav_->Tag("INAM"));
  facts.has_constant_rate = true;
  return facts;
}

void Decoder::IdentifyPackets(SoundFacts& facts, const std::stop_token& stop) {
  OpenContainer(mp3_start_ && mp3_start_->after_junk ? mp3_start_->offset : 0);
  const AVStream& stream = *container_->streams[stream_index_];
  Md5 md5;
  int64_t ticks = 0, end_ticks = 0, padding_samples = 0;
  size_t packets = 0, usual_bytes = 0, unusual_packets = 0;
  while (true) {
    LIBAV(av_packet_unref)(packet_.get());
    if (LIBAV(av_read_frame)(container_.get(), packet_.get()) < 0) break;
    if (stop.stop_requested()) throw Interrupted();
    if (packet_->stream_index != stream_index_) continue;
    const std::string bytes = SoundBytesOf(*packet_, codec_->codec_id, mp3_start_.has_value());
    if (bytes.empty() || bytes.starts_with("OpusTags")) continue;
    md5.Add(bytes);
    ticks += packet_->duration;
    if (packet_->pts != AV_NOPTS_VALUE) end_ticks = packet_->pts + packet_->duration;
    size_t size = 0;
    const uint8_t* skip = LIBAV(av_packet_get_side_data)(packet_.get(), AV_PKT_DATA_SKIP_SAMPLES, &size);
    if (skip != nullptr && size >= 2 * sizeof(uint32_t)) padding_samples += AV_RL32(skip + sizeof(uint32_t));
    if (packets++ == 0) usual_bytes = bytes.size();
    unusual_packets += bytes.size() + 1 < usual_bytes || bytes.size() > usual_bytes + 1 ? 1 : 0;
  }
  if (container_->pb->error < 0) Fail("cannot read it to the end");

  // A piece that was copied out of a FLAC file keeps the header of the whole.
  const std::string declared_md5 = ticks == stream.duration ? DeclaredFlacMd5(*stream.codecpar) : "";
  facts.sound =
      SoundOf(sample_rate_hz_, frame_->ch_layout.nb_channels, declared_md5.empty() ? md5.Finish() : declared_md5);
  // Matroska gives times and may give no lengths.
  const bool is_timed = std::string_view(container_->iformat->name).starts_with("matroska");
  facts.duration_s = std::max(0.0, static_cast<double>(is_timed ? end_ticks : ticks) * av_q2d(stream.time_base) -
                                       facts.trimmed_s - static_cast<double>(padding_samples) / sample_rate_hz_);
  facts.artist = LibavTag(*container_, stream, "artist");
  if (facts.artist.empty()) facts.artist = LibavTag(*container_, stream, "album_artist");
  facts.album = LibavTag(*container_, stream, "album");
  facts.title = LibavTag(*container_, stream, "title");
  facts.has_constant_rate = unusual_packets <= 1;
}

SoundFacts IdentifySound(const std::filesystem::path& path, const std::stop_token& stop) {
  return Decoder(path).Identify(stop);
}

}  // namespace tactus
