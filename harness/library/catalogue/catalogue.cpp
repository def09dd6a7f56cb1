#include "harness/library/catalogue/catalogue.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <utility>

#include "harness/base/errors.h"
#include "harness/base/files.h"
#include "harness/base/names.h"
#include "harness/base/parallel.h"
#include "harness/base/text.h"
#include "harness/labels/formats/encoding.h"
#include "harness/labels/formats/json_labels.h"
#include "harness/labels/labels.h"

namespace tactus {
namespace {

std::string ReadDecodedText(const std::string& path) {
  return DecodeText(ReadFile(path, kLargestLabelFileBytes), path);
}

bool HasSameFiles(const std::vector<ScannedFile>& scanned, const AudioIndex& index) {
  return scanned.size() == index.files().size() && std::ranges::all_of(index.files(), [&](const AudioFile& file) {
           const auto found = std::ranges::lower_bound(scanned, file.path, {}, &ScannedFile::path);
           return found != scanned.end() && found->path == file.path && found->stamp == file.stamp;
         });
}

// The part of a label file's name that stands for the track.
std::string StemOfLabelFile(const std::string& path) {
  return path.substr(0, path.size() - SplitLabelName(Lowercase(NameOfPath(path))).value_or(LabelSuffix()).size);
}

// Leaves room for a suffix and a piece of the sound within the 255 bytes of a name.
std::string ShortenedStem(std::string stem) {
  constexpr size_t kLongestStemBytes = 230;
  size_t size = std::min(stem.size(), FolderOfPath(stem).size() + kLongestStemBytes);
  while (size < stem.size() && size > 0 && (stem[size] & 0xC0) == 0x80) --size;
  stem.resize(size);
  return stem;
}

}  // namespace

SoundMark CatalogueEntry::mark() const { return {known.sound, NameAsUtf8(audio.path)}; }

Catalogue::Catalogue(std::string music_dir, const std::string& labels_dir, Access access)
    : music_dir_(std::move(music_dir)),
      labels_dir_(labels_dir.empty() ? music_dir_ : labels_dir),
      labels_lie_beside_audio_(labels_dir.empty()),
      access_(access),
      memo_(music_dir_),
      labels_(labels_dir_, memo_) {}

Catalogue::~Catalogue() {
  try {
    Flush();
  } catch (const std::exception&) {
    // The next run ties them.
  }
}

bool Catalogue::Refresh(const std::stop_token& stop) {
  FolderScan music = music_dir_.empty() ? FolderScan() : ScanFolder(music_dir_, stop);
  FolderScan apart;
  if (!labels_lie_beside_audio_ && StatusOfFile(labels_dir_)) apart = ScanFolder(labels_dir_, stop);

  const std::scoped_lock lock(mutex_);
  passed_over_ = std::move(music.passed_over);
  manifest_paths_.clear();
  for (const ScannedFile& file : music.others) {
    if (Lowercase(NameOfPath(file.path)) == "track_manifest.json")
      manifest_paths_[NameKey(FolderOfPath(file.path))] = PathIn(music_dir_, file.path);
  }
  if (!HasSameFiles(music.audio, audio_)) {
    has_untold_change_ = true;
    audio_ = AudioIndex(std::move(music.audio));
    files_by_sound_.reset();
  }
  tied_audio_.reset();
  manifests_.clear();
  const bool labels_changed = labels_.Update(labels_lie_beside_audio_ ? music.others : apart.others, audio_, stop);
  return std::exchange(has_untold_change_, false) || labels_changed;
}

bool Catalogue::Notice(const std::vector<std::string>& paths) {
  const auto is_known = [&](const std::string& path) {
    const auto known = labels_.files().find(path);
    const std::optional<FileStatus> status = StatusOfFile(LabelPath(path));
    return known == labels_.files().end() ? !status : status && status->stamp == known->second.stamp;
  };
  if (const std::shared_lock lock(mutex_); std::ranges::all_of(paths, is_known)) return false;
  const std::scoped_lock lock(mutex_);
  for (const std::string& path : paths) labels_.Notice(path, audio_);
  return true;
}

void Catalogue::Tie(const std::string& path, const CatalogueEntry& entry) {
  const std::scoped_lock lock(mutex_);
  const auto file = labels_.files().find(path);
  if (file == labels_.files().end() || file->second.names_its_sound()) return;
  const std::string contents = labels_.Summarise(file->second).contents;
  if (!contents.empty()) labels_.Tie({{path, entry.mark(), contents}});
}

void Catalogue::Flush() {
  std::vector<ListedTie> ties;
  {
    const std::scoped_lock lock(new_ties_mutex_);
    for (auto& [file, tie] : std::exchange(new_ties_, {})) ties.push_back(std::move(tie));
  }
  if (!ties.empty()) {
    const std::scoped_lock lock(mutex_);
    labels_.Tie(ties);
  }
  memo_.Flush();
}

std::vector<AudioFile> Catalogue::Files() const {
  const std::shared_lock lock(mutex_);
  return audio_.files();
}

size_t Catalogue::size() const {
  const std::shared_lock lock(mutex_);
  return audio_.files().size();
}

PassedOver Catalogue::passed_over() const {
  const std::shared_lock lock(mutex_);
  return passed_over_;
}

std::vector<AudioFile> Catalogue::Named(const std::string& id, const std::stop_token& stop) {
  std::vector<AudioFile> found;
  {
    const std::shared_lock lock(mutex_);
    const std::vector<AudioFile>& files = audio_.files();
    const auto exact = std::ranges::lower_bound(files, id, {}, &AudioFile::id);
    if (exact != files.end() && exact->id == id) return {*exact};
    const std::string extension = Lowercase(ExtensionOfPath(id));
    const bool has_extension = IsAudioExtension(extension);
    const std::string key = PlaceKey(has_extension ? WithoutExtension(id) : id);
    if (key.empty()) return {};
    for (const auto& placed : audio_.At(key).empty() ? audio_.Near(key) : audio_.At(key)) {
      const AudioFile& file = files[placed.file];
      if (!has_extension || Lowercase(ExtensionOfPath(file.path)) == extension) found.push_back(file);
    }
    for (const LabelFile* file : labels_.Near(key)) {
      if (found.empty() && file->is_tied()) found = FindSound(file->head.mark.sound, stop);
    }
  }
  if (found.size() < 2) return found;
  std::vector<AudioFile> labelled;
  std::set<std::string> sounds;
  for (const AudioFile& file : found) {
    const CatalogueEntry entry = Glance(file, stop);
    if (entry.files.has_labels() && sounds.insert(entry.known.sound).second) labelled.push_back(file);
  }
  return labelled.empty() ? found : labelled;
}

std::vector<AudioFile> Catalogue::FilesWith(const std::string& sound, const std::stop_token& stop) {
  const std::shared_lock lock(mutex_);
  return FindSound(sound, stop);
}

std::vector<AudioFile> Catalogue::FindSound(const std::string& sound, const std::stop_token& stop) {
  const std::scoped_lock lock(worked_out_mutex_);
  const std::vector<AudioFile>& files = audio_.files();
  if (!files_by_sound_) {
    std::vector<std::string> sounds(files.size());
    ParallelFor(files.size(), [&](size_t i) { sounds[i] = Identify(files[i], stop).sound; });
    files_by_sound_.emplace();
    for (size_t i = 0; i < files.size(); ++i) files_by_sound_->emplace(std::move(sounds[i]), i);
  }
  std::vector<AudioFile> found;
  for (auto [it, last] = files_by_sound_->equal_range(sound); it != last; ++it) found.push_back(files[it->second]);
  return found;
}

const Catalogue::TiedAudio& Catalogue::FindTiedAudio(const std::stop_token& stop) {
  const std::scoped_lock lock(worked_out_mutex_);
  if (tied_audio_) return *tied_audio_;
  TiedAudio tied;
  for (const auto& [path, file] : labels_.files()) {
    if (!file.is_tied()) continue;
    const SoundMark& mark = file.head.mark;
    const std::string& place = *tied.places.insert(PlaceKey(WithoutExtension(mark.audio_file))).first;
    const auto has_the_sound = [&](const auto& placed) {
      return Identify(audio_.files()[placed.file], stop).sound == mark.sound;
    };
    if (std::ranges::none_of(audio_.At(place), has_the_sound)) tied.strays.insert(mark.sound);
  }
  return tied_audio_.emplace(std::move(tied));
}

LabelChooser::Library Catalogue::LibraryFor(const std::stop_token& stop) {
  return {audio_, labels_, labels_lie_beside_audio_,
          [this, &stop](const AudioFile& file) { return Identify(file, stop); },
          [this, &stop](const std::string& sound) { return FindSound(sound, stop); }};
}

CatalogueEntry Catalogue::Choose(const AudioFile& audio, const KnownSound& known, bool by_name, bool may_tie,
                                 const std::stop_token& stop) {
  const std::shared_lock lock(mutex_);
  const LabelChooser::Library library = LibraryFor(stop);
  std::vector<const LabelFile*> untied;
  CatalogueEntry entry{audio, known, LabelChooser(library, audio).Choose(known, by_name, untied)};
  if (!may_tie || untied.empty() || !known.error.empty() || access_ == Access::kReadOnly) return entry;
  // A folder of somebody else's labels, such as a data set, is left as it was found.
  const bool is_ours = StatusOfFile(PathIn(labels_dir_, kEditsFolder)).has_value();
  for (const LabelFile* file : untied) {
    if (!is_ours && !file->is_by_tactus()) continue;
    ListedTie tie{file->path, entry.mark(), labels_.Summarise(*file).contents};
    const std::scoped_lock adding(new_ties_mutex_);
    if (!tie.contents.empty()) new_ties_.emplace(file->path, std::move(tie));
  }
  return entry;
}

CatalogueEntry Catalogue::Look(const AudioFile& audio, const std::stop_token& stop) {
  return Choose(audio, Identify(audio, stop), true, true, stop);
}

CatalogueEntry Catalogue::Glance(const AudioFile& audio, const std::stop_token& stop) {
  {
    const std::shared_lock lock(mutex_);
    const LabelChooser::Library library = LibraryFor(stop);
    if (const LabelChooser chooser(library, audio); !chooser.is_named()) {
      const TiedAudio& tied = FindTiedAudio(stop);
      const bool may_be_tied = tied.places.contains(PlaceKey(WithoutExtension(audio.path))) ||
                               (!tied.strays.empty() && tied.strays.contains(Identify(audio, stop).sound));
      if (!may_be_tied) return {audio, {}, chooser.ChooseNothing()};
    }
  }
  return Look(audio, stop);
}

CatalogueEntry Catalogue::LookAfresh(AudioFile audio, const std::stop_token& stop) {
  audio.stamp = StatusOfFile(AudioPath(audio)).value_or(FileStatus()).stamp;
  CatalogueEntry entry = Look(audio, stop);
  const LabelChoice& files = entry.files;
  std::vector<std::string> paths = files.overridden;
  paths.insert(paths.end(), {files.beats, files.draft, files.review, files.refused});
  std::erase(paths, "");
  for (const LabelKind kind : {LabelKind::kBeats, LabelKind::kDraft, LabelKind::kReview})
    paths.push_back(FreePath(entry, kind));
  return Notice(paths) ? Look(audio, stop) : entry;
}

CatalogueEntry Catalogue::LookForAbsent(const AudioFile& audio, const KnownSound& known, bool by_name,
                                        const std::stop_token& stop) {
  return Choose(audio, known, by_name, false, stop);
}

KnownSound Catalogue::Identify(const AudioFile& audio, const std::stop_token& stop) {
  if (stop.stop_requested()) throw Interrupted();
  return RecallSound(memo_, music_dir_, audio, stop);
}

AudioReading Catalogue::ReadThrough(const AudioFile& audio, const std::stop_token& stop) {
  return RecallReading(memo_, music_dir_, audio, stop);
}

LabelSummary Catalogue::Summarise(const CatalogueEntry& entry) const {
  const LabelChoice& files = entry.files;
  const std::shared_lock lock(mutex_);
  const auto found = labels_.files().find(files.beats.empty() ? files.draft : files.beats);
  LabelSummary summary = found == labels_.files().end() ? LabelSummary() : labels_.Summarise(found->second);
  if (files.verdict) summary.origin.review = *files.verdict;
  if (!files.error.empty()) summary.error = files.error;
  return summary;
}

Labels Catalogue::ReadLabels(const CatalogueEntry& entry, std::vector<std::string>* warnings) const {
  const LabelChoice& files = entry.files;
  if (!files.error.empty()) throw InputError(fmt::format("{}: {}", labels_dir_, files.error));
  const std::string beats = LabelPath(files.beats), onsets = LabelPath(files.onsets),
                    edits = LabelPath(files.onset_edits);
  for (const std::string& path : {beats, onsets, edits}) {
    // Opening a pipe would wait for ever.
    if (std::error_code error; std::filesystem::is_other(path, error))
      throw InputError(fmt::format("{}: not a regular file", path));
  }
  Labels labels = files.beats.empty() ? Labels() : tactus::ReadLabels(beats, warnings);
  labels.beats_labelled = !files.beats.empty();
  if (files.verdict) labels.origin.review = *files.verdict;
  const auto modified_ns = [](const std::string& path) {
    return StatusOfFile(path).value_or(FileStatus()).modified_ns;
  };
  for (const std::string& other : files.overridden) {
    // Files that were copied or unpacked together differ by a moment.
    constexpr int64_t kMomentNs = 1000000000;
    if (warnings != nullptr && modified_ns(LabelPath(other)) > modified_ns(beats) + kMomentNs)
      warnings->push_back(fmt::format("{}: it overrides {}, which was changed later", beats, LabelPath(other)));
  }
  if (files.onsets.empty()) return labels;
  std::vector<double> onsets_s = ParseOnsets(ReadDecodedText(onsets), onsets);
  if (!files.onset_edits.empty()) onsets_s = ApplyOnsetEdits(onsets_s, ReadDecodedText(edits), edits);
  std::ranges::sort(onsets_s);
  labels.onsets_s = std::move(onsets_s);
  return labels;
}

std::string Catalogue::FreePath(const CatalogueEntry& entry, LabelKind kind) const {
  constexpr size_t kLongestNameBytes = 255;
  constexpr size_t kSoundDigits = 8;
  const AudioFile& audio = entry.audio;
  const std::string& existing = entry.files.beats.empty() ? entry.files.onsets : entry.files.beats;
  const bool shares_its_stem = audio.id == NameAsUtf8(audio.path);
  std::string stem = !labels_lie_beside_audio_ ? audio.id
                     : shares_its_stem         ? audio.path
                                               : std::string(WithoutExtension(audio.path));
  if (!existing.empty()) stem = StemOfLabelFile(existing);
  if (kind == LabelKind::kDraft) stem = fmt::format("{}{}/{}", FolderOfPath(stem), kEditsFolder, NameOfPath(stem));
  const std::string_view suffix = kind == LabelKind::kReview ? kReviewSuffix : kBeatsSuffix;
  std::string path = stem + std::string(suffix);
  const std::shared_lock lock(mutex_);
  if (NameOfPath(path).size() <= kLongestNameBytes && !labels_.files().contains(path)) return path;
  return fmt::format("{}~{}{}", ShortenedStem(stem), entry.known.sound.substr(0, kSoundDigits), suffix);
}

std::optional<double> Catalogue::SeekOffset(const AudioFile& audio) {
  const std::shared_lock reading(mutex_);
  if (manifest_paths_.empty()) return std::nullopt;
  const std::scoped_lock lock(worked_out_mutex_);
  for (std::string_view rest = audio.path; !rest.empty();) {
    const std::string_view folder = FolderOfPath(rest);
    rest = folder.substr(0, folder.empty() ? 0 : folder.size() - 1);
    const auto found = manifest_paths_.find(NameKey(folder));
    if (std::error_code error;
        found == manifest_paths_.end() || !std::filesystem::is_regular_file(found->second, error))
      continue;
    const std::string& path = found->second;
    if (!manifests_.contains(path)) {
      for (const auto& [id, offset_s] : ParseSeekOffsets(ReadDecodedText(path), path))
        manifests_[path][NameKey(id)] = offset_s;
    }
    const std::map<std::string, double>& offsets_s = manifests_[path];
    for (const std::string_view name : {std::string_view(audio.id), NameOfPath(WithoutExtension(audio.path))}) {
      if (const auto offset = offsets_s.find(NameKey(name)); offset != offsets_s.end()) return offset->second;
    }
  }
  return std::nullopt;
}

std::string WhyLeftOut(const CatalogueEntry& entry, const LabelSummary& summary) {
  if (summary.origin.review == LabelReview::kRejected) return kWhyRejected;
  if (entry.files.has_labels()) return "";
  if (!entry.files.draft.empty()) return "the labeller doubted it, so it may be harder than those that were played";
  return entry.files.refusal.empty() ? "it has no labels" : entry.files.refusal;
}

int CopyRank(const CatalogueEntry& entry, const LabelSummary& summary) {
  const LabelOrigin& origin = summary.origin;
  const auto preferred = {
      origin.review == LabelReview::kRejected,
      origin.review == LabelReview::kAccepted,
      origin.maker == LabelMaker::kPerson,
      !entry.files.beats.empty() && origin.maker != LabelMaker::kModel && origin.maker != LabelMaker::kDjProgram,
      origin.maker == LabelMaker::kDjProgram,
      entry.files.has_labels(),
      !entry.files.draft.empty()};
  const int rank = static_cast<int>(std::ranges::find(preferred, true) - preferred.begin());
  // Copies that share labels go by the name of the one that has them.
  const std::string stem = NameKey(NameOfPath(StemOfLabelFile(entry.files.beats)));
  const bool has_their_name = stem == NameKey(NameOfPath(WithoutExtension(entry.audio.path)));
  return 2 * rank + (has_their_name ? 0 : 1);
}

}  // namespace tactus
