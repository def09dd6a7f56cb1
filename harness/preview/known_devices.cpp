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
#include "harness/labels/formats/encoding.h"

namespace tactus {

std::span<const EmbeddedFile> KnownDeviceFiles();

namespace {

constexpr size_t kLargestDeviceConfigBytes = 65536;

DeviceConfigFile CheckedDeviceConfig(std::string_view bytes, std::string_view source) {
  const Json json = ParseJson(DecodeText(bytes, source), source);
  if (!json.is_object()) throw InputError(fmt::format("{}: a device config is one JSON object", source));
  const fw::ParsedDeviceConfig parsed = fw::ParseDeviceConfig(DumpJson(json));
  if (!parsed.config) throw InputError(fmt::format("{}: {}", source, parsed.problem.view()));
  const std::string config(fw::DeviceConfigJson(*parsed.config).view());
  const Json known = Json::parse(config);
  Json extra = Json::object();
  for (const auto& [key, value] : json.items()) {
    if (!known.contains(key) && value.is_primitive()) extra[key] = value;
  }
  return {config, DumpJson(extra)};
}

}  // namespace

DeviceConfigFile LoadDeviceConfigFile(const std::string& name_or_path) {
  std::string wanted = Lowercase(name_or_path);
  std::ranges::replace(wanted, '-', '_');
  std::vector<std::string> names;
  for (const EmbeddedFile& file : KnownDeviceFiles()) {
    names.push_back(std::filesystem::path(file.name).stem());
    DeviceConfigFile known = CheckedDeviceConfig(file.bytes, file.name);
    if (wanted == names.back() || wanted == Json::parse(known.config).value("deviceId", "")) return known;
  }
  if (std::error_code error;
      wanted.find_first_of("./") == std::string::npos && !std::filesystem::exists(name_or_path, error)) {
    throw InputError(fmt::format("unknown device '{}': give a config file or one of {}.{}", Printable(name_or_path),
                                 Join(names, ", "), DidYouMean(wanted, names)));
  }
  return CheckedDeviceConfig(ReadFile(name_or_path, kLargestDeviceConfigBytes), name_or_path);
}

std::string LoadDeviceConfigJson(const std::string& name_or_path) { return LoadDeviceConfigFile(name_or_path).config; }

}  // namespace tactus
