#include <algorithm>
#include <csignal>
#include <cstdlib>

#include "harness/device/connection.h"
#include "harness/fleet/flash/flashing_rig.h"
#include "harness/store/images.h"
#include "tests/harness/cli/firmware/flash_bench.h"

namespace tactus::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

// Our firmware, under another build id.
class OtherBuild final : public VirtualDevice {
 public:
  OtherBuild(const std::string& serial, std::string build)
      : device_(BootHostDevice(serial)), build_(std::move(build)) {}

  void Hear(std::span<const float> frame) override { device_->Hear(frame); }
  void WriteSerial(std::string_view bytes) override { device_->WriteSerial(bytes); }
  std::string ReadSerial() override {
    std::string text = device_->ReadSerial();
    if (const size_t at = text.find(fw::BuildId()); at != std::string::npos) text.replace(at, build_.size(), build_);
    return text;
  }

 private:
  std::unique_ptr<VirtualDevice> device_;
  std::string build_;
};

// These boards cannot hear a speaker, so a play only notes which builds took part.
class BuildNotingRig final : public Rig {
 public:
  BuildNotingRig(const RigOptions& options, std::vector<std::string>& plays) : plays_(plays) {
    for (const auto& connection : ConnectAll(ResolvePorts(options.ports), {})) devices_.push_back(connection->info());
  }

  const std::vector<DeviceInfo>& devices() const override { return devices_; }
  double EstimatePlaySeconds(double music_s) const override { return music_s; }
  void Play(std::span<const PlayRequest> requests, const PlayObserver& observer, const std::stop_token&) override {
    for (size_t request = 0; request < requests.size(); ++request) {
      std::string& play = plays_.emplace_back();
      for (const DeviceInfo& device : devices_) play += device.id + device.build.front();
      observer.finished(request, {});
    }
  }

 private:
  std::vector<std::string>& plays_;
  std::vector<DeviceInfo> devices_;
};

class LiveImages : public ::testing::Test {
 protected:
  LiveImages() { ::setenv("TACTUS_SYSTEM_ROOT", usb_.root().c_str(), 1); }
  ~LiveImages() override { ::unsetenv("TACTUS_SYSTEM_ROOT"); }

  // The shipped image, with a build id of twelve such digits.
  std::string ImageOf(char digit) const {
    std::string flash = ReadUf2(ShippedImage()).flash;
    flash.replace(flash.find(fw::kBuildStampPrefix) + fw::kBuildStampPrefix.size(), 12, 12, digit);
    return files_.Write(std::string{digit} + ".uf2", PackUf2(flash));
  }

  void Plug(const std::string& serial, char digit) {
    usb_.Plug({serial, std::make_unique<OtherBuild>(serial, std::string(12, digit)),
               [serial](Firmware, const std::string& path) {
                 return std::make_unique<OtherBuild>(serial, ReadUf2(path).build);
               }});
  }

  std::unique_ptr<Connection> Connect(const std::string& serial) const {
    const std::vector<PortInfo> ports = DiscoverPorts();
    return std::make_unique<Connection>(*std::ranges::find(ports, serial, &PortInfo::usb_serial), std::stop_token());
  }

  std::vector<std::string> Compare() const {
    return {"compare",
            "--ports",
            "auto",
            "--a-image",
            ImageOf('1'),
            "--b-image",
            ImageOf('2'),
            "--patterns",
            "strong-beats,full-mix",
            "--audio-device",
            "null",
            "--db",
            files_ / "results.db"};
  }

  TempDir files_;
  FakeUsb usb_;
};

TEST_F(LiveImages, SidesSwapOnceAndEachBoardGetsBackItsFirmwareAndUnsavedSettings) {
  Plug("A", '1');
  Plug("B", '3');
  Connect("B")->client().Apply({{"bpmmin", "77"}});
  Database database(files_ / "results.db", Database::Access::kCreate);
  KeepImage(database, ReadUf2(ImageOf('3')));
  const std::vector images = {ReadTestedImage("a_image", ImageOf('1')), ReadTestedImage("b_image", ImageOf('2'))};
  std::vector<std::string> plays;
  std::vector<size_t> finished;
  {
    FlashingOptions options{
        {}, images, false, [&](const RigOptions& rig) { return std::make_unique<BuildNotingRig>(rig, plays); }};
    options.rig.ports = {"auto"};
    const FlashingRig flashing = OpenFlashingRig(database, options);
    EXPECT_EQ(flashing.most_writes, 3);
    const PlayRequest first{nullptr, 0, {Configuration(), Configuration()}, {}, {}, {images[0].id, images[1].id}};
    PlayRequest swapped = first;
    std::ranges::reverse(swapped.images);
    flashing.rig->Play(std::vector{first, first, swapped, swapped},
                       {[&](size_t request, const auto&) { finished.push_back(request); }, {}}, {});
  }
  EXPECT_THAT(plays, ElementsAre("A1B2", "A1B2", "A2B1", "A2B1"));
  EXPECT_THAT(finished, ElementsAre(0, 1, 2, 3));
  EXPECT_LE(std::ranges::count(usb_.events(), "B written"), 3);
  EXPECT_EQ(Connect("A")->info().build, "111111111111");
  const DeviceInfo second = Connect("B")->info();
  EXPECT_EQ(std::pair(second.build, second.found.at("bpmmin")),
            std::pair(std::string("333333333333"), std::string("77")));
}

TEST_F(LiveImages, ThePlanCountsTheWritesAndSaysWhatCannotBePutBack) {
  Plug("A", '1');
  Plug("B", '3');
  std::vector<std::string> words = Compare();
  const Finished refused = RunHarness(words);
  EXPECT_EQ(refused.status, 2);
  EXPECT_THAT(refused.err, HasSubstr("B (build 333333333333) cannot be put back"));
  words.insert(words.end(), {"--allow-flash-writes", "--dry-run", "--json"});
  const Json plan = RunHarness(words).json();
  EXPECT_EQ(plan["flash_writes"], 3);
  EXPECT_EQ(plan["plays"], 4);
  EXPECT_THAT(DumpJson(plan["notes"]), HasSubstr("an image under test will stay there"));
  EXPECT_TRUE(usb_.events().empty());
}

TEST_F(LiveImages, AfterAKillResumingFirstPutsBackWhatTheBoardHad) {
  Plug("A", '2');
  Process killed(Harness(Compare()));
  ASSERT_TRUE(WaitUntil([&] { return std::ranges::count(usb_.events(), "A written") == 1; })) << killed.err();
  killed.Signal(SIGKILL);
  killed.Wait();
  ASSERT_TRUE(WaitUntil([&] { return DiscoverPorts().size() == 1 && !DiscoverPorts()[0].in_bootloader; }));
  EXPECT_EQ(Connect("A")->info().build, "111111111111");

  // It gets as far as the clicks, which this board cannot hear.
  const Finished resumed = RunHarness({"resume", "1", "--db", files_ / "results.db"});
  EXPECT_THAT(resumed.err,
              ::testing::ContainsRegex("Putting build 222222222222 back on A.*Flashing A with 1.uf2.*Putting build 2"));
  EXPECT_EQ(Connect("A")->info().build, "222222222222");
}

}  // namespace
}  // namespace tactus::testing
