#include "firmware/console/sample_line.h"

#include <array>
#include <bit>
#include <cstddef>

#include "firmware/base/base64.h"
#include "firmware/base/crc.h"
#include "firmware/base/json_writer.h"

namespace tactus::fw {

static_assert(std::endian::native == std::endian::little);

uint32_t ChecksumOf(const SampleFrame& frame) {
  const std::array<uint32_t, 3> head = {frame.sequence, frame.start, frame.gain};
  return CrcOfWords(head.size() + frame.samples.size() / 2, [&](size_t word) {
    if (word < head.size()) return head[word];
    const size_t first = 2 * (word - head.size());
    return static_cast<uint16_t>(frame.samples[first]) | uint32_t{static_cast<uint16_t>(frame.samples[first + 1])}
                                                             << 16;
  });
}

void WriteSampleLine(TextWriter& out, const SampleFrame& frame) {
  JsonWriter json(out);
  json.String("type", "SAMPLES").Whole("seq", frame.sequence).Whole("t", frame.start).Whole("gain", frame.gain);
  WriteBase64(json.Whole("crc", ChecksumOf(frame)).Key("pcm").Text("\""), std::as_bytes(frame.samples));
  out.Text("\"");
  json.EndLine();
}

}  // namespace tactus::fw
