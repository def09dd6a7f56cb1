#pragma once

#include <filesystem>
#include <functional>
#include <span>
#include <string>
#include <vector>

namespace tactus {

// The one source that is not text.
inline constexpr const char* kDefaultModelFile = "rhythm/neural/default.model";

// A change to one file.
struct SourceEdit {
  std::string name;  // relative to the source folder
  std::string before;
  std::string after;
};

// As `patch -p1` reads it in the folder that holds `folder_name`. It only names a model that is replaced.
std::string UnifiedDiff(const std::string& folder_name, std::span<const SourceEdit> edits);

// Makes every edit and then calls `commit`, or, if anything throws, leaves every file as it was. An undo file beside
// the sources covers a crash in between.
void ApplyEdits(const std::filesystem::path& folder, std::span<const SourceEdit> edits,
                const std::function<void()>& commit);

// Takes back the edits of an ApplyEdits that crashed, if there was one.
void UndoCrashedEdits(const std::filesystem::path& folder);

std::string ReadSourceFile(const std::filesystem::path& path);
std::vector<std::string> SourceLines(const std::string& text);

}  // namespace tactus
