#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "harness/device/uf2.h"
#include "harness/simulation/chip/bootloader.h"
#include "harness/simulation/chip/chip.h"
#include "harness/simulation/chip/cpu.h"
#include "harness/simulation/chip/usb_host.h"

namespace tactus::emu {

// A XIAO nRF52840 Sense with an image in its flash and a host on its cable. Code runs in no time, and time passes only
// in Hear, except in HearInTime. Crashes reset the board as they would a real one; a Misuse is thrown.
class EmulatedBoard final : private Bus {
 public:
  EmulatedBoard(const Uf2Image& image, uint64_t chip_id);

  // Also a power cycle. Each of these five ends with Settle.
  void PowerOn();
  // In the bootloader: it takes this image and starts it, with no reset in between.
  void Install(const Uf2Image& image);
  // One frame at the microphone, and 16 ms.
  void Hear(std::span<const float> frame);
  void Type(std::string_view bytes);
  // Runs until the image sleeps with nothing to wake it. After a reset, silence passes until it is back on USB.
  void Settle();

  // The same 16 ms as in Hear, but each instruction takes this many cycles, and flash, USB and the LEDs' wire take
  // their time too. The frame arrives at the end, and whatever the image has not finished by then is left for the next
  // call.
  void HearInTime(std::span<const float> frame, double cycles_per_instruction);
  // Joins a pin to ground, as a button does, or lets it go.
  void Ground(uint32_t pin, bool grounded);

  World& world() { return world_; }
  UsbHost& host() { return host_; }
  // In place of host(), before PowerOn.
  void ConnectTo(UsbPeer& peer) { peer_ = &peer; }
  Bootloader& bootloader() { return bootloader_; }
  const Chip& chip() const { return *chip_; }
  // The documentation allows it.
  void LoseRamOnWatchdogReset() { watchdog_loses_ram_ = true; }

  // It has asked for the UF2 drive, or the bootloader will not start it. Nothing runs until PowerOn or Install.
  bool in_bootloader() const { return in_bootloader_; }
  int boots() const { return boots_; }
  // Why each reset that the image did not intend came about.
  const std::vector<std::string>& crashes() const { return crashes_; }
  // In this boot, for an image whose stack is lowest in its RAM.
  uint32_t DeepestStackBytes() const;

 private:
  uint32_t Load(uint32_t address, unsigned bytes) override;
  void Store(uint32_t address, unsigned bytes, uint32_t value) override;

  void LoadCode(const Uf2Image& image);
  void Reset(uint32_t reason);
  void RunBootloader(uint32_t request);
  void PassFrame(std::span<const float> frame);
  void DeliverFrame(std::span<const float> frame);
  void RunForCycles(double cycles, double cycles_per_instruction);
  void RunUntilAsleep();
  Cpu::Stop RunOnce();
  void HandleStop(Cpu::Stop stop);
  void HandleFault();
  void ResetByWatchdog(const std::string& cause);
  void RenewAllowance();
  uint32_t Vector(uint32_t exception) const;

  std::vector<uint8_t> code_;
  std::vector<uint8_t> factory_data_;
  DataFlash data_flash_;
  World world_;
  std::optional<Watchdog> watchdog_;
  std::optional<Chip> chip_;
  Bootloader bootloader_;
  UsbHost host_;
  UsbPeer* peer_ = &host_;
  std::unique_ptr<Cpu> cpu_;

  bool asleep_ = false;
  bool in_time_ = false;
  double cycles_owed_ = 0;  // by which the processor has run ahead of the clock
  bool in_bootloader_ = false;
  bool slept_into_watchdog_ = false;  // that is how the last boot ended
  bool watchdog_loses_ram_ = false;
  int boots_ = 0;
  int boots_in_run_ = 0;
  uint64_t work_at_run_start_ = 0;
  uint32_t bus_reads_ = 0;
  std::vector<std::string> crashes_;
};

}  // namespace tactus::emu
