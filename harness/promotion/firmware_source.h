#pragma once

#include <cstddef>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "harness/base/file_descriptor.h"
#include "harness/device/setting_info.h"
#include "harness/model/model_file.h"
#include "harness/promotion/source_edit.h"

namespace tactus {

// The defaults and SETTINGS_VERSION, as the firmware's source spells them. While one exists, another for the same
// folder waits.
class FirmwareSource {
 public:
  // `folder` is firmware/, or the checkout that holds it. Throws InputError.
  explicit FirmwareSource(const std::filesystem::path& folder);

  const std::filesystem::path& folder() const { return folder_; }
  int version() const { return version_; }
  // Nothing for a setting that the source lacks.
  std::optional<std::string> DefaultOf(const std::string& name) const;

  // Nothing for a source that has no default model. Throws InputError for one that is damaged.
  std::optional<ModelFile> DefaultModel() const;

  // The edits that give these defaults to the next version. Every name must be in the source.
  std::vector<SourceEdit> EditsFor(const Configuration& defaults) const;
  // Throws InputError if it has no default model.
  SourceEdit EditFor(const ModelFile& model) const;

 private:
  struct Place {
    std::string file;
    size_t offset = 0;
    size_t length = 0;
  };

  void ReadTable(const std::string& file);
  void ReadVersion();

  std::filesystem::path folder_;
  FileDescriptor lock_;
  std::map<std::string, std::string> texts_;  // by file
  std::map<std::string, Place> defaults_;
  Place version_place_;
  int version_ = 0;
};

}  // namespace tactus
