#include "harness/cli/rig/rig_flags.h"

#include "harness/cli/shared_flags.h"

namespace tactus {

void RigFlags::Declare(Arguments& arguments) {
  rig.ports = {"auto"};
  arguments.Option("--ports", "LIST", &rig.ports, "Serial ports, auto or sim:N");
  DeclareDatabaseFlag(arguments, database_path);
  DeclareJsonFlag(arguments, json);
}

void RigFlags::DeclareSpeaker(Arguments& arguments) {
  arguments.Option("--audio-device", "NAME", &rig.audio_device, "ALSA device that drives the speakers");
  arguments.Option("--volume", "0..1", &rig.volume, "Playback volume");
}

RigMemory& RigFlags::OpenMemory(const std::string& path) {
  return memory_.emplace(database_.emplace(path, Database::Access::kCreate));
}

RigMemory& RigFlags::OpenMemoryIfAny() {
  std::error_code ignored;
  return OpenMemory(std::filesystem::exists(database_path, ignored) ? database_path : ":memory:");
}

}  // namespace tactus
