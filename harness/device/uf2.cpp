#include "harness/device/uf2.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>
#include <set>

#include "firmware/platform/build_id.h"
#include "harness/base/errors.h"
#include "harness/base/files.h"
#include "harness/base/text.h"

namespace tactus {
namespace {

constexpr size_t kMaxUf2Bytes = size_t{4} << 20;
constexpr uint32_t kUf2PayloadBytes = 256;
constexpr uint32_t kUf2NotForFlash = 0x1;
constexpr uint32_t kUf2HasFamily = 0x2000;
constexpr uint32_t kNrf52840Family = 0xADA52840;
constexpr uint32_t kXiaoSenseFamily = 0x28860045;

struct Uf2Block {
  uint32_t magic0, magic1, flags, address, payload_bytes, index, count, family;
  char payload[476];
  uint32_t end_magic;
};
static_assert(sizeof(Uf2Block) == 512);

// The bootloader passes over a block that it does not like, and then waits for ever with half an application.
std::string FaultOfBlock(const Uf2Block& block, size_t blocks_in_file) {
  if (block.magic0 != 0x0A324655 || block.magic1 != 0x9E5D5157 || block.end_magic != 0x0AB16F30) return "is not UF2";
  if ((block.flags & kUf2HasFamily) == 0) return "does not say which chip it is for";
  if (block.family != kNrf52840Family && block.family != kXiaoSenseFamily) {
    return fmt::format("is for family 0x{:08X}, not the nRF52840 (0x{:08X})", block.family, kNrf52840Family);
  }
  if ((block.flags & kUf2NotForFlash) != 0) return "is marked as not for flash";
  if (block.payload_bytes != kUf2PayloadBytes || block.address % kUf2PayloadBytes != 0) {
    return "does not hold 256 bytes for an address that is a multiple of 256";
  }
  if (block.address < kApplicationStart || block.address >= kApplicationEnd) {
    return fmt::format("is for address 0x{:X}, outside the application's flash (0x{:X} to 0x{:X})", block.address,
                       kApplicationStart, kApplicationEnd - 1);
  }
  if (block.count != blocks_in_file || block.index >= block.count) {
    return fmt::format("is number {} of {}, but the file has {}: it is cut short or has been added to", block.index,
                       block.count, blocks_in_file);
  }
  return {};
}

bool StartsWithVectorTable(const Uf2Image& image) {
  const uint32_t stack_top = image.WordAt(kApplicationStart);
  const uint32_t entry = image.WordAt(kApplicationStart + 4);
  return stack_top > 0x20000000 && stack_top <= 0x20040000 && entry % 2 == 1 && entry > kApplicationStart &&
         entry < kApplicationStart + image.flash.size();
}

// What follows the prefix, up to the NUL.
std::string FindStamp(std::string_view flash, std::string_view prefix) {
  constexpr size_t kLongestStamp = 32;
  const size_t stamp = flash.find(prefix);
  if (stamp == std::string_view::npos) return {};
  flash.remove_prefix(stamp + prefix.size());
  return Printable(flash.substr(0, std::min(flash.find('\0'), kLongestStamp)));
}

}  // namespace

uint32_t Uf2Image::WordAt(uint32_t address) const {
  uint32_t word = UINT32_MAX;
  const size_t offset = address - kApplicationStart;
  if (offset + sizeof word <= flash.size()) std::memcpy(&word, &flash[offset], sizeof word);
  return word;
}

Uf2Image ParseUf2(std::string file, std::string_view source) {
  if (!file.starts_with("UF2\n")) throw InputError(fmt::format("{} is not a UF2 file", source));
  if (file.size() % sizeof(Uf2Block) != 0) throw InputError(fmt::format("{} is cut short within a block", source));
  Uf2Image image;
  std::set<uint32_t> indices;
  std::set<uint32_t> addresses;
  for (size_t offset = 0; offset < file.size(); offset += sizeof(Uf2Block)) {
    Uf2Block block{};
    std::memcpy(&block, &file[offset], sizeof block);
    std::string fault = FaultOfBlock(block, file.size() / sizeof block);
    const bool is_new = indices.insert(block.index).second && addresses.insert(block.address).second;
    if (fault.empty() && !is_new) fault = "repeats an earlier one";
    if (!fault.empty()) throw InputError(fmt::format("{}: the block at byte {} {}", source, offset, fault));
    const size_t position = block.address - kApplicationStart;
    image.flash.resize(std::max(image.flash.size(), position + kUf2PayloadBytes), '\xFF');
    std::memcpy(&image.flash[position], block.payload, kUf2PayloadBytes);
  }
  if (!StartsWithVectorTable(image)) {
    throw InputError(fmt::format("{} has no vector table at 0x{:X}, so it would not start", source, kApplicationStart));
  }
  image.build = FindStamp(image.flash, fw::kBuildStampPrefix);
  image.commit = Commit::Parse(FindStamp(image.flash, fw::kCommitStampPrefix));
  image.file = std::move(file);
  return image;
}

Uf2Image ReadUf2(const std::filesystem::path& path) { return ParseUf2(ReadFile(path, kMaxUf2Bytes), path.string()); }

}  // namespace tactus
