#include "harness/labels/sound_mark.h"

#include <fmt/core.h>

#include <algorithm>

#include "harness/base/json.h"
#include "harness/base/text.h"

namespace tactus {
namespace {

// From the value of the first member of that name to the end of the text.
std::string_view TextAfterKey(std::string_view text, std::string_view key) {
  const std::string quoted = fmt::format("\"{}\"", key);
  const size_t at = text.find(quoted);
  if (at == std::string_view::npos) return {};
  return text.substr(std::min(text.size(), text.find_first_not_of(": \t\r\n", at + quoted.size())));
}

std::string StringAfterKey(std::string_view text, std::string_view key) {
  text = TextAfterKey(text, key);
  if (!text.starts_with('"')) return "";
  size_t end = 1;
  while (end < text.size() && text[end] != '"') end += text[end] == '\\' ? 2 : 1;
  text = text.substr(0, end + 1);
  if (text.find('\\') == std::string_view::npos) return std::string(text.substr(1, end - 1));
  const Json value = Json::parse(text, nullptr, false);
  return value.is_string() ? value.get<std::string>() : "";
}

}  // namespace

void AddSoundMark(Json& document, const SoundMark& mark) {
  if (mark.sound.empty()) return;
  document["audioSound"] = mark.sound;
  document["audioFile"] = mark.audio_file;
}

LabelFileHead FindLabelFileHead(std::string_view text) {
  LabelFileHead head{{StringAfterKey(text, "audioSound"), StringAfterKey(text, "audioFile")}};
  if (!head.mark.sound.empty()) return head;
  const std::string maker = StringAfterKey(text, "maker");
  if (maker.empty() || maker == "generated") return head;
  head.id = StringAfterKey(text, "pattern");
  const std::string_view length = TextAfterKey(text, "durationMs");
  if (const std::optional<double> ms = ParseNumber(length.substr(0, length.find_first_of(",} \r\n"))))
    head.duration_s = *ms / 1000;
  return head;
}

}  // namespace tactus
