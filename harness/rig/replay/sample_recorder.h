#pragma once

#include <cstdint>
#include <exception>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "harness/device/fault.h"
#include "harness/labels/track.h"
#include "harness/rig/replay/captured_sound.h"
#include "harness/rig/replay/sound_spool.h"

namespace tactus {

// Gathers the SAMPLES lines of one `stream capture`, and notices every one that is lost or damaged.
class SampleRecorder {
 public:
  static constexpr size_t kPieceFrames = 512;

  // The sound waits in `spool_folder`.
  explicit SampleRecorder(const std::filesystem::path& spool_folder);

  // Takes any line from the device, and says whether it was one of samples. It never throws: see Finish.
  bool AddLine(std::string_view line);

  // Why the sound is not whole, if it is not.
  const Fault& fault() const { return fault_; }

  // Throws std::runtime_error if the disk could not take the sound. `window` is what was played.
  CapturedSound Finish(const LinearMap& device_to_track, const Window& window);

 private:
  void AddFrame(std::string_view line);
  void EndPiece();

  std::filesystem::path spool_folder_;
  // Each piece's samples, then its gains. An encoder takes megabytes and milliseconds, so FLAC waits for the play's
  // end.
  SoundSpool raw_spool_;
  size_t pieces_ = 0;
  std::exception_ptr spool_failure_;
  std::vector<int16_t> samples_;  // of the piece under way
  std::string gains_;
  uint32_t frames_ = 0;
  uint32_t first_sample_ = 0;
  Fault fault_;
};

}  // namespace tactus
