#pragma once

#include <cstddef>
#include <pugixml.hpp>
#include <string_view>

namespace tactus {

// `text` is UTF-8 (see DecodeText). Entities of a document's own are not expanded, and nothing that it names is
// opened. Throws InputError, naming `source` and the line.
pugi::xml_document ParseXml(std::string_view text, std::string_view source, size_t first_line = 1);

}  // namespace tactus
