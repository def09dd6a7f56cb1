#include "harness/model/model_commands.h"

#include <span>

#include "firmware/base/base64.h"
#include "firmware/base/fixed_text.h"
#include "firmware/console/line_reader.h"
#include "firmware/rhythm/model_store.h"

namespace tactus {

std::vector<std::string> UploadCommands(const ModelFile& model) {
  constexpr size_t kBytesAtOnce = fw::ModelStore::kMostWordsAtOnce * sizeof(uint32_t);
  std::vector<std::string> commands;
  for (size_t offset = 0; offset < model.bytes().size(); offset += kBytesAtOnce) {
    fw::FixedText<fw::LineReader::kLongestLine> line("model upload ");
    line.Whole(static_cast<int64_t>(offset)).Text(" ");
    const std::string_view part = model.bytes().substr(offset, kBytesAtOnce);
    fw::WriteBase64(line, std::as_bytes(std::span(part)));
    commands.emplace_back(line.view());
  }
  return commands;
}

std::string UseCommand(const ModelFile& model) { return "model use " + model.id(); }

}  // namespace tactus
