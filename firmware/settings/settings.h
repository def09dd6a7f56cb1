#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include "firmware/settings/table.h"

namespace tactus::fw {

// A setting's name, looked up while compiling: a misspelt one does not build.
struct SettingName {
  consteval SettingName(const char* name) : index(FindSetting(name).value()) {}
  size_t index;
};

inline constexpr auto kSettingDefaults = [] {
  std::array<float, kSettingTable.size()> defaults{};
  for (size_t i = 0; i < defaults.size(); ++i)
    defaults[i] = kSettingTable[i].Parse(kSettingTable[i].default_text).value();
  return defaults;
}();

// The value of every setting. Code reads them when it needs them, so a change takes effect at once.
class Settings {
 public:
  float Number(SettingName name) const { return values_[name.index]; }
  // Also the index of a choice.
  int Whole(SettingName name) const { return static_cast<int>(values_[name.index]); }
  bool IsOn(SettingName name) const { return values_[name.index] != 0; }

  void Set(SettingName name, float value) { SetAt(name.index, value); }

  float At(size_t index) const { return values_[index]; }
  void SetAt(size_t index, float value) {
    values_[index] = std::clamp(value, kSettingTable[index].min, kSettingTable[index].max);
    ++revision_;
  }

  void RestoreDefaults() {
    values_ = kSettingDefaults;
    ++revision_;
  }

  // Unlike assignment, this counts as a write.
  void CopyFrom(const Settings& other) {
    values_ = other.values_;
    ++revision_;
  }

  // Changes with every write, so that tables derived from settings know when to rebuild.
  uint32_t revision() const { return revision_; }

 private:
  std::array<float, kSettingTable.size()> values_ = kSettingDefaults;
  uint32_t revision_ = 0;
};

}  // namespace tactus::fw
