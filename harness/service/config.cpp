#include "harness/service/config.h"

#include <fmt/core.h>

#include <algorithm>
#include <sstream>

#include "harness/base/errors.h"
#include "harness/base/files.h"
#include "harness/base/text.h"
#include "harness/labels/formats/encoding.h"

namespace tactus {
namespace {

constexpr size_t kMaxConfigBytes = size_t{64} * 1024;

std::string ReadConfigText(const std::filesystem::path& path) {
  std::string text = DecodeText(ReadFile(path, kMaxConfigBytes), path.string());
  if (text.find('\n') == std::string::npos) std::ranges::replace(text, '\r', '\n');
  return text;
}

// Quotes keep a value whole; without them, a # after a space begins a comment.
std::string ConfigValue(std::string_view text) {
  text = Trim(text);
  if (text.starts_with('"') || text.starts_with('\'')) {
    if (const size_t end = text.find(text[0], 1); end != std::string_view::npos)
      return std::string(text.substr(1, end - 1));
  }
  if (text.starts_with('#')) return "";
  return std::string(Trim(text.substr(0, std::min(text.find(" #"), text.find("\t#")))));
}

}  // namespace

std::vector<ConfigLine> ReadConfigFile(const std::filesystem::path& path) {
  std::vector<ConfigLine> lines;
  std::istringstream text(ReadConfigText(path));
  std::string raw;
  for (int number = 1; std::getline(text, raw); ++number) {
    const std::string_view content = Trim(raw);
    if (content.empty() || content.starts_with('#') || content.starts_with(';')) continue;
    const std::string place = fmt::format("{}:{}", path.string(), number);
    const size_t equals = content.find('=');
    if (equals == std::string_view::npos) throw InputError(place + ": expected NAME = VALUE");
    std::string name = Lowercase(Trim(content.substr(0, equals)));
    std::ranges::replace(name, '_', '-');
    if (const auto earlier = std::ranges::find(lines, name, &ConfigLine::name); earlier != lines.end()) {
      throw InputError(fmt::format("{}: {} is already set at {}", place, name, earlier->place));
    }
    lines.push_back({place, name, ConfigValue(content.substr(equals + 1))});
  }
  return lines;
}

std::string ReadTokenFile(const std::filesystem::path& path) {
  const std::vector<std::string> lines = Split(ReadConfigText(path), '\n');
  if (lines.size() != 1) throw InputError(path.string() + ": a token file must hold one line, the token");
  return lines.front();
}

}  // namespace tactus
