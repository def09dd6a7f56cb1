#include "harness/simulation/chip/models/pwm.h"

#include <algorithm>

namespace tactus::emu {
namespace {

enum PwmRegister : uint32_t {
  kPwmStop = 0x004,
  kPwmStart = 0x008,
  kPwmStopped = 0x104,
  kPwmStarted = 0x108,
  kPwmEnded = 0x110,
  kPwmLoopsDone = 0x11C,
  kPwmMode = 0x504,
  kPwmTop = 0x508,
  kPwmPrescaler = 0x50C,
  kPwmDecoder = 0x510,
  kPwmLoop = 0x514,
  kPwmPointer = 0x520,
  kPwmCount = 0x524,
  kPwmRefresh = 0x528,
  kPwmPin = 0x560,
};

constexpr uint32_t kPinsOnHeader[] = {2, 3, 28, 29, 4, 5, 43, 44, 45, 46, 47};
constexpr uint32_t kPwmSequenceStride = 0x20;
constexpr uint32_t kLatchNanoseconds = 280'000;

// The WS2812B's tolerance on each of its times.
bool IsWithinTolerance(uint32_t ns, uint32_t nominal_ns) { return ns + 150 >= nominal_ns && ns <= nominal_ns + 150; }

}  // namespace

Pwm::Pwm(std::string_view name, World& world, const Gpio& gpio)
    : Peripheral(name, {{kPwmStop, 0, 2},
                        {kPwmStopped, 0, 5},
                        {kPwmLoopsDone},
                        kInterruptRegisters,
                        {kEnable, 0, 2},
                        {kPwmTop, 0x3FF},
                        {kPwmPrescaler, 0, 3},
                        {kPwmPointer, 0, 2, kPwmSequenceStride},
                        {kPwmCount, 0, 2, kPwmSequenceStride},
                        {kPwmRefresh, 1, 2, kPwmSequenceStride},
                        {kPwmPin, UINT32_MAX}}),
      world_(world),
      gpio_(gpio) {}

uint32_t Pwm::pin() const { return at(kPwmPin); }

void Pwm::CatchUp() {
  while (!playing_.empty() && world_.now_us * 1000 >= ends_ns_) EndSequence();
}

bool Pwm::HurryLoop() {
  if (playing_.empty() || at(kPwmLoop) == 0) return false;
  EndSequence();
  return true;
}

void Pwm::OnTask(uint32_t offset) {
  Require(at(kEnable) == 1, "a task was triggered while disabled");
  if (offset == kPwmStart) return StartFrame();
  playing_ = {};
  Raise(kPwmStopped);
}

void Pwm::OnWrite(uint32_t offset, uint32_t value) {
  if (offset == kPwmPin) Require(at(kEnable) == 0, "a pin was chosen while enabled");
  if (offset >= kEnable && offset <= kPwmLoop) Require(playing_.empty(), "it was configured in mid-sequence");
  at(offset) = value;
}

void Pwm::StartFrame() {
  constexpr size_t kStartsKept = 1000;
  Require(playing_.empty(), "a sequence was started before the last had ended");
  Require(std::ranges::count(kPinsOnHeader, pin()) == 1, "its output is not on one of D0 to D10");
  Require(gpio_.Drives(pin(), false), "its pin is not a low output in GPIO");
  Require(at(kPwmMode) == 0 && at(kPwmDecoder) == 0, "only counting up, with one common entry, is modelled");
  tick_ps_ = 62'500U << (at(kPwmPrescaler) & 7);
  period_ns_ = static_cast<uint32_t>(uint64_t{at(kPwmTop) & 0x7FFF} * tick_ps_ / 1000);
  Require(IsWithinTolerance(period_ns_, 1250), "a bit does not last 1.25 us");
  if (starts_us_.size() == 2 * kStartsKept) starts_us_.erase(starts_us_.begin(), starts_us_.begin() + kStartsKept);
  starts_us_.push_back(world_.now_us);
  partial_frame_.clear();
  bits_ = low_ns_ = 0;
  sequences_left_ = at(kPwmLoop) == 0 ? 0 : 2 * at(kPwmLoop) - 1;
  StartSequence(0, world_.now_us * 1000);
}

// The DMA reads each entry as it is needed, so a sequence must be ready when it starts and stay as it is.
void Pwm::StartSequence(uint32_t index, uint64_t start_ns) {
  const uint32_t offset = index * kPwmSequenceStride;
  const uint32_t entries = at(kPwmCount + offset);
  Require(at(kPwmRefresh + offset) == 0, "only one entry for each period is modelled");
  Require(entries > 0 && entries < 0x8000, "the sequence's length is out of range");
  index_ = index;
  playing_ = DmaBuffer(world_, at(kPwmPointer + offset), entries * 2, 4);
  as_started_.assign(playing_.begin(), playing_.end());
  ends_ns_ = start_ns + uint64_t{entries} * period_ns_;
  Decode(playing_);
  Raise(kPwmStarted + 4 * index);
  if (sequences_left_ > 0) return;
  Require(bits_ % 24 == 0, "a frame is not a whole number of LEDs");
  Require(low_ns_ >= kLatchNanoseconds, "a frame does not end with the 280 us of low that shows it");
  frame_ = partial_frame_;
}

void Pwm::EndSequence() {
  Require(std::ranges::equal(playing_, as_started_), "the sequence was changed while it was being sent");
  const uint32_t other = 1 - index_;
  const bool other_unserved = (at(kInterruptEnable) >> (4 + other) & 1) != 0 && at(kPwmEnded + 4 * other) != 0;
  Require(sequences_left_ == 0 || !other_unserved, "a sequence began again before its interrupt had been served");
  playing_ = {};
  Raise(kPwmEnded + 4 * index_);
  if (sequences_left_ > 0) {
    --sequences_left_;
    StartSequence(other, ends_ns_);
  } else if (at(kPwmLoop) != 0) {
    Raise(kPwmLoopsDone);
  }
}

void Pwm::Decode(std::span<const uint8_t> sequence) {
  for (size_t i = 0; i < sequence.size(); i += 2) {
    Require((sequence[i + 1] & 0x80) != 0, "an entry's polarity is inverted");
    const uint64_t ticks = (sequence[i + 1] & 0x7F) << 8 | sequence[i];
    const auto high_ns = static_cast<uint32_t>(ticks * tick_ps_ / 1000);
    if (high_ns == 0) {
      low_ns_ += period_ns_;
      continue;
    }
    Require(low_ns_ == 0, "there is a gap within a frame");
    const bool is_one = IsWithinTolerance(high_ns, 800);
    Require(is_one || IsWithinTolerance(high_ns, 400), "a pulse is neither a zero nor a one");
    if (bits_++ % 8 == 0) partial_frame_.push_back(0);
    partial_frame_.back() = partial_frame_.back() << 1 | (is_one ? 1 : 0);
  }
}

}  // namespace tactus::emu
