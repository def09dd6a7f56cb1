#include "harness/simulation/chip/cpu.h"

#include "harness/base/errors.h"

#ifndef TACTUS_HAS_UNICORN

std::unique_ptr<tactus::emu::Cpu> tactus::emu::OpenCpu(Bus&, uint32_t) {
  throw InputError("this harness was built without the Unicorn emulator; install libunicorn-dev and build it again");
}

#else

#include <dlfcn.h>
#include <unicorn/unicorn.h>

#include <algorithm>
#include <deque>
#include <exception>
#include <optional>
#include <utility>

namespace tactus::emu {
namespace {

// Loaded on first use: linking it would slow the start of every command.
class UnicornLibrary {
  static void* Load() {
    void* handle = dlopen("libunicorn.so.2", RTLD_NOW);
    if (handle == nullptr) throw InputError(std::string("cannot load the emulator; install libunicorn2: ") + dlerror());
    return handle;
  }

  template <typename Function>
  Function* Find(const char* name) const {
    void* function = dlsym(handle_, name);
    if (function == nullptr) throw InputError(std::string("the installed Unicorn has no ") + name);
    return reinterpret_cast<Function*>(function);
  }

  void* handle_ = Load();

 public:
// NOLINTNEXTLINE(bugprone-macro-parentheses): the argument is the name being declared.
#define TACTUS_UNICORN_FUNCTION(name) decltype(&uc_##name) name = Find<decltype(uc_##name)>("uc_" #name)
  TACTUS_UNICORN_FUNCTION(open);
  TACTUS_UNICORN_FUNCTION(close);
  TACTUS_UNICORN_FUNCTION(ctl);
  TACTUS_UNICORN_FUNCTION(strerror);
  TACTUS_UNICORN_FUNCTION(reg_read);
  TACTUS_UNICORN_FUNCTION(reg_write);
  TACTUS_UNICORN_FUNCTION(mem_map_ptr);
  TACTUS_UNICORN_FUNCTION(mmio_map);
  TACTUS_UNICORN_FUNCTION(hook_add);
  TACTUS_UNICORN_FUNCTION(emu_start);
  TACTUS_UNICORN_FUNCTION(emu_stop);
  TACTUS_UNICORN_FUNCTION(context_alloc);
  TACTUS_UNICORN_FUNCTION(context_free);
  TACTUS_UNICORN_FUNCTION(context_save);
  TACTUS_UNICORN_FUNCTION(context_restore);
#undef TACTUS_UNICORN_FUNCTION
};

const UnicornLibrary& Unicorn() {
  static const UnicornLibrary library;
  return library;
}

void CheckUnicorn(uc_err error) {
  if (error != UC_ERR_OK) throw std::runtime_error(std::string("Unicorn failed: ") + Unicorn().strerror(error));
}

class UnicornCpu final : public Cpu {
 public:
  UnicornCpu(Bus& bus, uint32_t return_address) : bus_(bus), return_address_(return_address) {
    uc_engine* engine = nullptr;
    CheckUnicorn(uc_.open(UC_ARCH_ARM, static_cast<uc_mode>(UC_MODE_THUMB | UC_MODE_MCLASS), &engine));
    engine_.reset(engine);
    CheckUnicorn(
        uc_.ctl(engine, static_cast<uc_control_type>(UC_CTL_WRITE(UC_CTL_CPU_MODEL, 1)), UC_CPU_ARM_CORTEX_M4));
    uc_hook hook = 0;
    CheckUnicorn(uc_.hook_add(engine, &hook, UC_HOOK_BLOCK, reinterpret_cast<void*>(OnBlock), this, 1, 0));
    at_reset_ = SaveRegisters();
  }

  void MapRam(uint32_t address, std::span<uint8_t> bytes) override { Map(address, bytes, UC_PROT_WRITE); }
  void MapRom(uint32_t address, std::span<uint8_t> bytes) override {
    Map(address, bytes, UC_PROT_EXEC);
    if (!code_.empty()) return;
    code_ = bytes;
    code_start_ = address;
  }
  void MapBus(uint32_t address, uint32_t size) override {
    Window& window = windows_.emplace_back(Window{this, address});
    CheckUnicorn(uc_.mmio_map(engine_.get(), address, size, OnLoad, &window, OnStore, &window));
  }

  void Reset(uint32_t stack_top, uint32_t entry) override {
    CheckUnicorn(uc_.context_restore(engine_.get(), at_reset_.get()));
    SetRegister(UC_ARM_REG_SP, stack_top);
    resume_at_ = entry;
  }

  Stop Resume(bool stop_when_unmasked) override {
    stop_when_unmasked_ = stop_when_unmasked;
    in_handler_ = false;
    const Stop stop = Execute(resume_at_);
    resume_at_ = stop == Stop::kUnmasked || stop == Stop::kPaused ? place_ : GetRegister(UC_ARM_REG_PC);
    return stop;
  }

  Stop Interrupt(uint32_t handler) override {
    constexpr uint32_t kExceptionFrameBytes = 104;  // with the floating-point registers
    const Registers interrupted = SaveRegisters();
    SetRegister(UC_ARM_REG_SP, (GetRegister(UC_ARM_REG_SP) - kExceptionFrameBytes) & ~7U);
    SetRegister(UC_ARM_REG_LR, return_address_ | 1);
    stop_when_unmasked_ = false;
    in_handler_ = true;
    const Stop stop = Execute(handler);
    CheckUnicorn(uc_.context_restore(engine_.get(), interrupted.get()));
    return stop;
  }

