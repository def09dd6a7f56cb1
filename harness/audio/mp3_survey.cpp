#include "harness/audio/mp3_survey.h"

#include "harness/audio/file_bytes.h"

namespace tactus {
namespace {

constexpr uint64_t kFarthestMp3SearchBytes = 1 << 20;

uint64_t PastMp3Tags(FileBytes& file, uint64_t offset) {
  constexpr uint64_t kId3v1Bytes = 128, kId3v2HeaderBytes = 10, kApeHeaderBytes = 32;
  while (true) {
    const std::string_view head = file.At(offset, kApeHeaderBytes);
    if (head.size() < kApeHeaderBytes) return offset;
    const auto byte = [&](size_t i) { return uint64_t{static_cast<uint8_t>(head[i])}; };
    if (head.starts_with("ID3")) {
      const bool has_footer = (byte(5) & 0x10) != 0;
      offset += kId3v2HeaderBytes * (has_footer ? 2 : 1) + (byte(6) << 21 | byte(7) << 14 | byte(8) << 7 | byte(9));
    } else if (head.starts_with("APETAGEX")) {
      offset += kApeHeaderBytes + (byte(12) | byte(13) << 8 | byte(14) << 16 | byte(15) << 24);
    } else if (head.starts_with("TAG")) {
      offset += kId3v1Bytes;
    } else {
      return offset;
    }
  }
}

// One header can be chance, in a picture for instance.
std::optional<uint64_t> FindRunOfFrames(FileBytes& file, uint64_t from, uint64_t to) {
  constexpr int kRun = 3;
  for (uint64_t offset = from; offset < std::min(to, file.size()); ++offset) {
    uint64_t next = offset;
    int run = 0;
    for (; run < kRun; ++run) {
      const std::optional<Mp3Frame> frame = ParseMp3Frame(file.At(next, 4));
      if (!frame) break;
      next += frame->bytes;
    }
    if (run == kRun) return offset;
  }
  return std::nullopt;
}

// The frames that one info frame describes.
struct Mp3Part {
  Mp3InfoFrame declared = {};
  double frame_s = 0;
  uint64_t frames = 0;
  uint64_t bytes = 0;

  double missing_s() const {
    if (declared.frames.value_or(0) <= frames) return 0;
    // Some encoders count the info frame too.
    if (*declared.frames == frames + 1 && declared.bytes.value_or(0) <= bytes) return 0;
    return static_cast<double>(*declared.frames - frames) * frame_s;
  }
};

}  // namespace

std::optional<Mp3Start> FindMp3Start(const std::filesystem::path& path) {
  FileBytes file(path);
  const uint64_t tags_end = PastMp3Tags(file, 0);
  const std::optional<uint64_t> offset = FindRunOfFrames(file, tags_end, tags_end + kFarthestMp3SearchBytes);
  const std::optional<Mp3Frame> frame = offset ? ParseMp3Frame(file.At(*offset, 4)) : std::nullopt;
  if (!offset || !frame) return std::nullopt;
  return Mp3Start{*offset, *offset != tags_end, *frame, ParseMp3InfoFrame(*frame, file.At(*offset, frame->bytes))};
}

Mp3Survey SurveyMp3(const std::filesystem::path& path, const Mp3Start& start) {
  constexpr double kHarmlessShortfallS = 0.11;
  FileBytes file(path);
  Mp3Survey survey;
  Mp3Part part;
  constexpr int64_t kUnknownBytes = std::numeric_limits<int64_t>::max();
  int64_t left_bytes = kUnknownBytes;
  const auto note = [&](std::optional<double>& place_s) { place_s = place_s.value_or(survey.duration_s); };
  for (uint64_t offset = start.offset; offset < file.size();) {
    const std::optional<Mp3Frame> frame = ParseMp3Frame(file.At(offset, 4));
    if (!frame) {
      const uint64_t tags_end = PastMp3Tags(file, offset);
      const std::optional<uint64_t> next = FindRunOfFrames(file, tags_end, file.size());
      if (!next) break;
      note(tags_end > offset ? survey.joined_at_s : survey.damaged_at_s);
      offset = *next;
      left_bytes = kUnknownBytes;
      continue;
    }
    const std::string_view bytes = file.At(offset, frame->bytes);
    survey.ends_in_a_frame = bytes.size() < frame->bytes;
    const double frame_s = static_cast<double>(frame->samples()) / frame->sample_rate_hz;
    if (const std::optional<Mp3InfoFrame> info = ParseMp3InfoFrame(*frame, bytes)) {
      if (offset > start.offset) note(survey.joined_at_s);
      survey.missing_s += part.missing_s();
      part = {*info, frame_s};
      left_bytes = kUnknownBytes;
    } else if (!survey.ends_in_a_frame) {
      const Mp3Reservoir reservoir = ReservoirOfFrame(*frame, bytes);
      if (reservoir.borrowed_bytes > std::max<int64_t>(left_bytes, 0)) note(survey.spliced_at_s);
      left_bytes = reservoir.left_bytes;
      ++part.frames;
      survey.duration_s += frame_s;
    }
    part.bytes += bytes.size();
    offset += frame->bytes;
  }
  if (!survey.ends_in_a_frame || part.missing_s() > kHarmlessShortfallS) survey.missing_s += part.missing_s();
  return survey;
}

}  // namespace tactus
