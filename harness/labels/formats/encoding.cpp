#include "harness/labels/formats/encoding.h"

#include <fmt/core.h>
#include <iconv.h>

#include <stdexcept>

#include "harness/base/errors.h"

namespace tactus {
namespace {

// Without a mark, the zero bytes of the first character give a wide encoding away.
const char* WideEncoding(std::string_view bytes) {
  const auto zero = [&](size_t i) { return i < bytes.size() && bytes[i] == '\0'; };
  if (zero(0) && zero(1)) return "UTF-32BE";
  if (zero(2) && zero(3)) return "UTF-32LE";
  if (bytes.starts_with("\xFE\xFF") || zero(0)) return "UTF-16BE";
  if (bytes.starts_with("\xFF\xFE") || zero(1)) return "UTF-16LE";
  return nullptr;
}

std::string ConvertToUtf8(std::string bytes, const char* encoding, std::string_view source) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<intptr_t>(converter) == -1) throw std::runtime_error(fmt::format("iconv lacks {}", encoding));
  std::string text(2 * bytes.size(), '\0');
  char* in = bytes.data();
  char* out = text.data();
  size_t in_left = bytes.size();
  size_t out_left = text.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  if (in_left > 0) {
    throw InputError(fmt::format("{}: not valid {} text at byte {}", source, encoding, bytes.size() - in_left));
  }
  text.resize(text.size() - out_left);
  return text;
}

}  // namespace

std::string DecodeText(std::string_view bytes, std::string_view source) {
  const char* encoding = WideEncoding(bytes);
  std::string text = encoding != nullptr ? ConvertToUtf8(std::string(bytes), encoding, source) : std::string(bytes);
  if (text.find('\0') != std::string::npos) throw InputError(fmt::format("{}: not a text file", source));
  constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
  size_t start = 0;
  while (std::string_view(text).substr(start).starts_with(kByteOrderMark)) start += kByteOrderMark.size();
  // Old Windows programs end a file with Ctrl-Z.
  if (text.ends_with('\x1A')) text.pop_back();
  return text.substr(start);
}

}  // namespace tactus
