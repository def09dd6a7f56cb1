#include "harness/simulation/chip/emulated_board.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>
#include <utility>

#include "firmware/base/time.h"

namespace tactus::emu {
namespace {

constexpr uint32_t kFactoryDataStart = 0x10000000;
constexpr uint32_t kChipIdOffset = 0x60;
// RAM that the bootloader leaves alone, and RAM that it overwrites. Nothing else is mapped, so that an overflowing
// stack or a use of the SoftDevice's RAM faults.
constexpr uint32_t kKeptRamOffset = 0x6000;
constexpr uint32_t kKeptRamBytes = 0x1000;
constexpr uint32_t kSoftDeviceRamOffset = 0x7000;  // on the bus, for the one word that the bootloader counts in
constexpr uint32_t kMainRamOffset = 0x8000;
constexpr uint8_t kRamGarbage = 0xA5;

constexpr uint64_t kFrameMicroseconds = fw::kFrameSamples * 1'000'000 / fw::kSampleRateHz;
constexpr uint64_t kWorkOfInstruction = 3;

// Limits that turn a runaway image into an error.
constexpr uint64_t kWorkOfHang = 24'000'000;  // without sleeping or feeding the watchdog
constexpr uint64_t kWorkOfRun = 200'000'000;  // in answer to one frame or packet
constexpr int kMaxBootsInRun = 8;
constexpr int kMaxBootSeconds = 8;

bool IsBootloadersCount(uint32_t address) {
  if (address - kRamStart >= kMainRamOffset) return false;
  if (address == Bootloader::kCountAddress) return true;
  throw Misuse(fmt::format("it used 0x{:X}, below its own RAM; the stack may have overflowed", address));
}

}  // namespace

EmulatedBoard::EmulatedBoard(const Uf2Image& image, uint64_t chip_id)
    : code_(kApplicationEnd - kApplicationStart, 0xFF), factory_data_(0x1000, 0xFF) {
  std::memcpy(&factory_data_[kChipIdOffset], &chip_id, sizeof chip_id);
  LoadCode(image);
}

// With a new CPU, since the old one keeps the code that it has translated.
void EmulatedBoard::LoadCode(const Uf2Image& image) {
  // An image that reaches into the pages of models takes their place.
  const uint32_t image_pages = image.flash.size() / DataFlash::kPageBytes + 2;
  const uint32_t code_end =
      std::clamp(kApplicationStart + image_pages * DataFlash::kPageBytes, DataFlash::kStart, kApplicationEnd);
  for (uint32_t address = DataFlash::kStart; address < code_end; address += DataFlash::kPageBytes)
    data_flash_.PageAt(address) = {};
  cpu_ = OpenCpu(*this, code_end - 4);
  work_at_run_start_ = 0;
  std::ranges::copy(image.flash, code_.begin());
  cpu_->MapRom(kApplicationStart, std::span(code_).first(code_end - kApplicationStart));
  cpu_->MapRom(kFactoryDataStart, factory_data_);
  cpu_->MapRam(kRamStart + kKeptRamOffset, std::span(world_.ram).subspan(kKeptRamOffset, kKeptRamBytes));
  cpu_->MapRam(kRamStart + kMainRamOffset, std::span(world_.ram).subspan(kMainRamOffset));
  cpu_->MapBus(kRamStart + kSoftDeviceRamOffset, kMainRamOffset - kSoftDeviceRamOffset);
  cpu_->MapBus(code_end, DataFlash::kStart + DataFlash::kBytes - code_end);
  cpu_->MapBus(0x40000000, 0x80000);
  cpu_->MapBus(0x50000000, 0x1000);
  cpu_->MapBus(0xE0000000, 0x100000);
}

void EmulatedBoard::PowerOn() {
  std::ranges::fill(world_.ram, kRamGarbage);
  bootloader_.count_word = 0;
  chip_.reset();
  watchdog_.emplace(world_);
  Reset(0);
  Settle();
}

void EmulatedBoard::Install(const Uf2Image& image) {
  LoadCode(image);
  Reset(0);
  Settle();
}

void EmulatedBoard::Hear(std::span<const float> frame) {
  PassFrame(frame);
  Settle();
}

void EmulatedBoard::HearInTime(std::span<const float> frame, double cycles_per_instruction) {
  constexpr uint64_t kSliceUs = 100;
  constexpr double kCyclesInSlice = 64.0 * kSliceUs;
  // Through a hub, a packet is estimated to take 115 to 230 us.
  constexpr uint64_t kPacketUs = 200;
  in_time_ = true;
  boots_in_run_ = 0;
  work_at_run_start_ = cpu_->work();
  for (uint64_t passed_us = 0; passed_us < kFrameMicroseconds && !in_bootloader_; passed_us += kSliceUs) {
    if (passed_us % kPacketUs == 0) peer_->Step(chip_->usbd);
    RunForCycles(kCyclesInSlice, cycles_per_instruction);
    world_.now_us += kSliceUs;
    chip_->pwm.CatchUp();
    chip_->second_pwm.CatchUp();
  }
  cpu_->PauseAt(std::nullopt);
  in_time_ = false;
  if (!in_bootloader_) DeliverFrame(frame);
}

void EmulatedBoard::RunForCycles(double cycles, double cycles_per_instruction) {
  for (cycles_owed_ -= cycles; cycles_owed_ < 0;) {
    if (asleep_ && chip_->PendingLine()) asleep_ = false;
    if (asleep_ || in_bootloader_ || world_.now_us < world_.stalled_until_us) {
      cycles_owed_ = 0;
      return;
    }
    const uint64_t before = cpu_->instructions();
    cpu_->PauseAt(before + 1 + static_cast<uint64_t>(-cycles_owed_ / cycles_per_instruction));
    HandleStop(RunOnce());
    cycles_owed_ += cycles_per_instruction * static_cast<double>(cpu_->instructions() - before);
  }
}

void EmulatedBoard::Ground(uint32_t pin, bool grounded) {
  world_.grounded_pins = (world_.grounded_pins & ~(uint64_t{1} << pin)) | uint64_t{grounded} << pin;
  if (chip_) chip_->gpio.Sense();
}

void EmulatedBoard::Type(std::string_view bytes) {
  for (size_t offset = 0; offset < bytes.size(); offset += Usbd::kPacketBytes) {
    host_.Send(bytes.substr(offset, Usbd::kPacketBytes));
    Settle();
  }
}

void EmulatedBoard::Settle() {
  static constexpr std::array<float, fw::kFrameSamples> kSilence{};
  const uint64_t deadline_us = world_.now_us + kMaxBootSeconds * 1'000'000ULL;
  for (RunUntilAsleep(); !in_bootloader_ && world_.cable_plugged && !peer_->is_enumerated(); RunUntilAsleep()) {
    if (world_.now_us >= deadline_us) throw Misuse(fmt::format("it did not appear on USB in {} s", kMaxBootSeconds));
    PassFrame(kSilence);
  }
}

uint32_t EmulatedBoard::DeepestStackBytes() const {
  const auto deepest =
      std::find_if(world_.ram.begin() + kMainRamOffset, world_.ram.end(), [](uint8_t b) { return b != kRamGarbage; });
  return Vector(0) - kRamStart - (deepest - world_.ram.begin());
}

uint32_t EmulatedBoard::Load(uint32_t address, unsigned bytes) {
  if (address - DataFlash::kStart < DataFlash::kBytes) return data_flash_.WordAt(address).bits >> address % 4 * 8;
  if (bytes != 4) throw Misuse(fmt::format("the read at 0x{:X} is not of a whole word", address));
  if (IsBootloadersCount(address)) return bootloader_.count_word;
  if (CycleCounter::Has(address)) return chip_->cycle_counter.Read(address, cpu_->work() / kWorkOfInstruction);
  // The host does not wait for the image to sleep. An odd interval lets it break in at ever different places.
  if (!in_time_ && ++bus_reads_ % 7 == 0) peer_->Step(chip_->usbd);
  return chip_->Read(address);
}

void EmulatedBoard::Store(uint32_t address, unsigned bytes, uint32_t value) {
  if (bytes != 4) throw Misuse(fmt::format("the write at 0x{:X} is not of a whole word", address));
  if (IsBootloadersCount(address)) {
    bootloader_.count_word = value;
    return;
  }
  chip_->Write(address, value);
  if (const uint32_t stall_us = chip_->nvmc.TakeStallUs(); stall_us > 0 && in_time_) {
    world_.stalled_until_us = world_.now_us + stall_us;
    cpu_->PauseAt(0);
  }
  if (watchdog_->TakeReload()) RenewAllowance();
  if (chip_->system.reset_requested()) cpu_->Halt();
}

// A reset, and the bootloader that follows it.
void EmulatedBoard::Reset(uint32_t reason) {
  if (++boots_in_run_ > kMaxBootsInRun) throw Misuse("it resets again and again");
  const uint32_t reasons = reason | (chip_ ? chip_->power.reset_reasons() : 0);
  uint32_t request = chip_ ? chip_->power.bootloader_request() : 0;
  if (reason == ClockAndPower::kWatchdogReset) {
    request = 0;
    watchdog_.emplace(world_);
    if (watchdog_loses_ram_) std::ranges::fill(world_.ram, kRamGarbage);
  }
  std::fill(world_.ram.begin() + kMainRamOffset, world_.ram.end(), kRamGarbage);
  chip_.emplace(world_, data_flash_, *watchdog_, reasons);
  peer_->Disconnect();
  RunBootloader(request);
  cpu_->Reset(Vector(0), Vector(1));
  asleep_ = false;
  boots_ += in_bootloader_ ? 0 : 1;
  RenewAllowance();
}

void EmulatedBoard::RunBootloader(uint32_t request) {
  Bootloader::Choice choice = bootloader_.AfterReset(request);
  const bool after_sleeping = std::exchange(slept_into_watchdog_, false);
  if (choice == Bootloader::Choice::kDrive) {
    if (watchdog_->is_running()) {
      world_.hazards.insert(
          "the watchdog runs on into the bootloader, and will reset a firmware that does not feed it");
    } else if (after_sleeping) {
      crashes_.pop_back();  // that was its way of stopping the watchdog
    }
    // Without a host the bootloader gives up after 3 s, and starts the image again.
    if (!world_.cable_plugged) choice = bootloader_.AfterReset(request);
  }
  in_bootloader_ = choice != Bootloader::Choice::kApplication;
  chip_->power.set_bootloader_request(request);
}

void EmulatedBoard::PassFrame(std::span<const float> frame) {
  if (in_bootloader_) return;
  world_.now_us += kFrameMicroseconds;
  chip_->pwm.CatchUp();
  chip_->second_pwm.CatchUp();
  DeliverFrame(frame);
}

void EmulatedBoard::DeliverFrame(std::span<const float> frame) {
  chip_->pdm.Record(frame);
  if (!watchdog_->has_expired()) return;
  ResetByWatchdog("it stopped feeding the watchdog");
  slept_into_watchdog_ = true;
}

void EmulatedBoard::RunUntilAsleep() {
  boots_in_run_ = 0;
  work_at_run_start_ = cpu_->work();
  RenewAllowance();
  while (!in_bootloader_) {
    if (asleep_) {
      while (peer_->Step(chip_->usbd)) continue;
      while (!chip_->PendingLine() && (chip_->second_pwm.HurryLoop() + chip_->pwm.HurryLoop()) > 0) continue;
      if (!chip_->PendingLine()) break;
      asleep_ = false;
      RenewAllowance();
    }
    HandleStop(RunOnce());
  }
  boots_in_run_ = 0;
  if (peer_->awaits_answer()) throw Misuse("USB host: the device sleeps with a request unanswered");
}

Cpu::Stop EmulatedBoard::RunOnce() {
  constexpr uint32_t kFirstInterruptVector = 16;
  const std::optional<uint32_t> line = chip_->PendingLine();
  if (!line || cpu_->interrupts_masked()) return cpu_->Resume(line.has_value());
  const Cpu::Stop stop = cpu_->Interrupt(Vector(kFirstInterruptVector + *line));
  if (stop == Cpu::Stop::kAsleep) throw Misuse("sleeping in an interrupt handler is not modelled");
  return stop;
}

void EmulatedBoard::HandleStop(Cpu::Stop stop) {
  if (stop == Cpu::Stop::kAsleep) {
    // Unicorn's FPU works whether or not it is switched on.
    if (!chip_->system.fpu_enabled()) throw Misuse("CPACR: the FPU was never switched on");
    asleep_ = true;
  } else if (stop == Cpu::Stop::kHalted) {
    Reset(ClockAndPower::kSoftwareReset);
  } else if (stop == Cpu::Stop::kOutOfWork) {
    ResetByWatchdog(fmt::format("it hung near 0x{:X}", cpu_->place()));
  } else if (stop == Cpu::Stop::kFault) {
    HandleFault();
  }
}

void EmulatedBoard::HandleFault() {
  constexpr uint32_t kHardFaultVector = 3;
  const std::string cause = fmt::format("it crashed near 0x{:X}: {}", cpu_->place(), cpu_->fault());
  const Cpu::Stop stop = cpu_->Interrupt(Vector(kHardFaultVector));
  if (stop != Cpu::Stop::kHalted && stop != Cpu::Stop::kFault) return ResetByWatchdog(cause);
  crashes_.push_back(cause);
  Reset(stop == Cpu::Stop::kHalted ? ClockAndPower::kSoftwareReset : ClockAndPower::kLockupReset);
}

void EmulatedBoard::ResetByWatchdog(const std::string& cause) {
  if (!watchdog_->is_running()) throw Misuse(cause + ", with no watchdog to restart it");
  crashes_.push_back(cause);
  Reset(ClockAndPower::kWatchdogReset);
}

void EmulatedBoard::RenewAllowance() {
  if (cpu_->work() - work_at_run_start_ > kWorkOfRun) throw Misuse("it never comes to rest in WFI");
  cpu_->LimitWork(cpu_->work() + kWorkOfHang);
}

uint32_t EmulatedBoard::Vector(uint32_t exception) const {
  const uint64_t offset = uint64_t{chip_->system.vector_table() - kApplicationStart} + 4 * exception;
  if (offset + 4 > code_.size()) throw Misuse("VTOR: only a table in the application's flash is modelled");
  uint32_t word = 0;
  std::memcpy(&word, &code_[offset], sizeof word);
  return word;
}

}  // namespace tactus::emu
