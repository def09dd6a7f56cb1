#include "harness/piece/palette_file.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "firmware/settings/palette_stops.h"
#include "harness/base/errors.h"
#include "harness/base/json.h"
#include "harness/base/text.h"
#include "harness/piece/loose_json.h"

namespace tactus {
namespace {

// WLED's editor also writes a fourth pair of digits, for a white channel that it does not use here.
std::optional<uint32_t> HexColorOf(const Json& value) {
  if (!value.is_string()) return std::nullopt;
  std::string_view digits = Trim(value.get_ref<const std::string&>());
  if (digits.starts_with('#')) digits.remove_prefix(1);
  const std::optional<uint32_t> color = fw::TakeHex(digits, 6);
  return digits.empty() || (fw::TakeHex(digits, 2) && digits.empty()) ? color : std::nullopt;
}

uint32_t PaletteByte(const Json& list, size_t index, const std::string& place) {
  if (index >= list.size()) throw InputError(place + " is cut short; it is a position, then R, G, B or \"RRGGBB\"");
  const double number = LooseNumber(list[index], place);
  if (number >= 0 && number <= 255 && number == std::floor(number)) return static_cast<uint32_t>(number);
  throw InputError(fmt::format("{}: {} is not a whole number from 0 to 255", place, number));
}

}  // namespace

std::string ParsePaletteFile(std::string_view text, std::string_view source) {
  return PaletteOfJson(ParseLooseJson(text, source), source);
}

std::string PaletteOfJson(const Json& json, std::string_view source) {
  const Json list = json.is_object() ? json.value("palette", Json()) : json;
  if (!list.is_array()) throw InputError(fmt::format("{}: a palette has a list under the key \"palette\"", source));
  const bool only_colors = std::all_of(list.begin(), list.end(), HexColorOf);
  std::string text;
  size_t stops = 0;
  uint32_t last_position = 0;
  for (size_t index = 0; index < list.size() && stops <= fw::PaletteStops::kMost;) {
    const std::string place = fmt::format("{}: stop {}", source, ++stops);
    const auto position = static_cast<uint32_t>(only_colors ? 255 * index / std::max<size_t>(list.size() - 1, 1)
                                                            : PaletteByte(list, index++, place));
    if (position < last_position)
      throw InputError(fmt::format("{} is at {}, before the one ahead of it", place, position));
    last_position = position;
    std::optional<uint32_t> color = index < list.size() ? HexColorOf(list[index]) : std::nullopt;
    if (color) {
      ++index;
    } else {
      color = 0;
      for (int channel = 0; channel < 3; ++channel) color = *color << 8 | PaletteByte(list, index++, place);
    }
    text += fmt::format("{:02x}{:06x}", position, *color);
  }
  if (stops < 2 || stops > fw::PaletteStops::kMost)
    throw InputError(fmt::format("{}: a palette has 2 to 18 stops", source));
  return text;
}

}  // namespace tactus
