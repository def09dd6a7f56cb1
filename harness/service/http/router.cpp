#include "harness/service/http/router.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "harness/base/errors.h"
#include "harness/base/log.h"
#include "harness/base/text.h"
#include "harness/service/http/responses.h"

namespace tactus {
namespace {

std::optional<int64_t> ParseWholeNumber(std::string_view text) {
  int64_t number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  return error == std::errc() && end == text.data() + text.size() ? std::optional(number) : std::nullopt;
}

std::optional<RouteCall> MatchRoute(const Route& route, const HttpRequest& request) {
  const std::vector<std::string> wanted = Split(route.pattern, '/');
  const std::vector<std::string> given = Split(request.path, '/');
  if (wanted.size() != given.size()) return std::nullopt;
  RouteCall call{request, {}};
  for (size_t i = 0; i < wanted.size(); ++i) {
    if (wanted[i].starts_with('{')) {
      const auto number = ParseWholeNumber(given[i]);
      if (!number) return std::nullopt;
      call.numbers[wanted[i].substr(1, wanted[i].size() - 2)] = *number;
    } else if (wanted[i] != given[i]) {
      return std::nullopt;
    }
  }
  return call;
}

void RefuseUnknownParameters(const Route& route, const HttpRequest& request) {
  // Mail and chat programs add parameters of their own to links to a page.
  if (!route.pattern.starts_with("/api/")) return;
  for (const auto& [name, value] : request.query) {
    if (std::ranges::count(route.parameters, name) == 0) {
      throw InputError(fmt::format("unknown parameter '{}'.{}", name, DidYouMean(name, route.parameters)));
    }
  }
}

HttpResponse AnswerRoute(const Route& route, const RouteCall& call) {
  try {
    RefuseUnknownParameters(route, call.request);
    return route.answer(call);
  } catch (const HttpError& error) {
    return ErrorResponse(error.status(), error.what());
  } catch (const InputError& error) {
    return ErrorResponse(http_status::kBadRequest, error.what());
  } catch (const std::exception& error) {
    LogError(fmt::format("{} {}: {}", route.method, route.pattern, error.what()));
    return ErrorResponse(http_status::kServerError, error.what());
  }
}

}  // namespace

std::optional<int> RouteCall::Integer(const std::string& name, int low, int high) const {
  const std::string text = Text(name);
  if (text.empty()) return std::nullopt;
  const auto number = ParseWholeNumber(text);
  if (number && *number >= low && *number <= high) return static_cast<int>(*number);
  throw InputError(fmt::format("{} needs a whole number from {} to {}, not '{}'", name, low, high, text));
}

std::optional<bool> RouteCall::Boolean(const std::string& name) const {
  const std::string text = Choice(name, {"true", "false"});
  return text.empty() ? std::nullopt : std::optional(text == "true");
}

std::string RouteCall::Choice(const std::string& name, const std::vector<std::string>& choices) const {
  std::string text = Text(name);
  if (text.empty() || std::ranges::count(choices, text) > 0) return text;
  throw InputError(fmt::format("{} must be one of {}, not '{}'", name, Join(choices, ", "), text));
}

HttpResponse Dispatch(const std::vector<Route>& routes, const HttpRequest& request) {
  const std::string method = request.method == "HEAD" ? "GET" : request.method;
  std::vector<std::string> allowed;
  for (const Route& route : routes) {
    const auto call = MatchRoute(route, request);
    if (call && route.method == method) return AnswerRoute(route, *call);
    if (call) allowed.push_back(route.method);
  }
  if (allowed.empty()) return ErrorResponse(http_status::kNotFound, "no such route; /api/openapi.json lists them");
  HttpResponse response = ErrorResponse(http_status::kMethodNotAllowed, "this route takes " + Join(allowed, " or "));
  response.headers["Allow"] = Join(allowed, ", ");
  return response;
}

}  // namespace tactus
