#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <string_view>

#include "firmware/base/parse.h"
#include "firmware/boards/arm/runtime.h"
#include "firmware/boards/nrf52840/register_table.h"

// Drivers name registers as the data sheet does: Configure("PDM.MODE OPERATION=Mono EDGE=LeftFalling"). The text is
// looked up while compiling, so a name that is not in register_table.h does not build, and none reaches the image.
namespace tactus::fw::nrf {

void NotInTheRegisterTable();

consteval uint32_t LookUp(std::span<const NumberRow> rows, std::string_view name) {
  for (const NumberRow& row : rows) {
    if (row.name == name) return row.number;
  }
  NotInTheRegisterTable();
  return 0;
}

struct Register {
  consteval Register(const char* name) : address(LookUp(kRegisterAddresses, name)) {}
  uint32_t address;
};

// A register's name, then some of its fields.
struct Fields {
  consteval Fields(const char* text) {
    std::string_view words = text;
    const std::string_view register_name = TakeUntil(words, ' ');
    address = LookUp(kRegisterAddresses, register_name);
    while (!words.empty()) Add(register_name, TakeUntil(words, ' '));
  }

  constexpr bool Match(uint32_t contents) const { return (contents & named_mask) == named_bits; }

  uint32_t address = 0;
  uint32_t named_mask = 0;
  uint32_t named_bits = 0;
  uint32_t number_mask = 0;  // the fields given without a value

 private:
  consteval void Add(std::string_view register_name, std::string_view name) {
    for (const FieldRow& row : kRegisterFields) {
      if (row.register_name != register_name || row.name != name) continue;
      const bool is_number = TakeUntil(name, '=').size() == row.name.size();
      (is_number ? number_mask : named_mask) |= (~0U >> (32 - row.bits)) << row.lowest_bit;
      named_bits |= row.value << row.lowest_bit;
      return;
    }
    NotInTheRegisterTable();
  }
};

inline uint32_t Read(Register source) { return ReadWord(source.address); }
inline void Write(Register target, uint32_t value) { WriteWord(target.address, value); }
inline void Trigger(Register task) { Write(task, 1); }

// Writes the whole register: fields that are not mentioned become zero.
inline void Configure(Fields fields) { WriteWord(fields.address, fields.named_bits); }
inline void Configure(Fields fields, uint32_t number) {
  const uint32_t placed = (number << std::countr_zero(fields.number_mask)) & fields.number_mask;
  WriteWord(fields.address, fields.named_bits | placed);
}

inline bool Is(Fields fields) { return fields.Match(ReadWord(fields.address)); }

// Whether the event has happened; it is cleared if so.
inline bool TakeEvent(Register event) {
  if (Read(event) == 0) return false;
  Write(event, 0);
  Read(event);  // the write must have reached the peripheral before its interrupt line is looked at again
  return true;
}

// For what takes microseconds. Gives up after some milliseconds, so that a cable pulled in mid-transfer hangs nothing.
inline bool AwaitEvent(Register event) {
  for (int tries = 0; tries < 20'000; ++tries) {
    if (TakeEvent(event)) return true;
  }
  return false;
}

}  // namespace tactus::fw::nrf
