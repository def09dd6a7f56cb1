#include "harness/base/hash.h"
#include "harness/service/assets.h"
#include "harness/service/routes/routes.h"

namespace tactus {
namespace {

std::string ContentTypeOf(std::string_view name) {
  if (name.ends_with(".html")) return "text/html; charset=utf-8";
  if (name.ends_with(".css")) return "text/css; charset=utf-8";
  if (name.ends_with(".js")) return "text/javascript; charset=utf-8";
  if (name.ends_with(".svg")) return "image/svg+xml";
  return "application/json";
}

// Browsers keep the file, and ask each time whether an upgrade has changed it.
Route EmbeddedRoute(const std::string& path, const EmbeddedFile& file) {
  const auto answer = [&file, tag = '"' + HashBytes(file.bytes).substr(0, 16) + '"'](const RouteCall& call) {
    const HttpFields headers = {{"ETag", tag}, {"Cache-Control", "private, no-cache"}};
    if (FieldOf(call.request.headers, "if-none-match") == tag) {
      return HttpResponse{.status = http_status::kNotModified, .headers = headers};
    }
    return HttpResponse{http_status::kOk, ContentTypeOf(file.name), std::string(file.bytes), headers};
  };
  return {"GET", path, {}, answer};
}

}  // namespace

std::vector<Route> FileRoutes(const RouteContext& context) {
  std::vector<Route> routes = {
      {"POST", "/", {}, [&context](const RouteCall& call) { return context.access.SignIn(call.request); }},
      {"POST", "/api/sign-out", {}, [&context](const RouteCall& call) {
         return context.access.SignOut(call.request);
       }}};
  for (const EmbeddedFile& file : DashboardFiles()) {
    const std::string name(file.name);
    if (name != "sign-in.html") routes.push_back(EmbeddedRoute(name == "index.html" ? "/" : "/" + name, file));
  }
  // Side by side, because the OpenAPI description refers to the others by name.
  for (const EmbeddedFile& file : SchemaFiles())
    routes.push_back(EmbeddedRoute("/api/" + std::string(file.name), file));
  return routes;
}

}  // namespace tactus
