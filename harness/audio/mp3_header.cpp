// The frame header and side information of ISO/IEC 11172-3 and 13818-3, and the Xing and LAME tags.

#include "harness/audio/mp3_header.h"

#include <array>

extern "C" {
#include <libavutil/crc.h>
}

namespace tactus {
namespace {

// Zeros past the end.
uint32_t BitsAt(std::string_view bytes, size_t first, size_t count) {
  uint32_t value = 0;
  for (size_t bit = first; bit < first + count; ++bit) {
    const unsigned byte = bit / 8 < bytes.size() ? static_cast<uint8_t>(bytes[bit / 8]) : 0U;
    value = value << 1 | (byte >> (7 - bit % 8) & 1);
  }
  return value;
}

bool HasTextAt(std::string_view bytes, size_t offset, std::string_view text) {
  return offset <= bytes.size() && bytes.substr(offset).starts_with(text);
}

}  // namespace

std::optional<Mp3Frame> ParseMp3Frame(std::string_view bytes) {
  constexpr std::array kMpeg1Kbps = {0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 0};
  constexpr std::array kMpeg2Kbps = {0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160, 0};
  constexpr std::array kMpeg1RatesHz = {44100, 48000, 32000, 0};
  constexpr std::array kRateDivisors = {4, 0, 2, 1};  // MPEG 2.5, none, 2 and 1
  if (bytes.size() < 4 || bytes[0] != '\xFF' || BitsAt(bytes, 8, 3) != 7 || BitsAt(bytes, 13, 2) != 1)
    return std::nullopt;
  const int divisor = kRateDivisors[BitsAt(bytes, 11, 2)];
  const int kbps = (divisor == 1 ? kMpeg1Kbps : kMpeg2Kbps)[BitsAt(bytes, 16, 4)];
  const int full_rate_hz = kMpeg1RatesHz[BitsAt(bytes, 20, 2)];
  if (divisor == 0 || kbps == 0 || full_rate_hz == 0) return std::nullopt;
  Mp3Frame frame{divisor == 1, BitsAt(bytes, 15, 1) == 0, BitsAt(bytes, 24, 2) == 3 ? 1 : 2, full_rate_hz / divisor};
  frame.bytes = frame.samples() / 8 * 1000 * kbps / frame.sample_rate_hz + BitsAt(bytes, 22, 1);
  return frame;
}

std::optional<Mp3InfoFrame> ParseMp3InfoFrame(const Mp3Frame& frame, std::string_view bytes) {
  constexpr size_t kVbriOffset = 36;
  constexpr size_t kLameChecksumOffset = 34;
  const auto word_at = [&](size_t offset) { return BitsAt(bytes, 8 * offset, 32); };
  // Encoders do not agree on what the counts of a VBRI frame include.
  if (HasTextAt(bytes, kVbriOffset, "VBRI")) return Mp3InfoFrame{true};
  size_t at = 4 + frame.side_info_bytes();
  if (!HasTextAt(bytes, at, "Xing") && !HasTextAt(bytes, at, "Info")) return std::nullopt;
  const uint32_t has = word_at(at + 4);
  at += 8;
  Mp3InfoFrame info;
  if ((has & 1) != 0 && word_at(at) > 0) info.frames = word_at(at);
  at += (has & 1) != 0 ? 4 : 0;
  if ((has & 2) != 0) info.bytes = word_at(at);
  at += ((has & 2) != 0 ? 4 : 0) + ((has & 4) != 0 ? 100 : 0) + ((has & 8) != 0 ? 4 : 0);  // bytes, seek table, quality
  const size_t checked = at + kLameChecksumOffset;
  info.is_signed_lame = HasTextAt(bytes, at, "LAME");
  info.is_certified = info.is_signed_lame && checked + 2 <= bytes.size() &&
                      av_crc(av_crc_get_table(AV_CRC_16_ANSI_LE), 0, reinterpret_cast<const uint8_t*>(bytes.data()),
                             checked) == BitsAt(bytes, 8 * checked, 16);
  return info;
}

Mp3Reservoir ReservoirOfFrame(const Mp3Frame& frame, std::string_view bytes) {
  const size_t start = frame.has_checksum ? 6 : 4;
  const size_t granule_bits = frame.is_mpeg1 ? 59 : 63;
  const size_t granules = static_cast<size_t>(frame.channels) * (frame.is_mpeg1 ? 2 : 1);
  const size_t end = start + frame.side_info_bytes();
  int64_t sound_bits = 0;
  for (size_t i = 1; i <= granules; ++i) sound_bits += BitsAt(bytes, 8 * end - i * granule_bits, 12);
  const int64_t borrowed = BitsAt(bytes, 8 * start, frame.is_mpeg1 ? 9 : 8);
  return {borrowed, borrowed + static_cast<int64_t>(frame.bytes) - static_cast<int64_t>(end) - sound_bits / 8};
}

}  // namespace tactus
