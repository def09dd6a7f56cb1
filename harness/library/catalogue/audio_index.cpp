#include "harness/library/catalogue/audio_index.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <unordered_map>

#include "harness/audio/decoder.h"
#include "harness/base/errors.h"
#include "harness/base/hash.h"
#include "harness/base/names.h"
#include "harness/library/catalogue/label_names.h"

namespace tactus {
namespace {

std::string SoundOfUnreadable(const std::string& path, const std::stop_token& stop) {
  constexpr size_t kDigits = 32;
  try {
    // An empty file says nothing of which song it was.
    if (std::error_code error; std::filesystem::is_regular_file(path, error) && !std::filesystem::is_empty(path, error))
      return HashFile(path, stop).substr(0, kDigits);
  } catch (const InputError&) {
    // Its name is all that it has.
  }
  return HashBytes(NameOfPath(path)).substr(0, kDigits);
}

}  // namespace

AudioIndex::AudioIndex(std::vector<ScannedFile> scanned) {
  const auto index_places = [this] {
    places_.clear();
    places_.reserve(files_.size());
    for (size_t i = 0; i < files_.size(); ++i) places_.push_back({PlaceKey(WithoutExtension(files_[i].path)), i});
    std::ranges::stable_sort(places_, {}, &Placed::key);
  };
  files_.reserve(scanned.size());
  for (ScannedFile& file : scanned) files_.push_back({"", std::move(file.path), file.stamp});
  index_places();
  std::unordered_map<std::string, int> id_uses;
  for (const auto& [key, index] : places_) {
    AudioFile& file = files_[index];
    std::string_view id = NameOfPath(WithoutExtension(file.path));
    if (Near(std::string_view(key).substr(0, key.find('/') + 1)).size() > 1) id = WithoutExtension(file.path);
    const bool shares_its_place = At(key).size() > 1;
    file.id = NameAsUtf8(shares_its_place ? file.path : id);
    // One name in two encodings.
    if (const int uses = shares_its_place ? ++id_uses[file.id] : 1; uses > 1) file.id += fmt::format(" ({})", uses);
  }
  std::ranges::sort(files_, {}, &AudioFile::id);
  index_places();
}

std::span<const AudioIndex::Placed> AudioIndex::Near(std::string_view key_start) const {
  return std::ranges::equal_range(places_, key_start, {}, [&](const Placed& placed) {
    return std::string_view(placed.key).substr(0, key_start.size());
  });
}

std::span<const AudioIndex::Placed> AudioIndex::At(std::string_view key) const {
  return std::ranges::equal_range(places_, key, {}, [](const Placed& placed) { return std::string_view(placed.key); });
}

KnownSound RecallSound(Memo& memo, const std::string& music_dir, const AudioFile& file, const std::stop_token& stop) {
  if (const std::optional<Memo::Fields> known = memo.Recall(Memo::Topic::kSound, file.path, file.stamp)) {
    const auto number = [&](size_t i) { return FieldNumber(known->at(i)); };
    return {{known->at(0), number(1), known->at(2), known->at(3), known->at(4), number(5) != 0,
             static_cast<int>(number(6)), number(7), static_cast<Mp3Opening>(number(8)), number(9) != 0},
            known->at(10)};
  }
  const std::string path = PathIn(music_dir, file.path);
  KnownSound facts;
  try {
    facts = {IdentifySound(path, stop)};
  } catch (const InputError& error) {
    facts.error = error.what();
    facts.sound = SoundOfUnreadable(path, stop);
  }
  memo.Remember(Memo::Topic::kSound, file.path, file.stamp,
                {facts.sound, NumberField(facts.duration_s), facts.artist, facts.album, facts.title,
                 facts.has_constant_rate ? "1" : "0", NumberField(facts.sample_rate_hz), NumberField(facts.trimmed_s),
                 NumberField(static_cast<int>(facts.mp3_opening)), facts.is_aac ? "1" : "0", facts.error},
                facts.error.empty());
  return facts;
}

AudioReading RecallReading(Memo& memo, const std::string& music_dir, const AudioFile& file,
                           const std::stop_token& stop) {
  constexpr size_t kFirstWarning = 3;
  const std::string path = PathIn(music_dir, file.path);
  std::optional<Memo::Fields> known = memo.Recall(Memo::Topic::kReading, file.path, file.stamp);
  if (!known) {
    try {
      Decoder decoder(path);
      decoder.SkipToEnd(stop);
      known = {NumberField(static_cast<double>(decoder.position()) / decoder.sample_rate_hz()), HashFile(path, stop),
               ""};
      // Without the path, which the next caller may spell another way.
      for (const std::string& warning : decoder.warnings()) known->push_back(warning.substr(path.size()));
    } catch (const InputError& error) {
      known = Memo::Fields{"0", "", error.what()};
    }
    memo.Remember(Memo::Topic::kReading, file.path, file.stamp, *known, known->at(2).empty());
  }
  AudioReading reading{FieldNumber(known->at(0)), known->at(1), {}, known->at(2)};
  for (size_t i = kFirstWarning; i < known->size(); ++i) reading.warnings.push_back(path + known->at(i));
  return reading;
}

}  // namespace tactus
