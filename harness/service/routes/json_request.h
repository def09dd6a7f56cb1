#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "harness/base/errors.h"
#include "harness/base/json.h"
#include "harness/service/http/router.h"

namespace tactus {

// The body's keys, of which none may be unknown or of the wrong type.
class JsonRequest {
 public:
  JsonRequest(const RouteCall& call, const std::vector<std::string>& keys)
      : body_(call.request.body.empty() ? Json::object() : ParseJson(call.request.body, "the request")) {
    if (!body_.is_object()) throw InputError("the request must be a JSON object");
    for (const auto& entry : body_.items()) {
      if (std::ranges::count(keys, entry.key()) == 0) throw InputError(fmt::format("unknown key '{}'", entry.key()));
    }
  }

  template <typename Value>
  std::optional<Value> Get(const std::string& key) const {
    try {
      return body_.value(key, Json()).get<std::optional<Value>>();
    } catch (const Json::exception&) {
      throw InputError(fmt::format("'{}' has the wrong type", key));
    }
  }

 private:
  Json body_;
};

}  // namespace tactus
