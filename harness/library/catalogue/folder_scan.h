#pragma once

#include <cstddef>
#include <map>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

#include "harness/library/catalogue/file_stamp.h"

namespace tactus {

// Where Tactus keeps drafts, the history of edits, and the ties of files that it does not write in.
inline constexpr std::string_view kEditsFolder = ".tactus-edits";

struct ScannedFile {
  std::string path;  // within the folder
  FileStamp stamp = 0;
};

// How many files were not looked into, by what they are: ".jpg", "hidden", "recycle bin or snapshot".
using PassedOver = std::map<std::string, size_t>;

// The files of a folder and those below it, each list in the order of its paths. Links are followed once.
struct FolderScan {
  std::vector<ScannedFile> audio;
  std::vector<ScannedFile> others;  // that may be labels
  PassedOver passed_over;
};

// Throws InputError when `root` cannot be listed or is past the limits, and Interrupted.
FolderScan ScanFolder(const std::string& root, const std::stop_token& stop = {});

// "3 .m4p, 1 hidden", or nothing.
std::string PassedOverText(const PassedOver& passed_over);
// The same as a line for the terminal.
std::string PassedOverLine(const PassedOver& passed_over);

// The parts of a path within a folder. The first ends in '/' unless it is empty, and the last begins with its dot.
std::string_view FolderOfPath(std::string_view path);
std::string_view NameOfPath(std::string_view path);
std::string_view ExtensionOfPath(std::string_view path);
std::string_view WithoutExtension(std::string_view path);

// `path` within `folder`, or `path` alone when the folder is empty.
std::string PathIn(std::string_view folder, std::string_view path);

}  // namespace tactus
