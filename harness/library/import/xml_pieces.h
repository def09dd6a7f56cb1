#pragma once

#include <cstddef>
#include <functional>
#include <iosfwd>
#include <pugixml.hpp>
#include <string>
#include <string_view>

namespace tactus {

// Reads one long list from an XML file, holding and parsing only a megabyte or so at a time. It cuts the text before a
// child's tag, which is safe because '<' can stand in no attribute or text. Failures throw InputError, naming `source`.
class XmlPieces {
 public:
  XmlPieces(std::istream& bytes, std::string_view source);

  // Empty for a file that does not begin as XML does.
  std::string RootName();
  // Those of the first `parent`. What follows it in the file is not read.
  void VisitChildren(const std::string& parent, const std::string& child,
                     const std::function<void(pugi::xml_node)>& visit);

 private:
  bool ReadMore();
  void Drop(size_t bytes);
  // The first or last place of a tag in the text that is in no comment.
  size_t FindTag(const std::string& opening, bool last) const;

  std::istream& bytes_;
  std::string source_;
  std::string undecoded_, text_;
  std::string wide_opening_;  // the bytes of "<", in UTF-16 or UTF-32
  size_t bytes_read_ = 0;
  size_t line_ = 1;
};

}  // namespace tactus
