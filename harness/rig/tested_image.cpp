#include "harness/rig/tested_image.h"

#include <algorithm>
#include <filesystem>
#include <stdexcept>

#include "harness/base/hash.h"
#include "harness/base/names.h"
#include "harness/rig/replay/image_replayer.h"

namespace tactus {

TestedImage ReadTestedImage(const std::string& role, const std::string& path) {
  constexpr size_t kDigitsInId = 8;
  auto uf2 = std::make_shared<const Uf2Image>(ReadUf2(path));
  const std::string name = NameAsUtf8(std::filesystem::path(path).filename().string());
  return {role, name + "#" + HashBytes(uf2->file).substr(0, kDigitsInId), DescribeImage(*uf2, path), uf2};
}

const TestedImage& ImageWithId(std::span<const TestedImage> images, const std::string& id) {
  const auto found = std::ranges::find(images, id, &TestedImage::id);
  if (found == images.end()) throw std::runtime_error("the experiment has no image " + id);
  return *found;
}

}  // namespace tactus
