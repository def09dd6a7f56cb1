#include "harness/cli/output.h"

#include <cerrno>
#include <cstdio>
#include <system_error>

#include "harness/base/json.h"

namespace tactus {

void Print(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot write to standard output");
  }
}

void PrintJson(const Json& document) { Print(DumpJson(document, 2) + "\n"); }

}  // namespace tactus
