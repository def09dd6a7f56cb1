#include <algorithm>
#include <array>

#include "firmware/base/base64.h"
#include "firmware/base/json_writer.h"
#include "firmware/base/parse.h"
#include "firmware/console/command.h"
#include "firmware/console/subsystems.h"

namespace tactus::fw {
namespace {

std::optional<neural::Model> FindTypedModel(const Subsystems& device, std::string_view word) {
  if (word == "default") return neural::Model();
  const std::optional<uint32_t> id = word.size() == 8 ? ParseUnsigned(word, 16) : std::nullopt;
  return id ? device.models.Find(*id) : std::nullopt;
}

Reply RefuseModel(const Request& request, neural::ModelFault fault) {
  request.out.Text("ERROR: The model ");
  return Answer(request, Describe(fault));
}

Reply DescribeModels(const Request& request) {
  const Subsystems& device = request.device;
  JsonWriter json(request.out);
  json.String("model", neural::ModelIdText(device.listener.model().id()).view());
  json.String("saved", neural::ModelIdText(device.SavedModel().id()).view());
  json.String("default", neural::ModelIdText(neural::Model().id()).view());
  if (device.SavedModelIsLost()) json.String("lost", neural::ModelIdText(*device.store.saved().model_id).view());
  json.Key("stored").Text("[");
  std::string_view separator;
  for (size_t slot = 0; slot < ModelStore::kSlots; ++slot) {
    const std::optional<neural::Model> model = device.models.InSlot(slot);
    if (!model) continue;
    request.out.Text(separator).Text("\"").Text(neural::ModelIdText(model->id()).view()).Text("\"");
    separator = ",";
  }
  request.out.Text("]");
  json.EndLine();
  return Reply::kDone;
}

Reply ChooseModel(const Request& request) {
  const std::optional<neural::Model> model = FindTypedModel(request.device, request.arguments);
  if (!model) return AnswerQuoting(request, "ERROR: No such model: ", request.arguments);
  request.device.UseModel(*model);
  return AnswerQuoting(request, "OK model ", neural::ModelIdText(model->id()).view());
}

// Nothing when the words have been handed to the store.
std::optional<Reply> AcceptModelWords(const Request& request) {
  Subsystems& device = request.device;
  std::string_view text = request.arguments;
  const std::optional<uint32_t> offset = ParseUnsigned(TakeWord(text));
  std::array<uint32_t, ModelStore::kMostWordsAtOnce> buffer{};
  const size_t bytes = ReadBase64(text, std::as_writable_bytes(std::span(buffer))).value_or(0);
  if (!offset || bytes == 0 || bytes % sizeof(uint32_t) != 0)
    return Answer(request, "ERROR: Give an offset, and up to 512 bytes in base64, a multiple of 4");
  const auto words = std::span(buffer).first(bytes / sizeof(uint32_t));
  if (*offset == 0) {
    const auto fault = device.models.Begin(words, device.listener.model(), device.SavedModel());
    if (fault != neural::ModelFault::kNone) return RefuseModel(request, fault);
  }
  if (const size_t expected = device.models.words_received().value_or(0) * sizeof(uint32_t); *offset != expected) {
    request.out.Text("ERROR: The next offset is ").Whole(static_cast<int64_t>(expected));
    return Answer(request, "");
  }
  if (!device.models.Append(words)) return RefuseModel(request, neural::ModelFault::kDamaged);
  return std::nullopt;
}

Reply UploadModel(const Request& request) {
  ModelStore& models = request.device.models;
  if (const std::optional<Reply> refusal = request.piece == 0 ? AcceptModelWords(request) : std::nullopt)
    return *refusal;
  if (models.Step()) return Reply::kMore;
  if (const std::optional<size_t> words = models.words_received()) {
    request.out.Text("OK next ").Whole(static_cast<int64_t>(*words * sizeof(uint32_t)));
    return Answer(request, "");
  }
  if (!models.uploaded()) return RefuseModel(request, neural::ModelFault::kDamaged);
  return AnswerQuoting(request, "OK stored ", neural::ModelIdText(models.uploaded()->id()).view());
}

Reply ReadModel(const Request& request) {
  constexpr size_t kBytesAtOnce = 1024;
  std::string_view text = request.arguments;
  const std::string_view name = TakeWord(text);
  const std::optional<neural::Model> model = FindTypedModel(request.device, name);
  if (!model) return AnswerQuoting(request, "ERROR: No such model: ", name);
  const std::span<const std::byte> bytes = std::as_bytes(model->words());
  const std::optional<uint32_t> offset = ParseUnsigned(text);
  if (!offset || *offset > bytes.size()) return AnswerQuoting(request, "Invalid value: ", text);
  JsonWriter json(request.out);
  json.Whole("modelBytes", static_cast<int64_t>(bytes.size())).Whole("offset", *offset).Key("data").Text("\"");
  WriteBase64(request.out, bytes.subspan(*offset, std::min<size_t>(kBytesAtOnce, bytes.size() - *offset)));
  request.out.Text("\"");
  json.EndLine();
  return Reply::kDone;
}

constexpr auto kModelCommands = std::to_array<ConsoleCommand>({
    {"json model", "", "the model in use, the saved one and those in flash", DescribeModels},
    {"model use", "ID|default", "listen with this model at once; flash is not written", ChooseModel},
    {"model upload", "OFFSET BASE64", "write a part of a model file to flash", UploadModel},
    {"model read", "ID OFFSET", "a part of a model file", ReadModel},
});

}  // namespace

std::span<const ConsoleCommand> ModelCommands() { return kModelCommands; }

}  // namespace tactus::fw
