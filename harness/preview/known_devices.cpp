#include "harness/preview/known_devices.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <vector>

#include "firmware/settings/device_config.h"
#include "harness/base/embedded_file.h"
#include "harness/base/errors.h"
#include "harness/base/files.h"
#include "harness/base/json.h"
#include "harness/base/text.h"
#include "harness/music/labels/encoding.h"

namespace tactus {

std::span<const EmbeddedFile> KnownDeviceFiles();

namespace {

constexpr size_t kLargestDeviceConfigBytes = 65536;

fw::DeviceConfig CheckedDeviceConfig(std::string_view bytes, std::string_view source) {
  const Json json = ParseJson(DecodeText(bytes, source), source);
  if (!json.is_object()) throw InputError(fmt::format("{}: a device config is one JSON object", source));
  const fw::ParsedDeviceConfig parsed = fw::ParseDeviceConfig(DumpJson(json));
  if (!parsed.config) throw InputError(fmt::format("{}: {}", source, parsed.problem.view()));
  return *parsed.config;
}

fw::DeviceConfig FindDeviceConfig(const std::string& name_or_path) {
  std::string wanted = Lowercase(name_or_path);
  std::ranges::replace(wanted, '-', '_');
  std::vector<std::string> names;
  for (const EmbeddedFile& file : KnownDeviceFiles()) {
    names.push_back(std::filesystem::path(file.name).stem());
    fw::DeviceConfig config = CheckedDeviceConfig(file.bytes, file.name);
    if (wanted == names.back() || wanted == config.id.view()) return config;
  }
  if (std::error_code error;
      wanted.find_first_of("./") == std::string::npos && !std::filesystem::exists(name_or_path, error)) {
    throw InputError(fmt::format("unknown device '{}': give a config file or one of {}.{}", Printable(name_or_path),
                                 Join(names, ", "), DidYouMean(wanted, names)));
  }
  return CheckedDeviceConfig(ReadFile(name_or_path, kLargestDeviceConfigBytes), name_or_path);
}

}  // namespace

std::string LoadDeviceConfigJson(const std::string& name_or_path) {
  return std::string(fw::DeviceConfigJson(FindDeviceConfig(name_or_path)).view());
}

}  // namespace tactus
