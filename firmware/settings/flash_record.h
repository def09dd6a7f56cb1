#pragma once

// The format of a page of flash, in 32-bit words. Every later release must read it.
//
//   0  the magic number, written last
//   1  a sequence number; the whole page with the later one is in force
//   2  the SETTINGS_VERSION that wrote it
//   3  the number of settings, N
//   4  the length in bytes of the device config, which may be 0
//      N pairs: the hash of a setting's name, then its value as a float, or the hash of a choice's name
//         an uploaded model is one more pair: the hash of "(model)", then its id
//      the device config as JSON, first byte lowest, padded with zeros
//      the CRC-32 of all the words before it
//
// After the record come two things that releases before settings version 26 neither write nor look at:
//
//      if the config has a ledMapId, room for its PixelMap, two LEDs to a word; the id is their CRC-32
//      amendments, to the end of the page: a pair as above and its CRC-32, each of which overrules all before it
//
// Only settings that differ from their defaults are written, so the others follow the defaults of a new release.

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "firmware/settings/device_config.h"
#include "firmware/settings/flash.h"
#include "firmware/settings/pixel_map.h"
#include "firmware/settings/settings.h"

namespace tactus::fw {

struct SavedState {
  uint32_t settings_version = 0;  // 0 when nothing was ever saved
  Settings settings;
  std::optional<DeviceConfig> config;
  PixelMap map;                      // the one that the config names; else it has no LEDs
  std::optional<uint32_t> model_id;  // none for the firmware's own
};

struct FlashRecord {
  static constexpr size_t kHeaderWords = 5;
  static constexpr size_t kMostWords =
      kHeaderWords + 2 * (kSettingTable.size() + 1) + kLongestDeviceConfigJson / 4 + 1 + kMostLeds / 2;
  static constexpr size_t kAmendmentWords = 3;
  static_assert(kMostWords <= Flash::kPageWords);

  std::array<uint32_t, kMostWords> words{};
  size_t size = 0;
};

// `map` is written only if the config names it.
void EncodeRecord(uint32_t sequence, const Settings& settings, const std::optional<DeviceConfig>& config,
                  std::optional<uint32_t> model_id, const PixelMap& map, FlashRecord& record);
void EncodeAmendment(size_t setting, float value, FlashRecord& record);

// The sequence number of the page's record, if it holds a whole one.
std::optional<uint32_t> CheckRecord(const Flash& flash, size_t page);

// Of a page that passed CheckRecord. A setting or a config that this release cannot use is left out by itself.
// Returns the word at which the next amendment would begin.
size_t DecodeRecord(const Flash& flash, size_t page, SavedState& state);

}  // namespace tactus::fw
