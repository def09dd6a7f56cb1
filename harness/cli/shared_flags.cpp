#include "harness/cli/shared_flags.h"

#include <cstdlib>

namespace tactus {

void DeclareJsonFlag(Arguments& arguments, bool& json) { arguments.Flag("--json", &json, "Print one JSON document"); }

std::string DefaultDatabasePath() {
  const char* from_environment = std::getenv("TACTUS_DB");
  return from_environment != nullptr && *from_environment != '\0' ? from_environment : "tactus.db";
}

void DeclareDatabaseFlag(Arguments& arguments, std::string& path) {
  path = DefaultDatabasePath();
  arguments.Option("--db", "FILE", &path, "Results database; TACTUS_DB sets the default");
}

void DeclareSetFlag(Arguments& arguments, std::vector<std::string>& assignments) {
  arguments.Option("--set", "NAME=VALUE", &assignments, "Change a setting from its default (repeatable)");
}

void DeclareModelFlag(Arguments& arguments, std::string& path) {
  arguments.Option("--model", "FILE", &path, "Listen with this model instead of the firmware's own");
}

void DeclareLibraryFlags(Arguments& arguments, LibraryOptions& options) {
  arguments.Option("--music", "DIR", &options.music_dir, "Folder of labelled music (default: the generated patterns)");
  arguments.Option("--labels", "DIR", &options.labels_dir, "Folder of labels to use instead of those beside the audio");
  arguments.Option("--patterns", "IDS", &options.track_ids, "Only these tracks");
  arguments.Option("--sample", "N", &options.sample,
                   "This many tracks, chosen by --seed, and a well-labelled 30 s of each");
  arguments.Flag("--skip-bad", &options.skip_bad, "Leave out tracks that cannot be read, and list them");
  DeclareWindowFlags(arguments, options);
}

void DeclareWindowFlags(Arguments& arguments, LibraryOptions& options) {
  arguments.Option("--start", "S", &options.start_s, "Start this many seconds into each track");
  arguments.Option("--duration", "S", &options.duration_s, "Use at most this many seconds of each track");
}

void DeclareRigFlags(Arguments& arguments, RigOptions& options) {
  arguments.Option("--ports", "LIST", &options.ports, "Serial ports, auto, sim:N, emu:IMAGE.uf2 or replay:ID");
  DeclareSimulationFlags(arguments, options);
  arguments.Option("--audio-device", "NAME", &options.audio_device, "ALSA device that drives the speakers");
  arguments.Option("--volume", "0..1", &options.volume, "Playback volume");
  arguments.Option("--gain,-g", "0..80", &options.gain, "Hold the microphones at this hardware gain");
  arguments.Flag("--as-found", &options.as_found, "Start from the settings that each device holds, not its defaults");
  arguments.Flag("--allow-flash-writes", &options.allow_flash_writes,
                 "Change settings even on a device that then saves them; the originals are saved back");
}

void DeclareRoomFlags(Arguments& arguments, RigOptions& options) {
  arguments.Option("--seed", "N", &options.seed, "Seed of everything random");
  arguments.Option(
      "--room", "NAME|PATH", &options.room,
      "Simulated room: none, studio, living, party, club, or a measured impulse response, or a folder of them");
  arguments.Option("--noise", "PATH", &options.noise,
                   "A recording to mix into the simulated room, or a folder of them");
  arguments.Option("--noise-level", "DB", &options.noise_level_db, "Its level against typical music (default: -10)");
}

void DeclareSimulationFlags(Arguments& arguments, RigOptions& options) {
  DeclareRoomFlags(arguments, options);
  arguments.Option("--sim-fault", "INDEX:KIND", &options.sim_faults, "Spoil a simulated device, as in 2:weak-mic");
}

}  // namespace tactus
