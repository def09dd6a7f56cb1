// The part of DeviceClient that uploads, chooses and reads back models.

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "firmware/base/base64.h"
#include "firmware/rhythm/neural/model.h"
#include "harness/base/errors.h"
#include "harness/base/json.h"
#include "harness/base/text.h"
#include "harness/device/device_client.h"
#include "harness/device/device_error.h"
#include "harness/model/model_commands.h"

namespace tactus {
namespace {

constexpr int kModelTransferAttempts = 3;

// The reply that has this key. Its members may be of any type.
Json AskForObjectWith(Console& console, const std::string& command, const char* key) {
  for (int attempt = 0; attempt < kModelTransferAttempts; ++attempt) {
    for (const std::string& line : console.ExchangeFully({command})) {
      Json reply = line.starts_with(fmt::format("{{\"{}\":", key)) ? Json::parse(line, nullptr, false) : Json();
      if (reply.is_object()) return reply;
    }
  }
  throw DeviceError(fmt::format("no answer to '{}'", command));
}

std::string TextOrEmpty(const Json& value) { return value.is_string() ? Printable(value.get<std::string>()) : ""; }

// What went wrong, or nothing.
std::string TryToUpload(Console& console, const ModelFile& model) {
  for (const std::string& command : UploadCommands(model)) {
    const Console::Replies replies = console.Exchange(std::array{command});
    if (!replies.complete) return "it stopped answering";
    const auto is_refusal = [](const std::string& line) { return line.starts_with("ERROR"); };
    if (const auto refusal = std::ranges::find_if(replies.lines, is_refusal); refusal != replies.lines.end())
      return Printable(*refusal);
  }
  return "";
}

}  // namespace

HeldModels DeviceClient::ReadModels() {
  Json reply = AskForObjectWith(console_, "json model", "model");
  HeldModels held{TextOrEmpty(reply["model"]),
                  TextOrEmpty(reply["saved"]),
                  TextOrEmpty(reply["default"]),
                  TextOrEmpty(reply["lost"]),
                  {}};
  for (const Json& id : reply["stored"]) held.stored.push_back(TextOrEmpty(id));
  return held;
}

bool DeviceClient::UseHeldModel(const std::string& id) {
  bool is_held = true;
  console_.Ask("model use " + id, [&](std::string_view line) {
    is_held = line.find("No such model") == std::string_view::npos;
    return !is_held || line.ends_with("OK model " + id);
  });
  return is_held;
}

void DeviceClient::UseModel(const ModelFile& model) {
  if (!info_.capabilities.loads_models) throw SettingMismatch("its firmware cannot take a model");
  std::string trouble;
  for (int attempt = 0; !UseHeldModel(model.id()); ++attempt) {
    if (attempt == kModelTransferAttempts) {
      throw SettingMismatch(
          fmt::format("it did not take model {}: {}", model.id(), trouble.empty() ? "parts of it were lost" : trouble));
    }
    trouble = TryToUpload(console_, model);
  }
}

ModelFile DeviceClient::ReadModel(const std::string& id) {
  std::string bytes;
  for (size_t total = 1; bytes.size() < std::min(total, fw::neural::kMostModelBytes);) {
    Json reply = AskForObjectWith(console_, fmt::format("model read {} {}", id, bytes.size()), "modelBytes");
    const std::string text = TextOrEmpty(reply["data"]);
    std::string part(text.size(), '\0');
    part.resize(fw::ReadBase64(text, std::as_writable_bytes(std::span(part))).value_or(0));
    if (part.empty() || !reply["modelBytes"].is_number_unsigned()) break;
    total = reply["modelBytes"];
    bytes += part;
  }
  try {
    return ModelFile::FromBytes(bytes, "its model " + id);
  } catch (const InputError& error) {
    throw DeviceError(error.what());
  }
}

}  // namespace tactus
