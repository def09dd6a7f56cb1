#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace tactus {

// The four bytes that begin a frame of MPEG audio, layer III.
struct Mp3Frame {
  bool is_mpeg1 = true;
  bool has_checksum = false;
  int channels = 2;
  int sample_rate_hz = 0;
  size_t bytes = 0;

  int samples() const { return is_mpeg1 ? 1152 : 576; }
  size_t side_info_bytes() const { return is_mpeg1 ? (channels == 1 ? 17 : 32) : (channels == 1 ? 9 : 17); }
};

std::optional<Mp3Frame> ParseMp3Frame(std::string_view bytes);

// A silent frame in which the encoder describes the stream: "Xing", "Info" or "VBRI".
struct Mp3InfoFrame {
  bool is_certified = false;            // VBRI, or signed "LAME" with a right checksum
  std::optional<uint64_t> frames = {};  // that follow it
  std::optional<uint64_t> bytes = {};   // its own included
  bool is_signed_lame = false;          // whatever the checksum
};

std::optional<Mp3InfoFrame> ParseMp3InfoFrame(const Mp3Frame& frame, std::string_view bytes);

// A frame's sound may begin in the bytes that those before it left over.
struct Mp3Reservoir {
  int64_t borrowed_bytes = 0;
  int64_t left_bytes = 0;
};

Mp3Reservoir ReservoirOfFrame(const Mp3Frame& frame, std::string_view bytes);

}  // namespace tactus
