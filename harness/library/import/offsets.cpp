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
double Mp3ClockLateS(DjProgram program, bool on_a_mac, const SoundFacts& facts) {
  constexpr double kDecoderDelaySamples = 529;
  constexpr double kLameDelaySamples = 576;
  constexpr int kLowestMpeg1RateHz = 32000;
  const double rate_hz = facts.sample_rate_hz;
  const double frame_s = (facts.sample_rate_hz >= kLowestMpeg1RateHz ? 1152 : 576) / rate_hz;
  const bool has_info = facts.mp3_opening != Mp3Opening::kSound;
  if (program == DjProgram::kRekordbox) return facts.mp3_opening == Mp3Opening::kCertified ? frame_s : 0;
  if (program == DjProgram::kTraktor) return has_info ? frame_s : 0;
  // With libmad it passes over the first frame, whatever that holds.
  if (!on_a_mac) return has_info ? 0 : -frame_s;
  // Mixxx's importer has Core Audio 12 ms early with no header, 13 with another encoder's, and 26 with LAME's.
  if (facts.mp3_opening == Mp3Opening::kInfo) return -kLameDelaySamples / rate_hz;
  return -(kDecoderDelaySamples + (facts.trimmed_s > 0 ? kLameDelaySamples : 0)) / rate_hz;
}

}  // namespace

double ProgramClockLateS(DjProgram program, std::string_view location, const SoundFacts& facts) {
  if (facts.mp3_opening != Mp3Opening::kNotMp3)
    return facts.trimmed_s + Mp3ClockLateS(program, IsMacLocation(location), facts);
  return facts.is_aac && program == DjProgram::kRekordbox ? facts.trimmed_s : 0;
}

}  // namespace tactus
