#include <algorithm>
#include <array>

#include "firmware/audio/gain_control.h"
#include "firmware/base/json_writer.h"
#include "firmware/base/parse.h"
#include "firmware/console/command.h"
#include "firmware/console/subsystems.h"

namespace tactus::fw {
namespace {

Reply AnswerPing(const Request& request) {
  const std::optional<uint32_t> id = request.arguments.empty() ? 0 : ParseUnsigned(request.arguments);
  if (!id) return AnswerQuoting(request, "Invalid value: ", request.arguments);
  JsonWriter(request.out).String("type", "PONG").Whole("id", *id).Whole("t", request.device.board.Now()).EndLine();
  return Reply::kDone;
}

Reply ChooseStream(const Request& request) {
  const std::string_view word = request.arguments;
  Telemetry& telemetry = request.device.telemetry;
  AudioLineOptions& options = telemetry.audio_options();
  if (word == "off" || word == "on") {
    telemetry.Start(word == "on" ? Stream::kAudio : Stream::kOff);
    return Answer(request, "OK");
  }
  if (word == "events" || word == "levels") {
    telemetry.Start(word == "events" ? Stream::kEvents : Stream::kLevels);
  } else if (word == "capture") {
    // Nothing heard before the first sample may have a say, or the capture could not be replayed.
    request.device.ForgetAllHeard();
    telemetry.Start(Stream::kCapture);
  } else if (word == "fast" || word == "debug") {
    telemetry.Start(Stream::kAudio);
    (word == "fast" ? options.fast : options.debug) = true;
  } else if (word == "normal") {
    options = {};
  } else {
    return Answer(request, "Usage: stream on|off|fast|debug|normal|events|levels|capture");
  }
  return AnswerQuoting(request, "OK ", word);
}

Reply ResetHearing(const Request& request) {
  request.device.ForgetAllHeard();
  return Answer(request, "OK reset");
}

Reply LockMicGain(const Request& request) {
  Subsystems& device = request.device;
  const std::optional<float> wanted = request.arguments.empty() ? device.mic_gain : ParseDecimal(request.arguments);
  if (!wanted) return AnswerQuoting(request, "Invalid value: ", request.arguments);
  const float gain = std::clamp<float>(*wanted, 0, kMaxMicGain);
  if (gain != *wanted) {
    request.out.Text("WARNING: Gain ").Fixed(*wanted, 0).Text(" out of range (0-80), will be clamped").EndLine();
  }
  device.listener.LockGain(static_cast<uint8_t>(gain));
  device.ApplyMicGain();
  request.out.Text("OK locked at ").Whole(device.mic_gain);
  return Answer(request, "");
}

Reply UnlockMicGain(const Request& request) {
  request.device.listener.UnlockGain();
  request.device.ApplyMicGain();
  return Answer(request, "OK unlocked");
}

Reply ChooseLogLevel(const Request& request) {
  constexpr std::array<std::string_view, 5> kNames = {"off", "error", "warn", "info", "debug"};
  LogLevel& level = request.device.telemetry.log_level();
  if (request.arguments.empty()) return AnswerQuoting(request, "Log level: ", kNames[static_cast<size_t>(level)]);
  const auto* name = std::ranges::find(kNames, request.arguments);
  if (name == kNames.end()) return Answer(request, "Usage: log off|error|warn|info|debug");
  level = static_cast<LogLevel>(name - kNames.begin());
  return AnswerQuoting(request, "OK log ", *name);
}

Reply ChooseDebugChannel(const Request& request) {
  // The last three have no lines of their own, but existing tools switch them.
  constexpr std::array<std::string_view, 6> kNames = {"all", "transient", "rhythm", "audio", "generator", "ensemble"};
  std::string_view state = request.arguments;
  const std::string_view name = TakeWord(state);
  if (std::ranges::find(kNames, name) == kNames.end() || (state != "on" && state != "off")) {
    return Answer(request, "Usage: debug transient|rhythm|all on|off");
  }
  DebugChannels& channels = request.device.telemetry.debug_channels();
  if (name == "all" || name == "transient") channels.transient = state == "on";
  if (name == "all" || name == "rhythm") channels.rhythm = state == "on";
  request.out.Text("OK debug ").Text(name).Text(" ");
  return Answer(request, state);
}

Reply RebootToApplication(const Request& request) {
  request.device.reboot = RebootTarget::kApplication;
  return Answer(request, "Rebooting...");
}

Reply RebootToBootloader(const Request& request) {
  request.device.reboot = RebootTarget::kBootloader;
  return Answer(request, "Entering UF2 bootloader...");
}

constexpr auto kControlCommands = std::to_array<ConsoleCommand>({
    {"ping", "[N]", "read the device's clock", AnswerPing},
    {"stream", "on|off|fast|debug|normal|events|levels|capture", "choose the telemetry", ChooseStream},
    {"test reset", "", "forget all that was heard", ResetHearing},
    {"test lock hwgain", "[0-80]", "hold the microphone's gain", LockMicGain},
    {"test unlock hwgain", "", "let the gain adapt again", UnlockMicGain},
    {"log", "[off|error|warn|info|debug]", "read or choose the log level", ChooseLogLevel},
    {"debug", "transient|rhythm|all on|off", "switch extra lines", ChooseDebugChannel},
    {"reboot", "", "restart; unsaved settings are lost", RebootToApplication},
    {"bootloader", "", "restart as a UF2 drive", RebootToBootloader},
});

}  // namespace

std::span<const ConsoleCommand> ControlCommands() { return kControlCommands; }

}  // namespace tactus::fw
