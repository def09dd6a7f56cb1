#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <string_view>

#include "firmware/base/text_writer.h"
#include "firmware/boards/arm/runtime.h"

// Files of the computer that runs QEMU, through ARM's semihosting calls.
namespace tactus::fw::qemu {

enum class HostCall : uint32_t { kOpen = 1, kPrint = 4, kWrite = 5, kRead = 6, kExit = 0x18 };

inline uint32_t CallHost(HostCall call, uint32_t argument) {
  register uint32_t result asm("r0") = static_cast<uint32_t>(call);
  register uint32_t parameter asm("r1") = argument;
  asm volatile("bkpt 0xAB" : "+r"(result) : "r"(parameter) : "memory");
  return result;
}

[[noreturn]] inline void Exit(bool success) {
  constexpr uint32_t kApplicationExit = 0x20026;
  constexpr uint32_t kRunTimeError = 0x20023;
  for (;;) CallHost(HostCall::kExit, success ? kApplicationExit : kRunTimeError);
}

[[noreturn]] inline void Fail(const char* message, const char* subject = "") {
  for (const char* text : {message, subject, "\n"}) CallHost(HostCall::kPrint, AddressOf(text));
  Exit(false);
}

class HostFile final : public TextWriter {
 public:
  enum class Mode : uint32_t { kRead = 1, kWrite = 5 };

  HostFile(const char* name, Mode mode) {
    const uint32_t arguments[] = {AddressOf(name), static_cast<uint32_t>(mode), std::string_view(name).size()};
    handle_ = CallHost(HostCall::kOpen, AddressOf(arguments));
    if (handle_ == UINT32_MAX) Fail("cannot open ", name);
  }

  // Both return whether all the bytes were moved.
  bool ReadBytes(void* bytes, size_t count) const { return Move(HostCall::kRead, bytes, count); }
  bool WriteBytes(const void* bytes, size_t count) const { return Move(HostCall::kWrite, bytes, count); }

 private:
  void Write(std::string_view text) override { WriteBytes(text.data(), text.size()); }

  bool Move(HostCall call, const void* bytes, size_t count) const {
    const uint32_t arguments[] = {handle_, AddressOf(bytes), count};
    return CallHost(call, AddressOf(arguments)) == 0;
  }

  uint32_t handle_;
};

}  // namespace tactus::fw::qemu
