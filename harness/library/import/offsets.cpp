// We drop an encoder's delay where the file declares it. DJ programs mostly keep it, and some also play an MP3's info
// frame as 26 ms of silence. The rules for Mixxx on Linux were measured; the others follow from the offsets in Mixxx's
// importer for Rekordbox and in dj-data-converter.

#include "harness/library/import/offsets.h"

namespace tactus {
namespace {

// Mixxx decodes with Core Audio on a Mac, and its library does not record that.
bool IsMacLocation(std::string_view location) {
  return location.starts_with("/Users/") || location.starts_with("/Volumes/");
}

// From the first frame of sound, with nothing dropped.
double Mp3ClockLateS(DjProgram program, bool on_a_mac, const Mp3Start& start, bool declares_delay) {
  constexpr double kDecoderDelaySamples = 529;
  constexpr double kLameDelaySamples = 576;
  const double rate_hz = start.frame.sample_rate_hz;
  const double frame_s = start.frame.samples() / rate_hz;
  if (program == DjProgram::kRekordbox) return start.info && start.info->is_certified ? frame_s : 0;
  if (program == DjProgram::kTraktor) return start.info ? frame_s : 0;
  if (on_a_mac) return -(kDecoderDelaySamples + (declares_delay ? kLameDelaySamples : 0)) / rate_hz;
  // With libmad it passes over the first frame, whatever that holds.
  return start.info ? 0 : -frame_s;
}

}  // namespace

double ProgramClockLateS(DjProgram program, std::string_view location, const Decoder& decoder) {
  if (const std::optional<Mp3Start>& start = decoder.mp3_start()) {
    return decoder.trimmed_s() + Mp3ClockLateS(program, IsMacLocation(location), *start, decoder.trimmed_s() > 0);
  }
  return decoder.is_aac() && program == DjProgram::kRekordbox ? decoder.trimmed_s() : 0;
}

}  // namespace tactus
