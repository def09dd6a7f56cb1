#include <gmock/gmock.h>

#include <algorithm>
#include <string>
#include <vector>

#include "firmware/boards/host/hosted_device.h"
#include "tests/firmware/boards/images.h"
#include "tests/support/process.h"

namespace tactus::testing {
namespace {

struct Transcript {
  std::string serial;
  std::string leds;
};

// As the QEMU image does it: one command before each frame.
Transcript ReplayOnHost(const std::vector<std::string>& commands, const TestSound& sound) {
  const auto device = std::make_unique<fw::HostedDevice>("QEMU");
  Transcript transcript;
  for (size_t frame = 0; frame < sound.frames(); ++frame) {
    if (frame < commands.size()) device->Type(commands[frame] + "\n");
    device->Hear(sound.Frame(frame));
    transcript.leds.append(device->board().leds().begin(), device->board().leds().end());
  }
  transcript.serial = device->TakeOutput();
  return transcript;
}

Transcript ReplayOnQemu(const std::vector<std::string>& commands, const TestSound& sound) {
  const TempDir folder;
  std::string lines;
  for (const std::string& command : commands) lines += command + "\n";
  folder.Write("commands.txt", lines);
  folder.Write("audio.f32", {reinterpret_cast<const char*>(sound.samples().data()), sound.samples().size_bytes()});
  const Finished run =
      Process({SourceDir() / "firmware/boards/qemu/run.sh", BuildDir() / "firmware/tactus-qemu.elf", folder.path()})
          .Wait();
  EXPECT_EQ(run.status, 0) << run.err;
  return {ReadText(folder / "serial.txt"), ReadText(folder / "leds.bin")};
}

void ExpectSameBytes(const std::string& host, const std::string& qemu, const char* what) {
  const size_t at = std::ranges::mismatch(host, qemu).in1 - host.begin();
  const size_t from = at - std::min<size_t>(at, 80);
  EXPECT_EQ(host.substr(from, 160), qemu.substr(from, 160)) << what << " differs at byte " << at;
}

// Returns what both said.
std::string ExpectIdenticalReplays(const std::vector<std::string>& choices, const TestSound& sound) {
  std::vector<std::string> commands = {UploadCommand("tube"), "reboot"};
  commands.insert(commands.end(), choices.begin(), choices.end());
  const Transcript host = ReplayOnHost(commands, sound);
  const Transcript qemu = ReplayOnQemu(commands, sound);
  ExpectSameBytes(host.serial, qemu.serial, "the console");
  ExpectSameBytes(host.leds, qemu.leds, "the light");
  EXPECT_THAT(host.serial, ::testing::Not(::testing::ContainsRegex("ERROR|Unknown|Invalid")));
  EXPECT_NE(host.leds.find_first_not_of('\0'), std::string::npos) << "the LEDs stayed dark";
  return host.serial;
}

std::vector<std::string> ChoicesOf(fw::SettingName setting) {
  std::vector<std::string> names;
  for (std::string_view rest = fw::kSettingTable[setting.index].choices; !rest.empty();) {
    names.emplace_back(fw::TakeUntil(rest, ','));
  }
  return names;
}

std::string NameOfChoice(const ::testing::TestParamInfo<std::string>& choice) { return choice.param; }

class TrackerOnCortexM4 : public ::testing::TestWithParam<std::string> {
 protected:
  static void ExpectIdenticalBeats(const TestSound& sound) {
    const std::string serial = ExpectIdenticalReplays({"set tracker " + GetParam(), "stream events"}, sound);
    EXPECT_NE(serial.find(R"("type":"BEAT")"), std::string::npos);
    EXPECT_NE(serial.find(R"("type":"STATE")"), std::string::npos);
  }
};

TEST_P(TrackerOnCortexM4, MatchesTheHostOnAPattern) { ExpectIdenticalBeats(TestSound::Pattern(8)); }

TEST_P(TrackerOnCortexM4, MatchesTheHostOnRealMusic) {
  SKIP_WITHOUT_SHARED();
  ExpectIdenticalBeats(TestSound::RealMusic(10));
}

INSTANTIATE_TEST_SUITE_P(Every, TrackerOnCortexM4, ::testing::ValuesIn(ChoicesOf("tracker")), NameOfChoice);

class GeneratorOnCortexM4 : public ::testing::TestWithParam<std::string> {};

// The debug stream prints the hearing's inner state at every frame.
TEST_P(GeneratorOnCortexM4, MatchesTheHost) {
  ExpectIdenticalReplays({"gen " + GetParam(), "effect hue", "stream debug", "stream fast"},
                         TestSound::Pattern(GetParam() == "show" ? 12 : 5));
}

INSTANTIATE_TEST_SUITE_P(Every, GeneratorOnCortexM4, ::testing::ValuesIn(ChoicesOf("generator")), NameOfChoice);

}  // namespace
}  // namespace tactus::testing
