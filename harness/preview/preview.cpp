#include "harness/preview/preview.h"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cmath>
#include <cstring>
#include <filesystem>

#include "harness/base/errors.h"
#include "harness/base/files.h"
#include "harness/base/text.h"
#include "harness/library/labels_beside.h"
#include "harness/library/library.h"
#include "harness/library/track_audio.h"
#include "harness/preview/encoders.h"
#include "harness/preview/time_strip.h"

namespace tactus {
namespace {

struct PreviewFormat {
  std::string_view extension;
  double usual_s;
  double longest_s;
  std::string (*encode)(const LightShow&, const Track&, const std::stop_token&);
};

std::string EncodeVideoPreview(const LightShow& show, const Track& track, const std::stop_token& stop) {
  constexpr int kSoundRateHz = 48000;
  return EncodeMp4(show, LoadAudio(track, kSoundRateHz), stop);
}

std::string EncodeLoopPreview(const LightShow& show, const Track& /*track*/, const std::stop_token& stop) {
  return EncodeGif(show, stop);
}

std::string EncodeStripPreview(const LightShow& show, const Track& track, const std::stop_token& /*stop*/) {
  return EncodePng(DrawTimeStrip(show, track.labels.beats_s));
}

std::string EncodeRawPreview(const LightShow& show, const Track& /*track*/, const std::stop_token& /*stop*/) {
  const auto frames = static_cast<size_t>(show.window.duration_s() / kLightFrameS + 1e-6);
  std::string bytes;
  bytes.reserve(frames * show.places.size() * sizeof(LedBytes));
  for (size_t frame = 0; frame < frames; ++frame) {
    const std::span<const LedBytes> leds = show.At(show.window.start_s + static_cast<double>(frame) * kLightFrameS);
    bytes.append(reinterpret_cast<const char*>(leds.data()), leds.size_bytes());
  }
  return bytes;
}

constexpr std::array<PreviewFormat, 4> kPreviewFormats = {{{".mp4", 900, 900, EncodeVideoPreview},
                                                           {".gif", 12, 60, EncodeLoopPreview},
                                                           {".png", 2 * kStripLineS, 240, EncodeStripPreview},
                                                           {".rgb", 900, 900, EncodeRawPreview}}};

const PreviewFormat& CheckPreviewOutput(const PreviewOptions& options) {
  const std::filesystem::path output = options.output;
  const auto* format =
      std::ranges::find(kPreviewFormats, Lowercase(output.extension().string()), &PreviewFormat::extension);
  if (format == kPreviewFormats.end()) {
    throw InputError(
        fmt::format("{}: the output's name must end in .mp4, .gif or .png, or in .rgb for raw frames", options.output));
  }
  if (std::error_code error; std::filesystem::equivalent(output, options.source, error)) {
    throw InputError(fmt::format("{}: the output would replace the music", options.output));
  }
  if (::access(std::filesystem::absolute(output).parent_path().c_str(), W_OK) != 0) {
    throw InputError(fmt::format("{}: cannot write: {}", options.output, std::strerror(errno)));
  }
  return *format;
}

Track FindPreviewTrack(const std::string& source) {
  const std::filesystem::path path = source;
  if (std::error_code error;
      source.find_first_of("./") == std::string::npos && !std::filesystem::is_regular_file(path, error)) {
    LibraryOptions patterns;
    patterns.track_ids = {source};
    return LoadLibrary(patterns).front();
  }
  Track track;
  track.id = path.stem();
  track.duration_s = MeasureDuration(path);
  track.audio_path = std::filesystem::absolute(path);
  return track;
}

Window ChoosePreviewWindow(const PreviewOptions& options, const PreviewFormat& format, double track_s) {
  if (!(options.start_s >= 0 && options.start_s < track_s)) {
    throw InputError(
        fmt::format("{}: --start must lie within its {:.1f} s, not at {}", options.source, track_s, options.start_s));
  }
  const double wanted_s = options.duration_s.value_or(format.usual_s);
  if (!(wanted_s > 0)) throw InputError(fmt::format("--duration must be more than 0 seconds, not {}", wanted_s));
  const double duration_s = std::min(wanted_s, track_s - options.start_s);
  if (duration_s > format.longest_s) {
    throw InputError(
        fmt::format("--duration of a {} is at most {} s, not {}", format.extension, format.longest_s, wanted_s));
  }
  return {options.start_s, options.start_s + duration_s};
}

Piece LoadPreviewPiece(PieceFiles files) {
  if (files.device.empty() && files.map.empty()) files.device = "long_tube";
  Piece piece = LoadPiece(files);
  if (piece.config.empty())
    throw InputError(fmt::format("{}: this is a palette; give it with --palette", files.device));
  return piece;
}

}  // namespace

PreviewSummary RenderPreview(const PreviewOptions& options, const std::stop_token& stop) {
  const PreviewFormat& format = CheckPreviewOutput(options);
  const Piece piece = LoadPreviewPiece(options.piece);
  HearingOptions hearing = options.hearing;
  hearing.settings = ParseAssignments(FirmwareSettings(), options.assignments);
  if (!options.model.empty()) hearing.model = ModelFile::Read(options.model);
  std::vector<std::string> warnings = UnknownKeyWarnings(piece, "The firmware");
  for (std::string& note : IdleLightSettings(hearing.settings, piece)) warnings.push_back(std::move(note));
  if (!piece.map && fw::ParseDeviceConfig(piece.config).config.value().map_id) {
    warnings.emplace_back("The config names a map that only a device has, so it is drawn without; try --map FILE.");
  }
  Track track = FindPreviewTrack(options.source);
  track.window = ChoosePreviewWindow(options, format, track.duration_s);
  try {
    if (!track.audio_path.empty()) track.labels = LabelsBeside(track.audio_path, options.labels_dir).value_or(Labels());
  } catch (const InputError& error) {
    warnings.push_back(fmt::format("Its labels are left out: {}", error.what()));
  }
  const LightShow show = RecordLightShow(track, piece, hearing, stop);
  WriteFileAtomically(options.output, format.encode(show, track, stop));
  return {show.device_name, show.places.size(), show.brightness, show.window,
          show.beats_s,     show.changes,       track.labels,    warnings};
}

}  // namespace tactus
