#include "harness/service/http/responses.h"

#include "harness/base/json.h"

namespace tactus {

HttpResponse JsonResponse(const Json& document, int status) {
  return {status, "application/json", DumpJson(document) + "\n"};
}

HttpResponse ErrorResponse(int status, const std::string& message) {
  return JsonResponse({{"error", message}}, status);
}

void AddProtectiveHeaders(HttpResponse& response) {
  response.headers.insert({
      {"Content-Security-Policy",
       "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; media-src blob:; "
       "base-uri 'none'; form-action 'none'; frame-ancestors 'none'"},
      {"X-Content-Type-Options", "nosniff"},
      {"Cross-Origin-Resource-Policy", "same-origin"},
      {"Referrer-Policy", "same-origin"},
      {"Cache-Control", "no-store"},
  });
}

}  // namespace tactus
