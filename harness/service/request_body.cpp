#include "harness/service/request_body.h"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <vector>

#include "harness/base/errors.h"
#include "harness/base/json.h"
#include "harness/base/text.h"

namespace tactus {
namespace {

// Empty when it is.
std::string_view WhatItShouldBe(const Json& value, const Json& model) {
  if (model.is_boolean()) return value.is_boolean() ? "" : "true or false";
  if (model.is_string()) return value.is_string() ? "" : "text";
  if (model.is_array()) {
    const auto is_text = [](const Json& item) { return item.is_string(); };
    return value.is_array() && std::all_of(value.begin(), value.end(), is_text) ? "" : "a list of texts";
  }
  const bool is_count = value.is_number_unsigned() && value > 0 && value <= std::numeric_limits<int>::max();
  return is_count ? "" : "a whole number from 1 up";
}

}  // namespace

Json ReadRequestBody(const std::string& body, Json defaults) {
  const Json request = body.empty() ? Json::object() : ParseJson(body, "the request");
  if (!request.is_object()) throw InputError("the request must be a JSON object");
  std::vector<std::string> keys;
  for (const auto& entry : defaults.items()) keys.push_back(entry.key());
  for (const auto& [key, value] : request.items()) {
    if (!defaults.contains(key)) throw InputError(fmt::format("unknown key '{}'.{}", key, DidYouMean(key, keys)));
    if (const std::string_view wanted = WhatItShouldBe(value, defaults[key]); !wanted.empty()) {
      throw InputError(fmt::format("'{}' must be {}", key, wanted));
    }
    defaults[key] = value;
  }
  return defaults;
}

}  // namespace tactus
