#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include "firmware/base/text_writer.h"

namespace tactus::fw {

struct Subsystems;

// A command is called once for each piece of its reply, with audio served in between. A piece fits in 2 KB.
struct Request {
  Subsystems& device;
  std::string_view arguments;
  size_t piece;
  TextWriter& out;
};

enum class Reply : uint8_t { kDone, kMore };

struct ConsoleCommand {
  std::string_view words;
  std::string_view arguments;  // as `help` shows them; empty when it takes none
  std::string_view help;       // empty for another name of a command, which `help` leaves out
  Reply (*run)(const Request&);
};

std::span<const ConsoleCommand> SettingCommands();
std::span<const ConsoleCommand> StatusCommands();
std::span<const ConsoleCommand> StorageCommands();
std::span<const ConsoleCommand> ModelCommands();
std::span<const ConsoleCommand> LightCommands();
std::span<const ConsoleCommand> ControlCommands();
std::span<const ConsoleCommand> BoardCommands();

// Removes and returns the first word, with the spaces after it.
std::string_view TakeWord(std::string_view& text);

// Both end a reply with one line.
Reply Answer(const Request& request, std::string_view line);
// Repeats what the user typed after `prefix`, shortened and with anything but printable ASCII replaced.
Reply AnswerQuoting(const Request& request, std::string_view prefix, std::string_view typed);

}  // namespace tactus::fw
