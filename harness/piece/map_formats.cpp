#include "harness/piece/map_formats.h"

#include <fmt/core.h>

#include <cmath>
#include <string>

#include "firmware/base/parse.h"
#include "firmware/settings/device_config.h"
#include "harness/base/errors.h"
#include "harness/base/json.h"
#include "harness/base/text.h"
#include "harness/labels/formats/xml.h"
#include "harness/piece/loose_json.h"

namespace tactus {
namespace {

constexpr double kFarthestCoordinate = 1e12;

// Gathers the cells of a grid. An LED that is in several lies at their centre.
class LedGrid {
 public:
  // `first` is the number of the first LED in this format.
  LedGrid(std::string_view source, int first) : source_(source), first_(first) {}

  void Add(double number, double column, double row, double layer) {
    const double led = number - first_;
    if (led != std::floor(led) || led < 0 || led >= fw::kMostLeds) {
      throw InputError(fmt::format("{}: row {}, column {}: {} is no LED; they count from {} to {}", source_, row + 1,
                                   column + 1, number, first_, fw::kMostLeds + first_ - 1));
    }
    if (led >= static_cast<double>(sums_.size())) sums_.resize(static_cast<size_t>(led) + 1);
    auto& [x, y, z, count] = sums_[static_cast<size_t>(led)];
    x += column;
    y += row;
    z += layer;
    ++count;
  }

  LedPositions Finish() const {
    if (sums_.empty()) throw InputError(fmt::format("{}: the map has no LEDs", source_));
    LedPositions positions(sums_.size());
    for (size_t led = 0; led < sums_.size(); ++led) {
      if (const auto [x, y, z, count] = sums_[led]; count > 0) positions[led] = {x / count, y / count, z / count};
    }
    return positions;
  }

