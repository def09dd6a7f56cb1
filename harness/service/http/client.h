#pragma once

#include <optional>

#include "harness/service/http/address.h"
#include "harness/service/http/message.h"

namespace tactus {

// Sends the request's method, path (with any query), headers and body. Nothing when no answer came.
std::optional<HttpResponse> SendHttpRequest(const HttpAddress& address, const HttpRequest& request);

}  // namespace tactus
