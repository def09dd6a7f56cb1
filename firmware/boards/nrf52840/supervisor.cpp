#include "firmware/boards/nrf52840/supervisor.h"

#include "firmware/boards/nrf52840/boot_record.h"
#include "firmware/boards/nrf52840/processor.h"

extern "C" tactus::fw::nrf::BootRecord image_boot_record;  // placed by image.ld

namespace tactus::fw::nrf {
namespace {

// The watchdog outlasts a software reset, so the bootloader has to live with this too. It feeds it between writes.
constexpr uint32_t kWatchdogSeconds = 5;
constexpr uint32_t kWatchdogTicksPerSecond = 32'768;
constexpr uint32_t kAskForUf2Drive = 0x57;

ResetCause TakeResetCause() {
  const uint32_t reasons = Read("POWER.RESETREAS");
  Write("POWER.RESETREAS", reasons);
  // After a pin reset the other bits mean nothing (erratum 136).
  if (reasons == 0 || Fields("POWER.RESETREAS RESETPIN=Detected").Match(reasons)) return ResetCause::kPowerOrButton;
  return Fields("POWER.RESETREAS DOG=Detected").Match(reasons) ? ResetCause::kWatchdog : ResetCause::kSoftware;
}

void StartWatchdog() {
  if (Is("WDT.RUNSTATUS RUNSTATUS=Running")) return;  // and can no longer be configured
  Configure("WDT.CONFIG SLEEP=Run HALT=Pause");
  Write("WDT.CRV", kWatchdogSeconds * kWatchdogTicksPerSecond - 1);
  Configure("WDT.RREN RR0=Enabled");
  Trigger("WDT.TASKS_START");
}

}  // namespace

void BeginSupervisedBoot() {
  if (!image_boot_record.Begin(TakeResetCause())) RestartInto(RebootTarget::kBootloader);
  StartWatchdog();
  FeedWatchdog();
}

void MarkBootStable() { image_boot_record.Finish(); }

// Every reload register, since a watchdog started by the firmware before this one may wait for any of them.
void FeedWatchdog() {
  constexpr Fields kReload = "WDT.RR[0] RR=Reload";
  for (uint32_t address = kReload.address; address <= Register("WDT.RR[7]").address; address += sizeof(uint32_t)) {
    WriteWord(address, kReload.named_bits);
  }
}

void RestartInto(RebootTarget target) {
  MarkBootStable();
  Configure("POWER.GPREGRET GPREGRET", target == RebootTarget::kBootloader ? kAskForUf2Drive : 0);
  ResetChip();
}

}  // namespace tactus::fw::nrf
