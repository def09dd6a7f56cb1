#include "harness/labels/origin.h"

#include <fmt/format.h>

#include <array>
#include <span>

#include "harness/base/errors.h"
#include "harness/base/json.h"
#include "harness/base/text.h"

namespace tactus {
namespace {

constexpr auto kMakerNames = std::to_array<std::string_view>({"unknown", "person", "model", "dj-program", "generated"});
constexpr auto kReviewNames = std::to_array<std::string_view>({"none", "accepted", "rejected"});

template <typename Enum>
Enum OriginValueNamed(const Json& origin, const char* key, std::span<const std::string_view> names) {
  const Json value = origin.value(key, Json());
  if (value.is_null()) return Enum();
  for (size_t i = 0; value.is_string() && i < names.size(); ++i) {
    if (Lowercase(value.get<std::string>()) == names[i]) return static_cast<Enum>(i);
  }
  throw InputError(fmt::format("origin.{} must be one of {}", key, fmt::join(names, ", ")));
}

}  // namespace

std::string_view NameOf(LabelMaker maker) { return kMakerNames.at(static_cast<size_t>(maker)); }

std::string_view NameOf(LabelReview review) { return kReviewNames.at(static_cast<size_t>(review)); }

void to_json(Json& json, const LabelOrigin& origin) {
  json = {{"maker", NameOf(origin.maker)}};
  if (!origin.tool.empty()) json["tool"] = origin.tool;
  if (origin.confidence) json["confidence"] = *origin.confidence;
  if (origin.trusted) json["trusted"] = *origin.trusted;
  if (origin.review != LabelReview::kNone) json["review"] = NameOf(origin.review);
}

void from_json(const Json& json, LabelOrigin& origin) {
  if (!json.is_object()) throw InputError("origin must be an object");
  const Json tool = json.value("tool", Json());
  const Json confidence = json.value("confidence", Json());
  const Json trusted = json.value("trusted", Json());
  if (!tool.is_null() && !tool.is_string()) throw InputError("origin.tool must be text");
  if (!confidence.is_null() && !(confidence.is_number() && confidence >= 0 && confidence <= 1)) {
    throw InputError("origin.confidence must be a number from 0 to 1");
  }
  if (!trusted.is_null() && !trusted.is_boolean()) throw InputError("origin.trusted must be true or false");
  origin.maker = OriginValueNamed<LabelMaker>(json, "maker", kMakerNames);
  origin.tool = tool.is_null() ? "" : tool.get<std::string>();
  origin.confidence = confidence.get<std::optional<double>>();
  origin.trusted = trusted.get<std::optional<bool>>();
  origin.review = OriginValueNamed<LabelReview>(json, "review", kReviewNames);
}

}  // namespace tactus
