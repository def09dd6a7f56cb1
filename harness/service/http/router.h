#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "harness/service/http/message.h"

namespace tactus {

// A request, with the numbers that stood in its route's {placeholders}. Each accessor throws InputError for a value
// of the wrong kind.
struct RouteCall {
  const HttpRequest& request;
  std::map<std::string, int64_t> numbers;

  std::string Text(const std::string& name) const { return FieldOf(request.query, name); }
  std::optional<int> Integer(const std::string& name, int low, int high) const;
  std::optional<bool> Boolean(const std::string& name) const;
  // Empty when the parameter is absent.
  std::string Choice(const std::string& name, const std::vector<std::string>& choices) const;
};

struct Route {
  std::string method;
  std::string pattern;                  // "/api/experiments/{id}"
  std::vector<std::string> parameters;  // those of the query; any other is refused
  std::function<HttpResponse(const RouteCall&)> answer;
};

// Runs the matching route. What it throws becomes an error response: InputError is 400.
HttpResponse Dispatch(const std::vector<Route>& routes, const HttpRequest& request);

}  // namespace tactus
