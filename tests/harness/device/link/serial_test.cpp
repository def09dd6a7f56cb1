#include <fcntl.h>
#include <gmock/gmock.h>
#include <sys/ioctl.h>
#include <termios.h>

#include <thread>

#include "harness/base/errors.h"
#include "harness/base/host_clock.h"
#include "harness/device/connection.h"
#include "harness/device/link/serial_port.h"
#include "harness/simulation/pty/pty_port.h"
#include "harness/simulation/virtual_device.h"
#include "tests/support/paths.h"
#include "tests/support/process.h"

namespace tactus {
namespace {

using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

constexpr std::chrono::seconds kSerialTestPatience{60};

class Serial : public ::testing::Test {
 protected:
  void DeviceSays(std::string_view bytes) {
    port_->Read();
    port_->Write(bytes);
    port_->Flush();
  }

  // Answers as our firmware does, but ignores what comes in the first seconds.
  std::jthread RunFirmware(double boot_s = 0) {
    return std::jthread([this, booted_s = HostSeconds() + boot_s](const std::stop_token& stop) {
      const auto device = BootHostDevice("FROM-INFO");
      while (SleepSeconds(0.002, stop)) {
        const std::string bytes = port_->Read();
        if (HostSeconds() > booted_s) device->WriteSerial(bytes);
        port_->Write(device->ReadSerial());
        port_->Flush();
      }
    });
  }

  testing::TempDir dir_;
  std::string path_ = dir_ / "dev0";
  std::optional<PtyPort> port_{std::in_place, path_, UsbListing{dir_.path(), "FROM-USB", 10}};
};

TEST_F(Serial, CarriesLinesBothWaysAndJoinsHalves) {
  SerialLink link(path_);
  link.Send("ping 1");
  std::string received;
  EXPECT_TRUE(testing::WaitUntil([&] { return (received += port_->Read()) == "ping 1\n"; }));
  DeviceSays("fir");
  EXPECT_EQ(link.Receive(std::chrono::milliseconds(20)), std::nullopt);
  DeviceSays("st\r\nsecond\n");
  EXPECT_EQ(link.Receive(kSerialTestPatience), "first");
  EXPECT_EQ(link.Receive(kSerialTestPatience), "second");
}

TEST_F(Serial, UnpluggingIsAnErrorAndNotASilence) {
  SerialLink link(path_);
  port_.reset();
  EXPECT_THROW(link.Receive(kSerialTestPatience), DeviceError);
  EXPECT_THROW(link.Send("x"), DeviceError);
}

TEST_F(Serial, LeavesDtrHighOnClosing) {
  const FileDescriptor terminal(::open(path_.c_str(), O_RDWR | O_NOCTTY));
  termios settings{};
  ::tcgetattr(terminal.get(), &settings);
  settings.c_cflag |= HUPCL;
  ASSERT_EQ(::tcsetattr(terminal.get(), TCSANOW, &settings), 0);
  {
    const SerialLink opened_and_closed(path_);
  }
  ::tcgetattr(terminal.get(), &settings);
  EXPECT_EQ(settings.c_cflag & HUPCL, 0);
  EXPECT_EQ(::cfgetospeed(&settings), B115200);
}

TEST_F(Serial, OurOwnBoardGetsItsPortSettingsBackButNeverATouchOf1200Baud) {
  const std::jthread firmware = RunFirmware();
  const FileDescriptor terminal(::open(path_.c_str(), O_RDWR | O_NOCTTY));
  const auto settings_now = [&] {
    termios settings{};
    ::tcgetattr(terminal.get(), &settings);
    return settings;
  };
  for (const auto& [found, left] : {std::pair{B9600, B9600}, std::pair{B1200, B115200}}) {
    termios before = settings_now();
    before.c_cflag |= HUPCL;
    before.c_lflag |= ICANON;
    ::cfsetspeed(&before, found);
    ASSERT_EQ(::tcsetattr(terminal.get(), TCSANOW, &before), 0);
    {
      const Connection connection({path_}, {}, 60);
      EXPECT_NE(settings_now().c_cflag & HUPCL, 0) << "a kill must not leave it cleared";
      EXPECT_EQ(settings_now().c_lflag & (ICANON | ECHO), 0);
    }
    const termios after = settings_now();
    EXPECT_NE(after.c_cflag & HUPCL, 0);
    EXPECT_EQ(after.c_lflag, before.c_lflag);
    EXPECT_EQ(::cfgetospeed(&after), left);
  }
}

TEST_F(Serial, TheErrorNamesWhoHoldsThePort) {
  const testing::Process holder({"flock", "--no-fork", path_, "sh", "-c", "echo held; exec sleep 100"});
  ASSERT_TRUE(testing::WaitUntil([&] { return !holder.out().empty(); }));
  EXPECT_THAT([&] { Connection({path_}); },
              ThrowsMessage<DeviceError>(HasSubstr("(pid " + std::to_string(holder.pid()) + ")")));
}

// The search for other holders is slow, and until the port is set up the driver echoes. In packet mode the master is
// told of each change of flow control, so a port that the search refuses shows whether it had been set up by then.
TEST(SerialPort, StopsTheEchoBeforeItLooksForOtherHolders) {
  if (::geteuid() != 0) GTEST_SKIP() << "only root may open a claimed port";
  const FileDescriptor master(::posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC));
  ASSERT_EQ(::unlockpt(master.get()), 0);
  const std::string path = ::ptsname(master.get());
  const testing::Process holder({"sh", "-c", "exec 3<>" + path + "; echo held; exec sleep 100"});
  ASSERT_TRUE(testing::WaitUntil([&] { return !holder.out().empty(); }));
  const FileDescriptor terminal(::open(path.c_str(), O_RDWR | O_NOCTTY));
  ::ioctl(terminal.get(), TIOCEXCL);
  const int on = 1;
  ::ioctl(master.get(), TIOCPKT, &on);
  char status = 0;
  ASSERT_EQ(::read(master.get(), &status, 1), -1);

