#pragma once

#include <pugixml.hpp>
#include <string_view>

namespace tactus {

// `text` is UTF-8 (see DecodeText). Entities of a document's own are not expanded, and nothing that it names is
// opened. Throws InputError, naming `source` and the line.
pugi::xml_document ParseXml(std::string_view text, std::string_view source);

}  // namespace tactus
