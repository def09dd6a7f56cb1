#include "harness/library/import/xml_pieces.h"

#include <fmt/core.h>

#include <algorithm>
#include <istream>

#include "harness/base/errors.h"
#include "harness/labels/formats/encoding.h"
#include "harness/labels/formats/xml.h"
#include "harness/library/import/collection.h"

namespace tactus {
namespace {

constexpr size_t kXmlPieceBytes = 1 << 20;
constexpr size_t kLargestXmlEntryBytes = 16 << 20;
constexpr std::string_view kAfterTagName = " \t\r\n/>";

// The bytes of '<' in the wide encoding that a file begins in, if it does.
std::string WideOpening(std::string_view start) {
  using namespace std::string_literals;
  const auto zero = [&](size_t i) { return i < start.size() && start[i] == '\0'; };
  if (zero(0) && zero(1)) return "\0\0\0<"s;
  if (zero(2) && zero(3)) return "<\0\0\0"s;
  if (start.starts_with("\xFE\xFF") || zero(0)) return "\0<"s;
  return start.starts_with("\xFF\xFE") || zero(1) ? "<\0"s : "";
}

}  // namespace

XmlPieces::XmlPieces(std::istream& bytes, std::string_view source) : bytes_(bytes), source_(source) {}

bool XmlPieces::ReadMore() {
  std::string piece(kXmlPieceBytes, '\0');
  piece.resize(bytes_.read(piece.data(), static_cast<std::streamsize>(piece.size())).gcount());
  if (bytes_read_ == 0) wide_opening_ = WideOpening(piece);
  bytes_read_ += piece.size();
  if (bytes_read_ > kLargestCollectionBytes)
    throw InputError(fmt::format("{}: larger than the limit of {} bytes", source_, kLargestCollectionBytes));
  if (text_.size() + undecoded_.size() > kLargestXmlEntryBytes) {
    throw InputError(fmt::format("{}: line {}: an entry is larger than the limit of {} bytes", source_, line_,
                                 kLargestXmlEntryBytes));
  }
  if (wide_opening_.empty()) {
    text_ += piece;
    return !piece.empty();
  }
  // Each piece that is decoded begins with '<', so no character is cut and the encoding is plain to see.
  undecoded_ += piece;
  size_t end = bytes_ ? undecoded_.rfind(wide_opening_) : undecoded_.size();
  while (bytes_ && end != std::string::npos && end % wide_opening_.size() != 0)
    end = undecoded_.rfind(wide_opening_, end - 1);
  if (end != std::string::npos) {
    text_ += DecodeText(std::string_view(undecoded_).substr(0, end), source_);
    undecoded_.erase(0, end);
  }
  return !piece.empty() || end > 0;
}

void XmlPieces::Drop(size_t bytes) {
  line_ += std::ranges::count(std::string_view(text_).substr(0, bytes), '\n');
  text_.erase(0, bytes);
}

size_t XmlPieces::FindTag(const std::string& opening, bool last) const {
  size_t found = std::string::npos;
  for (size_t at = 0; (at = text_.find('<', at)) != std::string::npos; ++at) {
    const std::string_view rest = std::string_view(text_).substr(at);
    if (rest.starts_with("<!--")) {
      at = text_.find("-->", at);
      if (at == std::string::npos) break;
    } else if (rest.size() > opening.size() && rest.starts_with(opening) &&
               kAfterTagName.find(rest[opening.size()]) != std::string_view::npos) {
      found = at;
      if (!last) break;
    }
  }
  return found;
}

std::string XmlPieces::RootName() {
  ReadMore();
  for (size_t at = 0; (at = text_.find('<', at)) != std::string::npos && ++at < text_.size();) {
    if (std::string_view(text_).substr(at).starts_with("!--")) {
      at = text_.find("-->", at);
    } else if (text_[at] != '?' && text_[at] != '!') {
      return text_.substr(at, text_.find_first_of(kAfterTagName, at) - at);
    }
  }
  return "";
}

void XmlPieces::VisitChildren(const std::string& parent, const std::string& child,
                              const std::function<void(pugi::xml_node)>& visit) {
  const std::string opening = "<" + parent, closing = "</" + parent;
  size_t start = 0, content = 0;
  while ((start = FindTag(opening, false)) == std::string::npos ||
         (content = text_.find('>', start)) == std::string::npos) {
    if (ReadMore()) continue;
    ParseXml(text_, source_);
    return;
  }
  if (text_[content - 1] == '/') return;
  Drop(content + 1);
  for (bool has_more = true;; has_more = ReadMore()) {
    const size_t end = FindTag(closing, false);
    const size_t cut = end != std::string::npos ? end : FindTag("<" + child, true);
    if (end == std::string::npos && !has_more) {
      ParseXml(fmt::format("{}>{}", opening, text_), source_, line_);  // it says where, if it can
      throw InputError(fmt::format("{}: not valid XML: it is cut short", source_));
    }
    if (cut == std::string::npos) continue;
    const pugi::xml_document piece =
        ParseXml(fmt::format("{}>{}{}>", opening, std::string_view(text_).substr(0, cut), closing), source_, line_);
    for (const pugi::xml_node node : piece.document_element().children(child.c_str())) visit(node);
    if (end != std::string::npos) return;
    Drop(cut);
  }
}

}  // namespace tactus
