#include "firmware/console/console.h"

#include <algorithm>

#include "firmware/console/subsystems.h"

namespace tactus::fw {
namespace {

// The commands of every group, in the order of `help`; null past the last.
const ConsoleCommand* CommandAt(size_t index) {
  for (const auto group : {StatusCommands(), SettingCommands(), StorageCommands(), ModelCommands(), LightCommands(),
                           ControlCommands(), BoardCommands()}) {
    if (index < group.size()) return &group[index];
    index -= group.size();
  }
  return nullptr;
}

// What follows the command's words in `line`, if it is that command.
std::optional<std::string_view> ArgumentsFor(const ConsoleCommand& command, std::string_view line) {
  for (std::string_view words = command.words; !words.empty();) {
    if (TakeWord(words) != TakeWord(line)) return std::nullopt;
  }
  if (command.arguments.empty() && !line.empty()) return std::nullopt;
  return line;
}

Reply ListCommands(const Request& request) {
  const ConsoleCommand* command = CommandAt(request.piece);
  if (request.piece == 0) request.out.Text("=== COMMANDS ===").EndLine();
  if (command == nullptr) return Reply::kDone;
  if (command->help.empty()) return Reply::kMore;
  request.out.Text("  ").Text(command->words).Text(command->arguments.empty() ? "" : " ").Text(command->arguments);
  request.out.Text(" - ").Text(command->help).EndLine();
  return Reply::kMore;
}

Reply RefuseUnknownCommand(const Request& request) {
  return Answer(request, "Unknown command. Try 'settings' for help.");
}

Reply RefuseLongLine(const Request& request) {
  request.out.Text("ERROR: Line longer than ").Whole(LineReader::kLongestLine);
  return Answer(request, " bytes");
}

}  // namespace

bool Console::Poll() {
  const bool sent = SendQueued();
  if (reply_.size() != 0 || device_.reboot) return sent;
  if (running_ == nullptr) return Receive() || sent;
  Continue();
  return true;
}

bool Console::SendQueued() {
  OutputBuffer& telemetry = device_.telemetry.output();
  if (!replying()) return Send(telemetry, telemetry.size()) != 0;
  if (telemetry_bytes_before_reply_ == 0) return Send(reply_, reply_.size()) != 0;
  const size_t sent = Send(telemetry, telemetry_bytes_before_reply_);
  telemetry_bytes_before_reply_ -= sent;
  return sent != 0;
}

size_t Console::Send(OutputBuffer& buffer, size_t most_bytes) {
  if (most_bytes == 0) return 0;
  const std::string_view front = buffer.Front();
  const size_t sent = device_.board.WriteSerial({front.data(), std::min(front.size(), most_bytes)});
  buffer.Consume(sent);
  return sent;
}

bool Console::Receive() {
  if (unread_.empty()) unread_ = {received_.data(), device_.board.ReadSerial(received_)};
  if (unread_.empty()) return false;
  while (!unread_.empty() && running_ == nullptr) {
    if (reader_.Add(unread_.front())) Start(reader_.line());
    unread_.remove_prefix(1);
  }
  // At once, so that no frame queues telemetry between a command's place in the output and its effect.
  if (running_ != nullptr) Continue();
  return true;
}

void Console::Start(std::string_view line) {
  while (line.ends_with(' ')) line.remove_suffix(1);
  piece_ = 0;
  reply_begun_ = false;
  if (reader_.too_long()) {
    running_ = RefuseLongLine;
    return;
  }
  running_ = line == "help" || line == "settings" ? ListCommands : RefuseUnknownCommand;
  for (size_t index = 0; const ConsoleCommand* command = CommandAt(index); ++index) {
    if (const auto arguments = ArgumentsFor(*command, line)) {
      running_ = command->run;
      arguments_ = *arguments;
      return;
    }
  }
}

void Console::Continue() {
  if (!reply_begun_) telemetry_bytes_before_reply_ = device_.telemetry.output().size();
  Reply reply = running_({device_, arguments_, piece_++, reply_});
  if (!reply_.Commit()) {
    reply_.EndLine().Text("ERROR: Reply too long").EndLine();
    reply_.Commit();
    reply = Reply::kDone;
  }
  reply_begun_ = reply_begun_ || reply_.size() != 0;
  if (reply == Reply::kMore) return;
  running_ = nullptr;
  reader_.Clear();
}

}  // namespace tactus::fw
