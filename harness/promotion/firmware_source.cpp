#include "harness/promotion/firmware_source.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>
#include <string_view>

#include "harness/base/errors.h"

namespace tactus {
namespace {

constexpr const char* kVersionFile = "settings/version.h";
constexpr const char* kTableFolder = "settings/table";
constexpr std::array<std::string_view, 4> kSettingMakers = {"Float", "Integer", "Switch", "Choice"};

size_t SourceTokenLength(std::string_view rest) {
  const auto through = [&](std::string_view end) {
    return std::min(rest.find(end, 2), rest.size() - end.size()) + end.size();
  };
  if (rest.starts_with("//")) return through("\n");
  if (rest.starts_with("/*")) return through("*/");
  size_t length = 0;
  if (rest.front() == '"') {
    for (length = 1; length < rest.size() && rest[length] != '"';) length += rest[length] == '\\' ? 2 : 1;
    return std::min(length + 1, rest.size());
  }
  while (length < rest.size() && (std::isalnum(static_cast<unsigned char>(rest[length])) || rest[length] == '_'))
    ++length;
  return std::max<size_t>(length, 1);
}

// Words, string literals and single signs, as views of `text`. Space and comments are passed over.
std::vector<std::string_view> SourceTokens(std::string_view text) {
  std::vector<std::string_view> tokens;
  while (!text.empty()) {
    const std::string_view token = text.substr(0, SourceTokenLength(text));
    const bool is_comment = token.starts_with("//") || token.starts_with("/*");
    if (!is_comment && !std::isspace(static_cast<unsigned char>(token.front()))) tokens.push_back(token);
    text.remove_prefix(token.size());
  }
  return tokens;
}

bool IsStringLiteral(std::string_view token) { return token.size() >= 2 && token.front() == '"'; }

std::filesystem::path FindFirmwareFolder(const std::filesystem::path& given) {
  std::error_code ignored;
  for (const std::filesystem::path& folder : {given, given / "firmware"}) {
    if (std::filesystem::exists(folder / kVersionFile, ignored) &&
        std::filesystem::is_directory(folder / kTableFolder, ignored)) {
      return std::filesystem::canonical(folder);
    }
  }
  throw InputError(fmt::format("{}: no firmware source here (it has {} and {}); name its folder with --firmware",
                               given.string(), kVersionFile, kTableFolder));
}

}  // namespace

FirmwareSource::FirmwareSource(const std::filesystem::path& folder)
    : folder_(FindFirmwareFolder(folder)), lock_(::open(folder_.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC)) {
  if (!lock_.is_open()) throw InputError(fmt::format("{}: cannot read the folder", folder_.string()));
  ::flock(lock_.get(), LOCK_EX);
  UndoCrashedEdits(folder_);
  ReadVersion();
  for (const auto& entry : std::filesystem::directory_iterator(folder_ / kTableFolder)) {
    if (entry.path().extension() == ".h") ReadTable(entry.path().lexically_relative(folder_));
  }
}

void FirmwareSource::ReadVersion() {
  const std::string& text = texts_[kVersionFile] = ReadSourceFile(folder_ / kVersionFile);
  const std::vector<std::string_view> tokens = SourceTokens(text);
  for (size_t i = 0; i + 2 < tokens.size(); ++i) {
    if (tokens[i] != "SETTINGS_VERSION" || tokens[i + 1] != "=") continue;
    const std::string_view number = tokens[i + 2];
    const auto [end, error] = std::from_chars(number.begin(), number.end(), version_);
    version_place_ = {kVersionFile, static_cast<size_t>(number.data() - text.data()),
                      static_cast<size_t>(end - number.data())};
    if (error == std::errc()) return;
  }
  throw InputError(fmt::format("{}: found no 'SETTINGS_VERSION = NUMBER'", (folder_ / kVersionFile).string()));
}

void FirmwareSource::ReadTable(const std::string& file) {
  const std::string& text = texts_[file] = ReadSourceFile(folder_ / file);
  const std::vector<std::string_view> tokens = SourceTokens(text);
  // Float("name", "default"
  for (size_t i = 0; i + 4 < tokens.size(); ++i) {
    if (std::ranges::find(kSettingMakers, tokens[i]) == kSettingMakers.end() || tokens[i + 1] != "(") continue;
    const std::string_view name = tokens[i + 2];
    const std::string_view value = tokens[i + 4];
    if (!IsStringLiteral(name) || !IsStringLiteral(value)) continue;
    const Place place = {file, static_cast<size_t>(value.data() - text.data()) + 1, value.size() - 2};
    if (!defaults_.try_emplace(std::string(name.substr(1, name.size() - 2)), place).second) {
      throw InputError(fmt::format("{}: the setting {} is declared twice", (folder_ / file).string(), name));
    }
  }
}

std::optional<std::string> FirmwareSource::DefaultOf(const std::string& name) const {
  const auto found = defaults_.find(name);
  if (found == defaults_.end()) return std::nullopt;
  return texts_.at(found->second.file).substr(found->second.offset, found->second.length);
}

std::optional<ModelFile> FirmwareSource::DefaultModel() const {
  std::error_code unreadable;
  if (!std::filesystem::exists(folder_ / kDefaultModelFile, unreadable)) return std::nullopt;
  return ModelFile::Read(folder_ / kDefaultModelFile);
}

SourceEdit FirmwareSource::EditFor(const ModelFile& model) const {
  return {kDefaultModelFile, ReadSourceFile(folder_ / kDefaultModelFile), std::string(model.bytes())};
}

std::vector<SourceEdit> FirmwareSource::EditsFor(const Configuration& defaults) const {
  // From the end of each file, so that the offsets before it hold.
  std::map<std::string, std::map<size_t, std::pair<size_t, std::string>, std::greater<>>> by_file;
  const auto replace = [&](const Place& place, const std::string& text) {
    by_file[place.file][place.offset] = {place.length, text};
  };
  for (const auto& [name, value] : defaults) replace(defaults_.at(name), value);
  replace(version_place_, std::to_string(version_ + 1));

  std::vector<SourceEdit> edits;
  for (const auto& [file, replacements] : by_file) {
    SourceEdit& edit = edits.emplace_back(SourceEdit{file, texts_.at(file), texts_.at(file)});
    for (const auto& [offset, replacement] : replacements)
      edit.after.replace(offset, replacement.first, replacement.second);
  }
  return edits;
}

}  // namespace tactus
