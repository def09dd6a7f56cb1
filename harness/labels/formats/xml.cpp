#include "harness/labels/formats/xml.h"

#include <fmt/core.h>

#include <algorithm>

#include "harness/base/errors.h"

namespace tactus {

pugi::xml_document ParseXml(std::string_view text, std::string_view source, size_t first_line) {
  // Bounds the memory that the tree takes, at about 64 bytes a node.
  constexpr ptrdiff_t kMostXmlTags = 1000000;
  if (std::ranges::count(text, '<') > kMostXmlTags) {
    throw InputError(fmt::format("{}: more than the limit of {} XML tags", source, kMostXmlTags));
  }
  pugi::xml_document document;
  const pugi::xml_parse_result result =
      document.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
  if (!result) {
    throw InputError(fmt::format("{}: line {}: not valid XML: {}", source,
                                 first_line + std::ranges::count(text.substr(0, result.offset), '\n'),
                                 result.description()));
  }
  return document;
}

}  // namespace tactus