  EXPECT_THROW(SerialPort{path}, PortBusy);
  ASSERT_EQ(::read(master.get(), &status, 1), 1);
  EXPECT_EQ(status, TIOCPKT_DOSTOP) << "the holder's settings must have been put back";
}

TEST_F(Serial, WaitsOutAProgramThatProbesThePort) {
  const std::jthread firmware = RunFirmware();
  const testing::Process prober({"sh", "-c", "exec 3<>" + path_ + "; printf AT >&3; echo held; exec sleep 100"});
  ASSERT_TRUE(testing::WaitUntil([&] { return !prober.out().empty(); }));
  const FileDescriptor terminal(::open(path_.c_str(), O_RDWR | O_NOCTTY));
  ::ioctl(terminal.get(), TIOCEXCL);
  EXPECT_THROW(SerialPort{path_}, PortBusy);
  const std::jthread leave([&] {
    SleepSeconds(1.5);
    ::ioctl(terminal.get(), TIOCNXCL);
  });
  EXPECT_EQ(Connection({path_}, {}, 60).info().id, "FROM-INFO");
}

TEST_F(Serial, WaitsForASlowBootAndTakesTheUsbSerialAsIdentity) {
  const std::jthread firmware = RunFirmware(6);
  EXPECT_EQ(Connection(ResolvePorts({path_}, dir_.path()).at(0)).info().id, "FROM-USB");
}

TEST_F(Serial, ATimeoutLeaksNoDescriptor) {
  const auto open_descriptors = [] { return std::distance(std::filesystem::directory_iterator("/proc/self/fd"), {}); };
  const auto before = open_descriptors();
  for (int attempt = 0; attempt < 3; ++attempt) {
    SerialLink link(path_);
    EXPECT_THROW(DeviceClient(link, std::chrono::milliseconds(5)), DeviceError);
  }
  EXPECT_EQ(open_descriptors(), before);
}

TEST_F(Serial, AutoFindsBoardsByUsbIdInOrder) {
  const PtyPort second(dir_ / "dev1", UsbListing{dir_.path(), "SECOND", 2});
  const PtyPort bootloader(dir_ / "dev2", UsbListing{dir_.path(), "BOOT", 3});
  const PtyPort modem(dir_ / "dev3", UsbListing{dir_.path(), "MODEM", 4});
  dir_.Write("sys/class/tty/ttyACM3/idProduct", "0045\n");
  dir_.Write("sys/class/tty/ttyACM4/idVendor", "1199\n");
  const std::vector<PortInfo> ports = ResolvePorts({"auto"}, dir_.path());
  ASSERT_EQ(ports.size(), 2);
  EXPECT_EQ(std::tuple(ports[0].usb_serial, ports[1].path), std::tuple("SECOND", dir_ / "dev/ttyACM10"));
  EXPECT_EQ(DiscoverPorts(dir_.path()).size(), 3);
}

TEST_F(Serial, RefusesWrongPortsClearly) {
  EXPECT_THAT([&] { ResolvePorts({path_, "auto"}, dir_.path()); }, ThrowsMessage<InputError>(HasSubstr("twice")));
  EXPECT_THAT([&] { ResolvePorts({"auto"}, dir_ / "none"); }, ThrowsMessage<InputError>(HasSubstr("2886:8045")));
  EXPECT_THAT([&] { SerialPort(dir_ / "gone"); }, ThrowsMessage<InputError>(HasSubstr("gone: cannot open")));
  EXPECT_THAT([&] { SerialPort(dir_.Write("file", "")); }, ThrowsMessage<InputError>(HasSubstr("not a serial")));
}

}  // namespace
}  // namespace tactus
