#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "harness/base/json_fwd.h"

namespace tactus::fw::neural {
class Model;
}

namespace tactus {

// The weights of the firmware's networks, checked, in the format of firmware/rhythm/neural/model.h. Copies share them.
class ModelFile {
 public:
  // The default of the firmware that this harness was built with.
  static ModelFile Shipped();
  // Both throw InputError, with the path or `name`, for anything but a whole model that this release can run.
  static ModelFile Read(const std::filesystem::path& path);
  static ModelFile FromBytes(std::string_view bytes, std::string_view name);

  void Write(const std::filesystem::path& path) const;

  std::string_view bytes() const;
  // Its checksum, as eight hexadecimal digits.
  std::string id() const;
  // What it learnt from, and the first line of that, fit to print.
  std::string note() const;
  std::string summary() const;
  // Valid while any copy of this lives.
  fw::neural::Model view() const;

  bool operator==(const ModelFile& other) const { return bytes() == other.bytes(); }

 private:
  explicit ModelFile(std::vector<uint32_t> words)
      : words_(std::make_shared<const std::vector<uint32_t>>(std::move(words))) {}

  std::shared_ptr<const std::vector<uint32_t>> words_;
};

// {id, bytes, note}
void to_json(Json& json, const ModelFile& model);

}  // namespace tactus
