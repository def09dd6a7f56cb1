#include "harness/service/job_request.h"

#include <fmt/core.h>

#include <algorithm>

#include "harness/base/json.h"
#include "harness/device/link/virtual_port.h"
#include "harness/service/http/message.h"
#include "harness/simulation/room/room_kind.h"

namespace tactus {
namespace {

bool IsOwnFolder(const std::string& given, const std::string& own) {
  const auto normal = [](const std::string& path) { return (std::filesystem::path(path) / "").lexically_normal(); };
  return given.empty() || (!own.empty() && normal(given) == normal(own));
}

}  // namespace

ExperimentSpec ParseJobRequest(const std::string& body, const DaemonConfig& config) {
  const Json request = ParseJson(body, "the request");
  ExperimentSpec spec;
  spec.rig = config.rig;
  spec.library = config.library;
  from_json(request, spec);
  if (IsReplay(spec) && !spec.replay) {
    // A capture brings its own rig and music.
    spec = {};
    from_json(request, spec);
  }
  const KindInfo& kind = InfoOf(FindKind(request.value("kind", "")));
  if (!request.contains("repeats")) spec.repeats = kind.usual_repeats;
  // The daemon's labels and faults belong to its own music and devices.
  if (spec.library.music_dir != config.library.music_dir && !request.contains("labels")) spec.library.labels_dir = "";
  if (spec.rig.ports != config.rig.ports && !request.contains("sim_fault")) spec.rig.sim_faults.clear();
  return spec;
}

void RequireOwnResources(const ExperimentSpec& spec, const DaemonConfig& config) {
  const auto require = [](bool holds, std::string_view what) {
    if (holds) return;
    throw HttpError(http_status::kForbidden,
                    fmt::format("over the web a job may use only the daemon's own {}; for others, use the command line "
                                "on the daemon's machine",
                                what));
  };
  const auto is_own_port = [&](const std::string& port) {
    return IsSimulatedPort(port) || IsReplayPort(port) || std::ranges::count(config.rig.ports, port) > 0;
  };
  require(std::ranges::all_of(spec.rig.ports, is_own_port), "ports, or sim:N or replay:ID");
  require(spec.screen.empty() || IsSimulatedPort(spec.screen), "simulated devices for screening");
  // An ALSA name can write a file or start a program.
  require(spec.rig.audio_device == config.rig.audio_device || spec.rig.audio_device == RigOptions().audio_device,
          "audio device");
  require(!IsRoomFile(spec.rig.room) || spec.rig.room == config.rig.room, "impulse response, or a built-in room");
  require(spec.rig.noise.empty() || spec.rig.noise == config.rig.noise, "recording of noise");
  require(IsOwnFolder(spec.library.music_dir, config.library.music_dir), "music");
  require(IsOwnFolder(spec.library.labels_dir, config.library.labels_dir), "labels");
}

bool IsInsideFolder(const std::string& path, const std::string& folder) {
  std::error_code error;
  const std::filesystem::path relative = std::filesystem::relative(path, folder, error);
  return !folder.empty() && !error && !relative.empty() && *relative.begin() != "..";
}

}  // namespace tactus
