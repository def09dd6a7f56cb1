// The firmware on QEMU's Cortex-M4F. In the working folder it reads
//   audio.f32     the sound at the microphone: 16 kHz, mono, little-endian floats
//   commands.txt  one line is typed before each frame, until they run out
// and writes
//   serial.txt    all that the console said
//   leds.bin      every frame shown, in wire order
//   report.txt    lines of "name figure"; the counts are of the frames from the last command on

#include <algorithm>

#include "firmware/app/device.h"
#include "firmware/boards/qemu/replay_board.h"
#include "firmware/rhythm/tracker_slot.h"
#include "firmware/settings/settings.h"

namespace tactus::fw {
namespace {

constexpr uint32_t kTimerControl = 0x40000000;
constexpr uint32_t kTimerValue = 0x40000004;
constexpr uint32_t kTimerReload = 0x40000008;
constexpr uint64_t kNanosecondsPerTick = 40;
constexpr uint64_t kNanosecondsPerInstruction = 128;  // set by run.sh
constexpr uint32_t kStackPaint = 0x57AC57AC;

[[gnu::section(".vectors"), gnu::used]] constexpr VectorTable<1> kVectors;

StaticStorage<qemu::ReplayBoard> board_storage;
StaticStorage<Device> device_storage;

struct FrameCosts {
  uint32_t frames = 0;
  uint64_t total = 0;
  uint64_t worst = 0;
};

template <typename Work>
uint64_t CountInstructions(const Work& work) {
  const uint32_t start = ReadWord(kTimerValue);
  work();
  const uint32_t ticks = start - ReadWord(kTimerValue);
  return (ticks * kNanosecondsPerTick + kNanosecondsPerInstruction / 2) / kNanosecondsPerInstruction;
}

// The counter is tried on a loop of known length, since other QEMU options would give plausible but wrong figures.
void StartInstructionCounter() {
  constexpr uint32_t kLoopInstructions = 200'000;
  constexpr uint32_t kMostOverhead = 8;
  WriteWord(kTimerReload, UINT32_MAX);
  WriteWord(kTimerValue, UINT32_MAX);
  WriteWord(kTimerControl, 1);
  const uint64_t counted = CountInstructions([] {
    uint32_t turns = kLoopInstructions / 2;
    asm volatile("1: subs %0, #1\n bne 1b" : "+r"(turns) : : "cc", "memory");
  });
  if (counted - kLoopInstructions > kMostOverhead) qemu::Fail("the timer does not count instructions; use run.sh");
}

void RunUntilIdle() {
  for (;;) {
    while (device_storage.get().Poll()) continue;
    if (!board_storage.get().TakeRebootRequest()) return;
    device_storage.Construct(board_storage.get());
  }
}

FrameCosts Replay(qemu::ReplayBoard& board) {
  FrameCosts costs;
  for (;;) {
    if (board.TypeLine()) {
      RunUntilIdle();
      costs = {};
    }
    if (!board.RecordFrame()) return costs;
    const uint64_t instructions = CountInstructions(RunUntilIdle);
    costs = {costs.frames + 1, costs.total + instructions, std::max(costs.worst, instructions)};
  }
}

void PaintStack() {
  uint32_t in_use;
  asm volatile("mov %0, sp" : "=r"(in_use));
  for (uint32_t address = AddressOf(image_stack_bottom); address < in_use; address += 4)
    WriteWord(address, kStackPaint);
}

uint32_t DeepestStackBytes() {
  uint32_t address = AddressOf(image_stack_bottom);
  while (ReadWord(address) == kStackPaint) address += 4;
  return AddressOf(image_stack_top) - address;
}

void WriteReport(const FrameCosts& costs) {
  qemu::HostFile report("report.txt", qemu::HostFile::Mode::kWrite);
  const auto line = [&](std::string_view name, uint64_t figure) {
    report.Text(name).Text(" ").Whole(static_cast<int64_t>(figure)).Text("\n");
  };
  line("frames", costs.frames);
  line("instructions_per_second", costs.total * kSampleRateHz / kFrameSamples / std::max<uint32_t>(costs.frames, 1));
  line("worst_frame_instructions", costs.worst);
  line("stack_bytes", DeepestStackBytes());
  line("device_bytes", sizeof(Device));
  std::string_view trackers = kSettingTable[SettingName("tracker").index].choices;
  for (size_t choice = 0; !trackers.empty(); ++choice) {
    report.Text("tracker_bytes:");
    line(TakeUntil(trackers, ','), TrackerSlot::BytesOf(choice));
  }
}

}  // namespace

void OnFault() { qemu::Fail("the firmware crashed"); }

void Main() {
  PaintStack();
  StartInstructionCounter();
  qemu::ReplayBoard& board = board_storage.Construct();
  device_storage.Construct(board);
  WriteReport(Replay(board));
  qemu::Exit(true);
}

}  // namespace tactus::fw
