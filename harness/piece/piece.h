#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "firmware/settings/pixel_map.h"

namespace tactus {

// A thing with LEDs on it: its device config, and the map that the config names. All here throws InputError.
struct Piece {
  // Checked as the firmware checks it, and as one line that `device upload` takes. Empty if only a palette was given.
  std::string config = {};
  std::optional<fw::PixelMap> map = {};
  std::string palette = {};       // as `ledPalette` has it, when it came from a file of its own
  std::string extra_keys = "{}";  // a JSON object of the keys that our firmware does not know
  bool is_partial = false;        // there was only a map or a palette, and the rest of `config` is defaults
};

struct PieceFiles {
  std::string device;  // a name or id from deploy/devices, or the file of a config, a map or a palette
  std::string map = {};
  std::string palette = {};
};

std::vector<std::string> KnownPieceNames();
Piece LoadPiece(const PieceFiles& files);
// The files that a config names are looked for in `folder`. Without one, it may name none.
Piece ParsePiece(std::string_view bytes, std::string_view source, const std::optional<std::filesystem::path>& folder);

// What a device that now has `old_config`, which may be empty, is to get. A partial piece keeps its pins and limits.
std::string ConfigReplacing(const Piece& piece, const std::string& old_config);

// Keys of Blinky's that say nothing of how a piece is built: its motion sensor, fixed rates, and presets of its fire.
bool IsKeyOfBlinkysOwn(std::string_view key);
// One sentence, which begins with `reader`, for each extra key but those.
std::vector<std::string> UnknownKeyWarnings(const Piece& piece, std::string_view reader);

}  // namespace tactus
