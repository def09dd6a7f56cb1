#include "firmware/settings/flash_record.h"

#include <algorithm>
#include <bit>
#include <string_view>

#include "firmware/base/crc.h"
#include "firmware/settings/version.h"

namespace tactus::fw {
namespace {

constexpr uint32_t kRecordMagic = 0x31544354;  // "TCT1"
enum RecordWord : uint8_t { kMagicWord, kSequenceWord, kVersionWord, kSettingCountWord, kConfigBytesWord };

// FNV-1a, of the name in lower case.
constexpr uint32_t StoredNameHash(std::string_view name) {
  uint32_t hash = 2166136261;
  for (const char c : name) hash = (hash ^ static_cast<uint8_t>(ToLower(c))) * 16777619;
  return hash;
}

constexpr auto kStoredSettingKeys = [] {
  std::array<uint32_t, kSettingTable.size()> keys{};
  for (size_t i = 0; i < keys.size(); ++i) keys[i] = StoredNameHash(kSettingTable[i].name);
  return keys;
}();

constexpr uint32_t kStoredModelKey = StoredNameHash("(model)");

static_assert(
    [] {
      auto keys = kStoredSettingKeys;
      std::ranges::sort(keys);
      return std::ranges::adjacent_find(keys) == keys.end() && !std::ranges::binary_search(keys, kStoredModelKey);
    }(),
    "two settings have the same name, or names with the same hash");

uint32_t EncodeStoredValue(const SettingSpec& spec, float value) {
  return spec.type == SettingType::kChoice ? StoredNameHash(spec.ChoiceName(value)) : std::bit_cast<uint32_t>(value);
}

std::optional<float> DecodeStoredValue(const SettingSpec& spec, uint32_t word) {
  if (spec.type == SettingType::kChoice) {
    for (int choice = 0; choice <= static_cast<int>(spec.max); ++choice) {
      if (EncodeStoredValue(spec, static_cast<float>(choice)) == word) return static_cast<float>(choice);
    }
    return std::nullopt;
  }
  const auto value = std::bit_cast<float>(word);
  const bool in_range = value >= spec.min && value <= spec.max;
  const bool usable =
      in_range && (spec.type == SettingType::kFloat || value == static_cast<float>(static_cast<int32_t>(value)));
  return usable ? std::optional(value) : std::nullopt;
}

std::optional<DeviceConfig> DecodeStoredConfig(const Flash& flash, size_t page, size_t first_word, size_t bytes) {
  // Leaves room for the keys of later releases.
  std::array<char, 2 * kLongestDeviceConfigJson> text{};
  if (bytes > text.size()) return std::nullopt;
  for (size_t i = 0; i < bytes; ++i) text[i] = static_cast<char>(flash.Read(page, first_word + i / 4) >> (i % 4 * 8));
  return ParseDeviceConfig({text.data(), bytes}).config;
}

void DecodeStoredPair(const Flash& flash, size_t page, size_t word, SavedState& state) {
  if (flash.Read(page, word) == kStoredModelKey) state.model_id = flash.Read(page, word + 1);
  const size_t index = std::ranges::find(kStoredSettingKeys, flash.Read(page, word)) - kStoredSettingKeys.begin();
  if (index == kSettingTable.size()) return;
  const std::optional<float> value = DecodeStoredValue(kSettingTable[index], flash.Read(page, word + 1));
  if (value) state.settings.SetAt(index, *value);
}

size_t MapWordsAfter(const std::optional<DeviceConfig>& config) {
  return config && config->map_id ? (config->led_count() + 1) / 2 : 0;
}

void DecodeStoredMap(const Flash& flash, size_t page, size_t first_word, SavedState& state) {
  const size_t words = MapWordsAfter(state.config);
  state.map.leds = 0;
  if (words == 0 || first_word + words > Flash::kPageWords) return;
  for (size_t i = 0; i < words; ++i) state.map.SetWord(i, flash.Read(page, first_word + i));
  state.map.leds = state.config->led_count();
  if (!state.map.IsNamedBy(*state.config)) state.map.leds = 0;
}

// One that a power cut has spoilt is passed over.
size_t DecodeAmendments(const Flash& flash, size_t page, size_t word, SavedState& state) {
  for (; word + FlashRecord::kAmendmentWords <= Flash::kPageWords; word += FlashRecord::kAmendmentWords) {
    const auto word_at = [&](size_t i) { return flash.Read(page, word + i); };
    if ((word_at(0) & word_at(1) & word_at(2)) == UINT32_MAX) break;
    if (word_at(2) == CrcOfWords(2, word_at)) DecodeStoredPair(flash, page, word, state);
  }
  return word;
}

}  // namespace

void EncodeRecord(uint32_t sequence, const Settings& settings, const std::optional<DeviceConfig>& config,
                  std::optional<uint32_t> model_id, const PixelMap& map, FlashRecord& record) {
  auto& words = record.words;
  words.fill(0);
  size_t size = FlashRecord::kHeaderWords;
  for (size_t index = 0; index < kSettingTable.size(); ++index) {
    if (settings.At(index) == kSettingDefaults[index]) continue;
    words[size++] = kStoredSettingKeys[index];
    words[size++] = EncodeStoredValue(kSettingTable[index], settings.At(index));
    ++words[kSettingCountWord];
  }
  if (model_id) {
    words[size++] = kStoredModelKey;
    words[size++] = *model_id;
    ++words[kSettingCountWord];
  }
  const auto text = config ? DeviceConfigJson(*config) : FixedText<kLongestDeviceConfigJson>();
  const std::string_view bytes = text.view();
  for (size_t i = 0; i < bytes.size(); ++i)
    words[size + i / 4] |= uint32_t{static_cast<uint8_t>(bytes[i])} << (i % 4 * 8);
  size += (bytes.size() + 3) / 4;
  words[kMagicWord] = kRecordMagic;
  words[kSequenceWord] = sequence;
  words[kVersionWord] = SETTINGS_VERSION;
  words[kConfigBytesWord] = static_cast<uint32_t>(bytes.size());
  words[size] = CrcOfWords(size, [&](size_t i) { return words[i]; });
  ++size;
  const bool has_map = config && map.IsNamedBy(*config);
  for (size_t i = 0; i < MapWordsAfter(config); ++i) words[size++] = has_map ? map.Word(i) : UINT32_MAX;
  record.size = size;
}

void EncodeAmendment(size_t setting, float value, FlashRecord& record) {
  record.words[0] = kStoredSettingKeys[setting];
  record.words[1] = EncodeStoredValue(kSettingTable[setting], value);
  record.words[2] = CrcOfWords(2, [&](size_t i) { return record.words[i]; });
  record.size = FlashRecord::kAmendmentWords;
}

std::optional<uint32_t> CheckRecord(const Flash& flash, size_t page) {
  const auto word_at = [&](size_t i) { return flash.Read(page, i); };
  const uint64_t size = FlashRecord::kHeaderWords + 2 * uint64_t{word_at(kSettingCountWord)} +
                        (uint64_t{word_at(kConfigBytesWord)} + 3) / 4;
  if (word_at(kMagicWord) != kRecordMagic || size >= Flash::kPageWords) return std::nullopt;
  if (word_at(size) != CrcOfWords(size, word_at)) return std::nullopt;
  return word_at(kSequenceWord);
}

size_t DecodeRecord(const Flash& flash, size_t page, SavedState& state) {
  state.settings_version = flash.Read(page, kVersionWord);
  state.settings.RestoreDefaults();
  state.model_id.reset();
  size_t word = FlashRecord::kHeaderWords;
  for (uint32_t left = flash.Read(page, kSettingCountWord); left > 0; --left, word += 2) {
    DecodeStoredPair(flash, page, word, state);
  }
  const size_t config_bytes = flash.Read(page, kConfigBytesWord);
  state.config = DecodeStoredConfig(flash, page, word, config_bytes);
  word += (config_bytes + 3) / 4 + 1;
  DecodeStoredMap(flash, page, word, state);
  return DecodeAmendments(flash, page, word + MapWordsAfter(state.config), state);
}

}  // namespace tactus::fw