  void Halt() override { StopWith(Stop::kHalted); }
  bool interrupts_masked() const override { return GetRegister(UC_ARM_REG_PRIMASK) != 0; }
  uint64_t work() const override { return work_; }
  void LimitWork(uint64_t limit) override { work_limit_ = limit; }
  uint64_t instructions() const override { return instructions_; }
  void PauseAt(std::optional<uint64_t> count) override { pause_at_ = count; }
  uint32_t place() const override { return place_; }
  std::string fault() const override { return uc_.strerror(error_); }

 private:
  struct Release {
    void operator()(uc_engine* engine) const { Unicorn().close(engine); }
    void operator()(uc_context* context) const { Unicorn().context_free(context); }
  };
  using Registers = std::unique_ptr<uc_context, Release>;

  struct Window {
    UnicornCpu* cpu;
    uint32_t address;
  };

  static void OnBlock(uc_engine*, uint64_t address, uint32_t size, void* self) {
    auto& cpu = *static_cast<UnicornCpu*>(self);
    if (cpu.stop_) return;
    cpu.place_ = address;
    cpu.work_ += size;
    if (cpu.work_ > cpu.work_limit_) {
      cpu.StopWith(Stop::kOutOfWork);
    } else if (cpu.stop_when_unmasked_ && !cpu.interrupts_masked()) {
      cpu.StopWith(Stop::kUnmasked);
    } else if (cpu.pause_at_) {
      cpu.CountOrPause(address, size);
    }
  }

  // Only after a jump, which never leads into the middle of an IT block: Unicorn cannot stop there.
  void CountOrPause(uint32_t address, uint32_t size) {
    constexpr uint8_t kFirstWideOpcode = 0xE8;
    if (!in_handler_ && instructions_ >= *pause_at_ && address != block_end_) return StopWith(Stop::kPaused);
    block_end_ = address + size;
    const size_t end = std::min<size_t>(block_end_ - code_start_, code_.size());
    for (size_t at = address - code_start_; at + 1 < end; at += code_[at + 1] >= kFirstWideOpcode ? 4 : 2)
      ++instructions_;
  }

  static uint64_t OnLoad(uc_engine*, uint64_t offset, unsigned bytes, void* user) {
    const Window& window = *static_cast<Window*>(user);
    uint32_t value = 0;
    window.cpu->UseBus([&](Bus& bus) { value = bus.Load(window.address + offset, bytes); });
    return value;
  }

  static void OnStore(uc_engine*, uint64_t offset, unsigned bytes, uint64_t value, void* user) {
    const Window& window = *static_cast<Window*>(user);
    window.cpu->UseBus([&](Bus& bus) { bus.Store(window.address + offset, bytes, value); });
  }

  // An exception must not pass through Unicorn's frames.
  template <typename Access>
  void UseBus(const Access& access) {
    constexpr uint64_t kWorkOfAccess = 32;  // so that limits also bound the time spent in the models
    work_ += kWorkOfAccess;
    try {
      if (!stop_) access(bus_);
    } catch (...) {
      bus_error_ = std::current_exception();
      Halt();
    }
  }

  Stop Execute(uint32_t address) {
    constexpr uint64_t kWorkOfEntry = 1024;
    work_ += kWorkOfEntry;
    stop_.reset();
    error_ = uc_.emu_start(engine_.get(), address | 1, return_address_, 0, 0);
    if (bus_error_) std::rethrow_exception(std::exchange(bus_error_, nullptr));
    if (stop_) return *stop_;
    if (error_ != UC_ERR_OK) return Stop::kFault;
    return GetRegister(UC_ARM_REG_PC) == return_address_ ? Stop::kReturned : Stop::kAsleep;
  }

  void StopWith(Stop stop) {
    stop_ = stop;
    uc_.emu_stop(engine_.get());
  }

  void Map(uint32_t address, std::span<uint8_t> bytes, uint32_t access) {
    CheckUnicorn(uc_.mem_map_ptr(engine_.get(), address, bytes.size(), UC_PROT_READ | access, bytes.data()));
  }

  Registers SaveRegisters() const {
    uc_context* context = nullptr;
    CheckUnicorn(uc_.context_alloc(engine_.get(), &context));
    Registers registers(context);
    CheckUnicorn(uc_.context_save(engine_.get(), context));
    return registers;
  }

  uint32_t GetRegister(int id) const {
    uint32_t value = 0;
    uc_.reg_read(engine_.get(), id, &value);
    return value;
  }
  void SetRegister(int id, uint32_t value) { uc_.reg_write(engine_.get(), id, &value); }

  const UnicornLibrary& uc_ = Unicorn();
  Bus& bus_;
  uint32_t return_address_;
  std::deque<Window> windows_;
  std::unique_ptr<uc_engine, Release> engine_;
  Registers at_reset_;

  std::span<const uint8_t> code_;
  uint32_t code_start_ = 0;
  uint32_t block_end_ = 0;
  uint64_t instructions_ = 0;
  std::optional<uint64_t> pause_at_;
  bool in_handler_ = false;

  uint32_t resume_at_ = 0;
  uint32_t place_ = 0;
  uint64_t work_ = 0;
  uint64_t work_limit_ = 0;
  bool stop_when_unmasked_ = false;
  std::optional<Stop> stop_;
  uc_err error_ = UC_ERR_OK;
  std::exception_ptr bus_error_;
};

}  // namespace

std::unique_ptr<Cpu> OpenCpu(Bus& bus, uint32_t return_address) {
  return std::make_unique<UnicornCpu>(bus, return_address);
}

}  // namespace tactus::emu

#endif