 private:
  std::string_view source_;
  int first_;
  std::vector<std::array<double, 4>> sums_;
};

LedPositions PixelblazePositions(const Json& points, std::string_view source) {
  if (points.empty() || points.size() > fw::kMostLeds) {
    throw InputError(
        fmt::format("{}: the map has {} LEDs, and must have 1 to {}", source, points.size(), fw::kMostLeds));
  }
  LedPositions positions;
  for (const Json& point : points) {
    const std::string place = fmt::format("{}: point {}", source, positions.size() + 1);
    if (!point.is_array() || point.size() < 2 || point.size() > 3)
      throw InputError(place + " must be [x, y] or [x, y, z]");
    if (point.size() != points.front().size()) {
      throw InputError(
          fmt::format("{} has {} numbers, and the first has {}", place, point.size(), points.front().size()));
    }
    std::array<double, 3>& position = positions.emplace_back().emplace();
    for (size_t axis = 0; axis < point.size(); ++axis) {
      position[axis] = LooseNumber(point[axis], place);
      if (!(std::abs(position[axis]) <= kFarthestCoordinate)) throw InputError(place + " lies beyond 1e12");
    }
  }
  return positions;
}

// 0 where the map does not give it.
size_t WledSide(const Json& map, const char* key, std::string_view source) {
  if (map.value(key, Json()).is_null()) return 0;
  const double side = LooseNumber(map[key], fmt::format("{}: {}", source, key));
  if (side >= 0 && side <= UINT16_MAX && side == std::floor(side)) return static_cast<size_t>(side);
  throw InputError(fmt::format("{}: {} must be a whole number up to 65535, not {}", source, key, side));
}

LedPositions WledPositions(const Json& map, std::string_view source, size_t matrix_width) {
  const auto cells = map.find("map");
  if (cells == map.end() || !cells->is_array()) {
    throw InputError(fmt::format("{}: a WLED map has a list of LEDs under the key \"map\"", source));
  }
  size_t width = WledSide(map, "width", source);
  const size_t height = WledSide(map, "height", source);
  if (width > 0 && height > 0 && cells->size() > width * height) {
    throw InputError(
        fmt::format("{}: the map has {} cells, which is more than {} by {}", source, cells->size(), width, height));
  }
  if (width == 0)
    width = height > 0 ? (cells->size() + height - 1) / height : matrix_width > 0 ? matrix_width : cells->size();
  LedGrid grid(source, 0);
  for (size_t cell = 0; cell < cells->size(); ++cell) {
    const Json& value = (*cells)[cell];
    const double led =
        value.is_number() ? value.get<double>() : LooseNumber(value, fmt::format("{}: cell {}", source, cell + 1));
    const size_t row = cell / width;
    if (led != -1) grid.Add(led, static_cast<double>(cell % width), static_cast<double>(row), 0);
  }
  return grid.Finish();
}

double XlightsNumber(std::string_view text, std::string_view source, std::string_view place) {
  constexpr size_t kLongestQuote = 20;
  const std::optional<double> number = ParseNumber(Trim(text));
  if (number && std::abs(*number) <= kFarthestCoordinate) return *number;
  throw InputError(
      fmt::format("{}: {}: '{}' is not a number", source, place, Printable(text.substr(0, kLongestQuote))));
}

// Commas part cells, semicolons rows, and bars layers.
void AddXlightsCells(std::string_view text, std::string_view source, LedGrid& grid) {
  for (int layer = 0; !text.empty(); ++layer) {
    std::string_view rows = fw::TakeUntil(text, '|');
    for (int row = 0; !rows.empty(); ++row) {
      std::string_view cells = fw::TakeUntil(rows, ';');
      for (int column = 0; !cells.empty(); ++column) {
        const std::string_view cell = Trim(fw::TakeUntil(cells, ','));
        if (cell.empty() || cell == "0") continue;
        grid.Add(XlightsNumber(cell, source, fmt::format("row {}, column {}", row + 1, column + 1)), column, row,
                 layer);
      }
    }
  }
}

// Each entry is node,row,column and perhaps a layer.
void AddCompressedXlightsCells(std::string_view text, std::string_view source, LedGrid& grid) {
  for (int entry = 1; !text.empty(); ++entry) {
    std::string_view fields = Trim(fw::TakeUntil(text, ';'));
    if (fields.empty()) continue;
    const std::string place = fmt::format("entry {} of CustomModelCompressed", entry);
    std::array<double, 4> numbers{};
    size_t count = 0;
    while (!fields.empty() && count < numbers.size())
      numbers[count++] = XlightsNumber(fw::TakeUntil(fields, ','), source, place);
    if (count < 3 || !fields.empty()) throw InputError(fmt::format("{}: {} must be node,row,column", source, place));
    grid.Add(numbers[0], numbers[2], numbers[1], numbers[3]);
  }
}

std::string_view XlightsAttribute(pugi::xml_node model, std::string_view name) {
  const auto is_it = [&](pugi::xml_attribute attribute) { return fw::EqualsIgnoringCase(attribute.name(), name); };
  return Trim(model.find_attribute(is_it).value());
}

LedPositions XlightsPositions(std::string_view text, std::string_view source) {
  const pugi::xml_document document = ParseXml(text, source);
  const pugi::xml_node root = document.document_element();
  // Later versions export a list of models.
  std::vector<pugi::xml_node> models = {root};
  models.insert(models.end(), root.begin(), root.end());
  std::erase_if(models, [](pugi::xml_node model) {
    return XlightsAttribute(model, "CustomModel").empty() && XlightsAttribute(model, "CustomModelCompressed").empty();
  });
  if (models.size() != 1) {
    throw InputError(
        fmt::format("{}: it holds {} of xLights' custom models, and must hold one; in xLights, use "
                    "Export as Custom xLights Model",
                    source, models.empty() ? "none" : "several"));
  }
  LedGrid grid(source, 1);
  if (const std::string_view compressed = XlightsAttribute(models[0], "CustomModelCompressed"); !compressed.empty()) {
    AddCompressedXlightsCells(compressed, source, grid);
  } else {
    AddXlightsCells(XlightsAttribute(models[0], "CustomModel"), source, grid);
  }
  return grid.Finish();
}

}  // namespace

LedPositions ParseLedPositions(std::string_view text, std::string_view source, size_t matrix_width) {
  if (Trim(text).starts_with('<')) return XlightsPositions(text, source);
  const std::string clean = WithoutCommentsAndTrailingCommas(text);
  const std::string_view start = Trim(clean);
  if (start.starts_with('[') || start.starts_with('{'))
    return LedPositionsOf(ParseJson(clean, source), source, matrix_width);
  if (clean.find("function") != std::string::npos || clean.find("=>") != std::string::npos) {
    throw InputError(
        fmt::format("{}: this map is a JavaScript program, which is not run here; save the list of "
                    "points that it returns, as [[x, y], ...]",
                    source));
  }
  throw InputError(
      fmt::format("{}: this is no device config (a JSON object), and no map of Pixelblaze ([[x, y], ...]), "
                  "WLED (ledmap.json) or xLights (.xmodel)",
                  source));
}

LedPositions LedPositionsOf(const Json& map, std::string_view source, size_t matrix_width) {
  if (map.is_array()) return PixelblazePositions(map, source);
  if (map.is_object()) return WledPositions(map, source, matrix_width);
  throw InputError(fmt::format("{} must be a list of points, a WLED map, or the name of a map's file", source));
}

}  // namespace tactus
