#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "firmware/base/time.h"
#include "harness/audio/audio.h"
#include "harness/library/library.h"
#include "harness/library/track_audio.h"
#include "tests/support/paths.h"

// For tests that run the ARM images. See images.cmake.
namespace tactus::testing {

inline std::filesystem::path ShippedImage() { return BuildDir() / "firmware/tactus.uf2"; }

inline std::string UploadCommand(const std::string& device) {
  const std::string config = ReadText(SourceDir() / "deploy/devices" / (device + ".json"));
  return "device upload " + config.substr(0, config.find('\n'));
}

// Whole frames at about the level that a microphone gets.
class TestSound {
 public:
  static TestSound Pattern(double seconds) {
    LibraryOptions options;
    options.track_ids = {"full-mix"};
    return {options, seconds};
  }

  static TestSound RealMusic(double seconds) {
    LibraryOptions options;
    options.music_dir = SharedDir() / "music/spcup";
    options.track_ids = {"open_002"};
    return {options, seconds};
  }

  size_t frames() const { return samples_.size() / fw::kFrameSamples; }
  std::span<const float> Frame(size_t index) const {
    return samples().subspan(index * fw::kFrameSamples, fw::kFrameSamples);
  }
  std::span<const float> samples() const { return samples_; }

 private:
  TestSound(LibraryOptions options, double seconds) {
    options.duration_s = seconds;
    samples_ = LoadAudio(LoadLibrary(options).at(0), fw::kSampleRateHz).samples;
    for (float& sample : samples_) sample *= 0.1F;
  }

  std::vector<float> samples_;
};

}  // namespace tactus::testing
