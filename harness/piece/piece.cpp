#include "harness/piece/piece.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "harness/base/embedded_file.h"
#include "harness/base/errors.h"
#include "harness/base/files.h"
#include "harness/base/json.h"
#include "harness/base/log.h"
#include "harness/base/text.h"
#include "harness/labels/formats/encoding.h"
#include "harness/piece/loose_json.h"
#include "harness/piece/map_formats.h"
#include "harness/piece/palette_file.h"
#include "harness/piece/pixel_maps.h"

namespace tactus {

std::span<const EmbeddedFile> KnownDeviceFiles();

namespace {

constexpr size_t kLargestPieceFileBytes = 4 << 20;

constexpr auto kKeysOfBlinkysOwn = std::to_array<std::string_view>(
    {"upVectorX", "upVectorY", "upVectorZ", "rotationDegrees", "invertX", "invertY", "invertZ", "swapXY", "baudRate",
     "initTimeoutMs", "sampleRate", "bufferSize", "baseCooling", "sparkHeatMin", "sparkHeatMax", "sparkChance",
     "audioSparkBoost", "coolingAudioBias", "bottomRowsForSparks"});

// A config as it was written, with the maps and palettes that it holds or names already read.
struct PieceDraft {
  Json members = Json::object();
  std::optional<LedPositions> positions = {};
  std::string palette = {};
  bool is_partial = false;
};

std::string ReadPieceText(const std::filesystem::path& path) {
  return DecodeText(ReadFile(path, kLargestPieceFileBytes), path.string());
}

// Of the matrix that the config describes, which is what WLED takes when a map has no width.
size_t MatrixWidthOf(const Json& members) {
  const Json width = members.value("ledWidth", Json());
  return width.is_number_unsigned() && members.value("ledHeight", Json(1)) != 1 ? width.get<size_t>() : 0;
}

void ReadNamedParts(PieceDraft& draft, std::string_view source, const std::optional<std::filesystem::path>& folder) {
  const auto file_named = [&](const Json& name) {
    if (folder) return *folder / name.get<std::string>();
    throw InputError(
        fmt::format("{}: it names the file {}, which cannot be opened from here; put the list itself there", source,
                    DumpJson(name)));
  };
  if (const Json map = draft.members.value("ledMap", Json()); map.is_string()) {
    const std::filesystem::path path = file_named(map);
    draft.positions = ParseLedPositions(ReadPieceText(path), path.string(), MatrixWidthOf(draft.members));
  } else if (!map.is_null()) {
    draft.positions = LedPositionsOf(map, fmt::format("{}: ledMap", source), MatrixWidthOf(draft.members));
  }
  draft.members.erase("ledMap");
  const Json palette = draft.members.value("ledPalette", Json());
  if (palette.is_string() && palette.get<std::string>().find('.') != std::string::npos) {
    const std::filesystem::path path = file_named(palette);
    draft.members["ledPalette"] = ParsePaletteFile(ReadPieceText(path), path.string());
  } else if (palette.is_structured()) {
    draft.members["ledPalette"] = PaletteOfJson(palette, fmt::format("{}: ledPalette", source));
  }
}

PieceDraft DraftPiece(const std::string& text, std::string_view source,
                      const std::optional<std::filesystem::path>& folder) {
  if (!Trim(WithoutCommentsAndTrailingCommas(text)).starts_with('{')) {
    return {.positions = ParseLedPositions(text, source, 0), .is_partial = true};
  }
  PieceDraft draft{ParseLooseJson(text, source)};
  if (!draft.members.contains("ledWidth") && !draft.members.contains("ledMap")) {
    if (draft.members.contains("map"))
      return {.positions = LedPositionsOf(draft.members, source, 0), .is_partial = true};
    if (draft.members.contains("palette")) return {.palette = PaletteOfJson(draft.members, source), .is_partial = true};
  }
  ReadNamedParts(draft, source, folder);
  return draft;
}

fw::DeviceConfig CheckedConfig(const Json& members, std::string_view source) {
  const fw::ParsedDeviceConfig parsed = fw::ParseDeviceConfig(DumpJson(members));
  if (!parsed.config) throw InputError(fmt::format("{}: {}", source, parsed.problem.view()));
  return *parsed.config;
}

Piece FinishPiece(PieceDraft draft, std::string_view source) {
  Piece piece{.palette = draft.palette, .is_partial = draft.is_partial};
  if (draft.is_partial && !draft.positions) return piece;
  if (draft.positions) draft.members.emplace("ledWidth", draft.positions->size());
  if (!draft.palette.empty()) draft.members["ledPalette"] = draft.palette;
  fw::DeviceConfig config = CheckedConfig(draft.members, source);
  if (draft.positions) {
    const std::string counts = fmt::format("{}: the map has {}, and ledWidth times ledHeight is {}", source,
                                           Count(draft.positions->size(), "LED"), config.led_count());
    if (draft.positions->size() > config.led_count()) throw InputError(counts + "; leave both out to take the map's");
    if (draft.positions->size() < config.led_count()) LogWarning(counts + "; the rest will stay dark");
    draft.positions->resize(config.led_count());
    piece.map = FitPixelMap(*draft.positions);
    config.map_id = piece.map->id();
  }
  piece.config = fw::DeviceConfigJson(config).view();
  const Json known = Json::parse(piece.config);
  Json extra = Json::object();
  for (const auto& [key, value] : draft.members.items()) {
    if (!known.contains(key)) extra[key] = value;
  }
  piece.extra_keys = DumpJson(extra);
  return piece;
}

PieceDraft DraftNamedPiece(const std::string& name_or_path) {
  std::string wanted = Lowercase(name_or_path);
  std::ranges::replace(wanted, '-', '_');
  for (const EmbeddedFile& file : KnownDeviceFiles()) {
    PieceDraft known = DraftPiece(std::string(file.bytes), file.name, std::nullopt);
    if (wanted == std::filesystem::path(file.name).stem() || wanted == known.members.value("deviceId", ""))
      return known;
  }
  if (std::error_code error;
      wanted.find_first_of("./") == std::string::npos && !std::filesystem::exists(name_or_path, error)) {
    const std::vector<std::string> names = KnownPieceNames();
    throw InputError(fmt::format("unknown device '{}': give a config file or one of {}.{}", Printable(name_or_path),
                                 Join(names, ", "), DidYouMean(wanted, names)));
  }
  return DraftPiece(ReadPieceText(name_or_path), name_or_path, std::filesystem::path(name_or_path).parent_path());
}

}  // namespace

std::vector<std::string> KnownPieceNames() {
  std::vector<std::string> names;
  for (const EmbeddedFile& file : KnownDeviceFiles()) names.push_back(std::filesystem::path(file.name).stem());
  return names;
}

Piece LoadPiece(const PieceFiles& files) {
  PieceDraft draft = files.device.empty() ? PieceDraft{.is_partial = true} : DraftNamedPiece(files.device);
  if (!files.map.empty()) {
    draft.positions = ParseLedPositions(ReadPieceText(files.map), files.map, MatrixWidthOf(draft.members));
  }
  if (!files.palette.empty()) draft.palette = ParsePaletteFile(ReadPieceText(files.palette), files.palette);
  return FinishPiece(std::move(draft), files.device.empty() ? files.map : files.device);
}

Piece ParsePiece(std::string_view bytes, std::string_view source, const std::optional<std::filesystem::path>& folder) {
  return FinishPiece(DraftPiece(DecodeText(bytes, source), source, folder), source);
}

std::string ConfigReplacing(const Piece& piece, const std::string& old_config) {
  if (!piece.is_partial || (old_config.empty() && piece.map)) return piece.config;
  if (old_config.empty())
    throw InputError("a palette belongs to a device config, and the device has none; give one too");
  Json members = Json::parse(old_config);
  if (!piece.palette.empty()) members["ledPalette"] = piece.palette;
  if (piece.map) {
    members["ledMapId"] = Json::parse(piece.config).at("ledMapId");
    if (CheckedConfig(members, "the device's config").led_count() != piece.map->leds) {
      members.update({{"ledWidth", piece.map->leds}, {"ledHeight", 1}, {"orientation", 0}});
    }
  }
  return std::string(fw::DeviceConfigJson(CheckedConfig(members, "the device's config")).view());
}

bool IsKeyOfBlinkysOwn(std::string_view key) { return std::ranges::count(kKeysOfBlinkysOwn, key) != 0; }

std::vector<std::string> UnknownKeyWarnings(const Piece& piece, std::string_view reader) {
  const Json extra = Json::parse(piece.extra_keys);
  const Json defaults = Json::parse(fw::DeviceConfigJson({}).view());
  std::vector<std::string> known = {"ledMap", "ledPalette"};
  for (const auto& [key, value] : defaults.items()) known.push_back(key);
  std::vector<std::string> warnings;
  for (const auto& [key, value] : extra.items()) {
    if (key == "battery" || IsKeyOfBlinkysOwn(key)) continue;
    const std::string hint = key == "map"       ? " Did you mean 'ledMap'?"
                             : key == "palette" ? " Did you mean 'ledPalette'?"
                                                : DidYouMean(key, known);
    warnings.push_back(fmt::format("{} does not know the key '{}'.{}", reader, Printable(key), hint));
  }
  return warnings;
}

}  // namespace tactus
