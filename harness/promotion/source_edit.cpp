#include "harness/promotion/source_edit.h"

#include <fmt/core.h>

#include <algorithm>
#include <sstream>
#include <vector>

#include "firmware/base/parse.h"
#include "harness/base/errors.h"
#include "harness/base/files.h"
#include "harness/base/json.h"
#include "harness/base/log.h"

namespace tactus {
namespace {

constexpr const char* kUndoFileName = ".promotion-undo.json";

// Every line of both, marked with ' ', '-' or '+'. Edits here are a few lines long, so the nearest place at which the
// two agree again is the right one.
std::vector<std::string> MarkedLines(const std::vector<std::string>& before, const std::vector<std::string>& after) {
  std::vector<std::string> marked;
  size_t old_line = 0;
  size_t new_line = 0;
  const auto agree = [&](size_t old_at, size_t new_at) {
    if (old_at >= before.size() || new_at >= after.size()) return old_at == before.size() && new_at == after.size();
    return before[old_at] == after[new_at];
  };
  while (old_line < before.size() || new_line < after.size()) {
    size_t removed = 0;
    size_t skipped = 0;
    while (!agree(old_line + removed, new_line + skipped - removed)) {
      if (removed++ < skipped) continue;
      removed = 0;
      ++skipped;
    }
    for (size_t i = 0; i < skipped; ++i)
      marked.push_back(i < removed ? "-" + before[old_line++] : "+" + after[new_line++]);
    if (skipped > 0) continue;
    marked.push_back(" " + before[old_line++]);
    ++new_line;
  }
  return marked;
}

std::string DiffHunks(const SourceEdit& edit) {
  const std::vector<std::string> lines = MarkedLines(SourceLines(edit.before), SourceLines(edit.after));
  const auto is_changed = [&](size_t line) { return line < lines.size() && lines[line][0] != ' '; };
  const auto is_shown = [&](size_t line) {
    return (line > 0 && is_changed(line - 1)) || is_changed(line) || is_changed(line + 1);
  };
  const auto count_without = [&](char mark, size_t from, size_t to) {
    return std::ranges::count_if(std::span(lines).subspan(from, to - from),
                                 [&](const std::string& line) { return line[0] != mark; });
  };
  std::string hunks;
  for (size_t line = 0; line < lines.size(); ++line) {
    const size_t first = line;
    std::string body;
    for (; line < lines.size() && is_shown(line); ++line) body += lines[line] + "\n";
    if (body.empty()) continue;
    hunks += fmt::format("@@ -{},{} +{},{} @@\n{}", count_without('+', 0, first) + 1, count_without('+', first, line),
                         count_without('-', 0, first) + 1, count_without('-', first, line), body);
  }
  return hunks;
}

// JSON holds only text, so a model's bytes are written in hexadecimal.
std::string AsUndoText(const std::string& name, const std::string& bytes) {
  if (name != kDefaultModelFile) return bytes;
  std::string text;
  for (const unsigned char byte : bytes) text += fmt::format("{:02x}", byte);
  return text;
}

std::string FromUndoText(const std::string& name, const std::string& text) {
  if (name != kDefaultModelFile) return text;
  std::string bytes;
  for (size_t at = 0; at < text.size(); at += 2)
    bytes += static_cast<char>(fw::ParseUnsigned(std::string_view(text).substr(at, 2), 16).value_or(0));
  return bytes;
}

// A file that someone has changed since is theirs, and stays.
void TakeBackEdits(const std::filesystem::path& folder, std::span<const SourceEdit> edits) {
  for (const SourceEdit& edit : edits) {
    if (ReadSourceFile(folder / edit.name) == edit.after) WriteFileAtomically(folder / edit.name, edit.before);
  }
  std::filesystem::remove(folder / kUndoFileName);
}

}  // namespace

std::string ReadSourceFile(const std::filesystem::path& path) {
  constexpr size_t kMostSourceBytes = 4 << 20;
  return ReadFile(path, kMostSourceBytes);
}

std::vector<std::string> SourceLines(const std::string& text) {
  std::vector<std::string> lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
  return lines;
}

std::string UnifiedDiff(const std::string& folder_name, std::span<const SourceEdit> edits) {
  std::string diff;
  for (const SourceEdit& edit : edits) {
    diff += edit.name == kDefaultModelFile
                ? fmt::format("Binary files a/{0}/{1} and b/{0}/{1} differ\n", folder_name, edit.name)
                : fmt::format("--- a/{0}/{1}\n+++ b/{0}/{1}\n{2}", folder_name, edit.name, DiffHunks(edit));
  }
  return diff;
}

void ApplyEdits(const std::filesystem::path& folder, std::span<const SourceEdit> edits,
                const std::function<void()>& commit) {
  Json undo = Json::array();
  for (const SourceEdit& edit : edits)
    undo.push_back(Json::array({edit.name, AsUndoText(edit.name, edit.before), AsUndoText(edit.name, edit.after)}));
  WriteFileAtomically(folder / kUndoFileName, DumpJson(undo));
  try {
    for (const SourceEdit& edit : edits) WriteFileAtomically(folder / edit.name, edit.after);
    std::filesystem::remove(folder / kUndoFileName);
    commit();
  } catch (...) {
    TakeBackEdits(folder, edits);
    throw;
  }
}

void UndoCrashedEdits(const std::filesystem::path& folder) {
  const std::filesystem::path path = folder / kUndoFileName;
  if (!std::filesystem::exists(path)) return;
  std::vector<SourceEdit> edits;
  for (const Json& entry : ParseJson(ReadSourceFile(path), path.string())) {
    const bool is_edit = entry.is_array() && entry.size() == 3 &&
                         std::all_of(entry.begin(), entry.end(), [](const Json& part) { return part.is_string(); });
    const std::string name =
        is_edit ? std::filesystem::path(entry[0].get<std::string>()).lexically_normal().string() : "";
    if (!name.starts_with("settings/") && name != kDefaultModelFile) {
      throw InputError(fmt::format("{}: not an undo file of promote; check the sources and remove it", path.string()));
    }
    edits.push_back({name, FromUndoText(name, entry[1]), FromUndoText(name, entry[2])});
  }
  TakeBackEdits(folder, edits);
  LogWarning(fmt::format("{}: took back a promotion that was cut short", folder.string()));
}

}  // namespace tactus
