#pragma once

#include <string>

#include "harness/base/json_fwd.h"
#include "harness/service/http/message.h"

namespace tactus {

HttpResponse JsonResponse(const Json& document, int status = http_status::kOk);

// {"error": message}
HttpResponse ErrorResponse(int status, const std::string& message);

// Those that keep a browser from running, framing, guessing at or caching it, unless it has set them itself.
void AddProtectiveHeaders(HttpResponse& response);

}  // namespace tactus
