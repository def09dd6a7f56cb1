#include <array>

#include "firmware/base/json_writer.h"
#include "firmware/console/command.h"
#include "firmware/console/music_json.h"
#include "firmware/console/subsystems.h"
#include "firmware/platform/build_id.h"
#include "firmware/rhythm/tempo.h"
#include "firmware/settings/version.h"

namespace tactus::fw {
namespace {

void WriteConfigMembers(JsonWriter& json, const Subsystems& device) {
  if (!device.configured()) {
    json.Bool("configured", false).Bool("safeMode", true);
    return;
  }
  const DeviceConfig& config = *device.store.saved().config;
  json.String("id", config.id.view()).String("name", config.name.view());
  json.Whole("width", config.width).Whole("height", config.height);
  json.Whole("leds", static_cast<int64_t>(config.led_count())).Bool("configured", true);
}

Reply DescribeDevice(const Request& request) {
  Subsystems& device = request.device;
  JsonWriter json(request.out);
  json.String("version", kFirmwareVersion);
  WriteConfigMembers(json.Open("device"), device);
  json.Close();
  json.String("dialect", "tactus").String("sn", device.board.serial_number()).String("build", BuildId());
  json.String("commit", Commit()).Whole("commitTime", kCommitTime);
  json.Whole("settingsVersion", SETTINGS_VERSION).Bool("simulated", device.board.simulated()).Bool("capture", true);
  json.String("model", neural::ModelIdText(device.listener.model().id()).view());
  json.Whole("audioOverruns", device.clock.overruns()).Whole("audioSamplesLost", device.clock.samples_lost());
  json.Whole("linesDropped", device.telemetry.lines_dropped());
  json.Whole("millis", device.clock.MillisAt(device.board.Now()));
  if (const std::optional<uint8_t> gain = device.listener.gain_lock()) {
    json.Whole("gainLock", *gain);
  } else {
    json.Key("gainLock").Text("null");
  }
  json.EndLine();
  return Reply::kDone;
}

Reply DescribeBeat(const Request& request) {
  const MusicState& music = request.device.listener.state();
  JsonWriter json(request.out);
  json.Fixed("bpm", music.bpm, 1).Fixed("phase", music.phase, 3).Fixed("periodicity", music.periodicity, 3);
  json.Fixed("confidence", music.confidence, 3).Whole("beatCount", music.beat_count);
  json.Fixed("beatPeriod", BeatPeriodFrames(music), 0).Fixed("stability", music.beat_stability, 3).EndLine();
  return Reply::kDone;
}

Reply DescribeRhythm(const Request& request) {
  JsonWriter json(request.out);
  WriteRhythmMembers(json, request.device.listener.state(), request.device.clock,
                     request.device.telemetry.bpm_per_second());
  json.EndLine();
  return Reply::kDone;
}

Reply DescribeTempo(const Request& request) {
  const MusicState& music = request.device.listener.state();
  JsonWriter json(request.out);
  json.Fixed("bpm", music.bpm, 1);
  if (music.tempo_spectrum.size() == kTempoBins) {
    json.Fixed("firstBpm", BinToBpm(0), 2).Whole("binsPerOctave", kTempoBinsPerOctave);
  }
  WriteTempoSpectrum(json.Key("spectrum"), music);
  json.EndLine();
  return Reply::kDone;
}

Reply DescribeBattery(const Request& request) {
  const BatteryReading reading = request.device.board.ReadBattery();
  const BatteryMonitor& battery = request.device.battery;
  JsonWriter json(request.out);
  json.Open("battery").Fixed("voltage", reading.volts(), 2).Whole("percent", battery.Percent(reading));
  json.Bool("charging", reading.charging).Bool("connected", reading.millivolts != 0);
  json.Fixed("dimming", battery.dimming(), 2).Close().EndLine();
  return Reply::kDone;
}

constexpr auto kStatusCommands = std::to_array<ConsoleCommand>({
    {"json info", "", "identity, build and fault counts", DescribeDevice},
    {"json beat", "", "tempo and phase", DescribeBeat},
    {"json rhythm", "", "more of the tracker's state", DescribeRhythm},
    {"json tempo", "", "the evidence for each tempo", DescribeTempo},
    {"battery", "", "voltage, charge and dimming", DescribeBattery},
    {"batt", "", "", DescribeBattery},
});

}  // namespace

std::span<const ConsoleCommand> StatusCommands() { return kStatusCommands; }

}  // namespace tactus::fw
