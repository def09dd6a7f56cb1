#include "harness/model/model_file.h"

#include <fmt/format.h>

#include "firmware/rhythm/neural/model.h"
#include "harness/base/errors.h"
#include "harness/base/files.h"
#include "harness/base/json.h"
#include "harness/base/text.h"

namespace tactus {

ModelFile ModelFile::Shipped() {
  const auto words = fw::neural::Model().words();
  return ModelFile({words.begin(), words.end()});
}

ModelFile ModelFile::Read(const std::filesystem::path& path) {
  // Room for the header of a larger model to say what it is.
  constexpr size_t kMostBytesRead = 16 << 20;
  return FromBytes(ReadFile(path, kMostBytesRead), path.string());
}

ModelFile ModelFile::FromBytes(std::string_view bytes, std::string_view name) {
  using fw::neural::ModelFault;
  std::vector<uint32_t> words(bytes.size() / sizeof(uint32_t));
  bytes.copy(reinterpret_cast<char*>(words.data()), words.size() * sizeof(uint32_t));
  ModelFault fault = fw::neural::Model::Check(words);
  if (fault == ModelFault::kNone && fw::neural::Model(words.data()).words().size_bytes() != bytes.size())
    fault = ModelFault::kDamaged;
  if (fault == ModelFault::kNone) return ModelFile(std::move(words));
  const std::string advice = fault == ModelFault::kForeign ? "`harness learn` makes one."
                             : fault == ModelFault::kTooLarge
                                 ? fmt::format("The limit is {} KB.", fw::neural::kMostModelBytes / 1024)
                             : fault == ModelFault::kCutShort || fault == ModelFault::kDamaged ? "Copy it again."
                                                                                               : "Update Tactus.";
  throw InputError(fmt::format("{} {}. {}", name, Describe(fault), advice));
}

void ModelFile::Write(const std::filesystem::path& path) const { WriteFileAtomically(path, bytes()); }

std::string_view ModelFile::bytes() const {
  return {reinterpret_cast<const char*>(words_->data()), words_->size() * sizeof(uint32_t)};
}

std::string ModelFile::id() const { return std::string(fw::neural::ModelIdText(view().id()).view()); }

std::string ModelFile::note() const {
  // Through JSON, which replaces bytes that are not UTF-8.
  return Json::parse(DumpJson(std::string(view().note()))).get<std::string>();
}

std::string ModelFile::summary() const {
  const std::string text = note();
  return Printable(Trim(std::string_view(text).substr(0, text.find('\n'))));
}

fw::neural::Model ModelFile::view() const { return fw::neural::Model(words_->data()); }

void to_json(Json& json, const ModelFile& model) {
  json = {{"id", model.id()}, {"bytes", model.bytes().size()}, {"note", model.note()}};
}

}  // namespace tactus
