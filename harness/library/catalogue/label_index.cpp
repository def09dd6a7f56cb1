#include "harness/library/catalogue/label_index.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <utility>

#include "harness/base/errors.h"
#include "harness/base/file_descriptor.h"
#include "harness/base/files.h"
#include "harness/base/hash.h"
#include "harness/base/names.h"
#include "harness/base/text.h"
#include "harness/labels/edit/rewrite.h"
#include "harness/labels/formats/encoding.h"
#include "harness/labels/intervals.h"
#include "harness/labels/labels.h"

namespace tactus {
namespace {

constexpr size_t kLabelHashDigits = 12;

bool LiesAmongEdits(std::string_view path) {
  const std::string_view folder = FolderOfPath(path);
  return !folder.empty() && NameOfPath(folder.substr(0, folder.size() - 1)) == kEditsFolder;
}

// The folder that the edits of `path` are about.
std::string_view FolderAboveEdits(std::string_view path) {
  const std::string_view folder = FolderOfPath(path);
  return folder.substr(0, folder.size() - kEditsFolder.size() - 1);
}

bool IsListOfTies(std::string_view path) { return NameOfPath(path) == kTiesFile && LiesAmongEdits(path); }

// Opening a pipe would wait for ever.
std::string ReadRegularFile(const std::string& path) {
  if (std::error_code error; std::filesystem::is_other(path, error))
    throw InputError(fmt::format("{}: not a regular file", path));
  return ReadFile(path, kLargestLabelFileBytes);
}

template <typename Index>
void EraseFromIndex(Index& index, std::string_view key, const LabelFile& file) {
  const auto [first, last] = index.equal_range(key);
  const auto found = std::find_if(first, last, [&](const auto& entry) { return entry.second == &file; });
  if (found != last) index.erase(found);
}

LabelSummary SummariseLabelFile(const std::string& path, LabelKind kind) {
  LabelSummary summary{.is_something_else = HoldsSomethingElse(path)};
  if (summary.is_something_else) return summary;
  try {
    const std::string bytes = ReadRegularFile(path);
    summary.contents = HashBytes(bytes).substr(0, kLabelHashDigits);
    if (kind == LabelKind::kReview) summary.origin.review = ParseReview(bytes, path);
    if (kind != LabelKind::kBeats && kind != LabelKind::kDraft) return summary;
    const Labels labels = ParseLabels(bytes, path);
    summary.origin = labels.origin;
    summary.beats = labels.beats_s.size();
    summary.bpm = TempoBpm(labels.beats_s);
    summary.is_bare_verdict = labels.beats_s.empty() && labels.origin.maker == LabelMaker::kUnknown &&
                              labels.origin.review != LabelReview::kNone && labels.unscored.size() == 1 &&
                              labels.unscored[0].start_s == 0;
  } catch (const InputError& error) {
    summary.error = error.what();
  }
  return summary;
}

}  // namespace

LabelIndex::LabelIndex(std::string folder, Memo& memo) : folder_(std::move(folder)), memo_(memo) {
  std::error_code error;
  memo_prefix_ = HashBytes(std::filesystem::weakly_canonical(folder_, error).string()).substr(0, kLabelHashDigits);
}

bool LabelIndex::Update(const std::vector<ScannedFile>& scanned, const AudioIndex& audio, const std::stop_token& stop) {
  std::vector<std::string> gone;
  for (const auto& [path, file] : files_) {
    if (!std::ranges::binary_search(scanned, path, {}, &ScannedFile::path)) gone.push_back(path);
  }
  for (const std::string& path : gone) Remove(path);
  is_half_updated_ = is_half_updated_ || !gone.empty();
  for (const ScannedFile& file : scanned) {
    if (stop.stop_requested()) throw Interrupted();
    if (const auto known = files_.find(file.path); known != files_.end() && known->second.stamp == file.stamp) continue;
    Add(file, audio);
    is_half_updated_ = true;
  }
  for (const ScannedFile& file : scanned) {
    if (is_half_updated_ && IsListOfTies(file.path)) ReadTies(file.path);
  }
  return std::exchange(is_half_updated_, false);
}

bool LabelIndex::Notice(const std::string& path, const AudioIndex& audio) {
  const std::optional<FileStatus> status = StatusOfFile(PathIn(folder_, path));
  const auto known = files_.find(path);
  if (known == files_.end() ? !status : status && status->stamp == known->second.stamp) return false;
  status ? Add({path, status->stamp}, audio) : Remove(path);
  return true;
}

void LabelIndex::Add(const ScannedFile& scanned, const AudioIndex& audio) {
  std::optional<ListedTie> tie;
  if (const auto old = files_.find(scanned.path); old != files_.end() && !old->second.tied_contents.empty())
    tie = {scanned.path, old->second.head.mark, old->second.tied_contents};
  Remove(scanned.path);
  LabelFile& file = files_.emplace(scanned.path, LabelFile{scanned.path, scanned.stamp}).first->second;
  const std::string name = Lowercase(NameOfPath(file.path));
  std::optional<LabelSuffix> suffix = SplitLabelName(name);
  if (!suffix) return;
  const bool is_draft = LiesAmongEdits(file.path);
  const std::string path = is_draft ? PathIn(FolderAboveEdits(file.path), NameOfPath(file.path)) : file.path;
  // drum_beats.txt is the labels of drum_beats.wav, if there is one, and otherwise of drum.wav.
  if (const std::string_view extension = ExtensionOfPath(name); suffix->kind == LabelKind::kBeats &&
                                                                extension.size() < suffix->size &&
                                                                !audio.Near(PlaceKey(WithoutExtension(name))).empty()) {
    suffix = SplitLabelName(extension).value_or(*suffix);
  }
  std::string_view stem = std::string_view(path).substr(0, path.size() - suffix->size);
  if (const std::string extension = Lowercase(ExtensionOfPath(stem));
      IsAudioExtension(extension) && audio.Near(PlaceKey(NameOfPath(stem))).empty()) {
    file.audio_extension = extension;
    stem = WithoutExtension(stem);
  }
  file.kind = is_draft ? LabelKind::kDraft : suffix->kind;
  file.rank = suffix->rank;
  file.key = PlaceKey(stem);
  by_place_.emplace(file.key, &file);
  if (name.ends_with(kBeatsSuffix) || file.kind == LabelKind::kReview) file.head = HeadOf(scanned);
  if (file.is_tied()) by_sound_.emplace(file.head.mark.sound, &file);
  if (tie) Apply(*tie);
}

void LabelIndex::Remove(const std::string& path) {
  const auto found = files_.find(path);
  if (found == files_.end()) return;
  EraseFromIndex(by_place_, found->second.key, found->second);
  EraseFromIndex(by_sound_, found->second.head.mark.sound, found->second);
  files_.erase(found);
}

LabelFileHead LabelIndex::HeadOf(const ScannedFile& scanned) const {
  const std::string key = memo_prefix_ + scanned.path, path = PathIn(folder_, scanned.path);
  if (const std::optional<Memo::Fields> known = memo_.Recall(Memo::Topic::kHead, key, scanned.stamp)) {
    return {{known->at(0), known->at(1)},
            known->at(2),
            known->at(3).empty() ? std::nullopt : std::optional(FieldNumber(known->at(3)))};
  }
  try {
    LabelFileHead head = FindLabelFileHead(DecodeText(ReadRegularFile(path), path));
    memo_.Remember(
        Memo::Topic::kHead, key, scanned.stamp,
        {head.mark.sound, head.mark.audio_file, head.id, head.duration_s ? NumberField(*head.duration_s) : ""});
    return head;
  } catch (const InputError&) {
    return {};  // reading its labels will tell why
  }
}

// A line has the sound, the hash of the contents, the label file and the audio file, with tabs between. The last line
// about a file counts.
void LabelIndex::ReadTies(const std::string& path) {
  const std::string whole = PathIn(folder_, path);
  if (std::error_code error; !std::filesystem::is_regular_file(whole, error)) return;
  std::ifstream list(whole);
  for (std::string line; std::getline(list, line);) {
    std::vector<std::string> fields = {""};
    for (const char c : line) c == '\t' ? fields.push_back("") : fields.back().push_back(c);
    if (fields.size() == 4 && std::ranges::none_of(fields, &std::string::empty))
      Apply({PathIn(FolderAboveEdits(path), fields[2]), {fields[0], fields[3]}, fields[1]});
  }
}

void LabelIndex::Apply(const ListedTie& tie) {
  const auto found = files_.find(tie.file);
  if (found == files_.end() || found->second.names_its_sound()) return;
  LabelFile& file = found->second;
  EraseFromIndex(by_sound_, file.head.mark.sound, file);
  file.head.mark = tie.mark;
  file.tied_contents = tie.contents;
  by_sound_.emplace(file.head.mark.sound, &file);
}

void LabelIndex::Tie(const std::vector<ListedTie>& ties) {
  std::string lines;
  for (const ListedTie& tie : ties) {
    if ((tie.file + tie.mark.audio_file).find_first_of("\t\n") != std::string::npos) continue;
    lines += fmt::format("{}\t{}\t{}\t{}\n", tie.mark.sound, tie.contents, tie.file, tie.mark.audio_file);
    Apply(tie);
  }
  if (lines.empty()) return;
  const std::string edits = PathIn(folder_, kEditsFolder);
  ::mkdir(edits.c_str(), 0777);
  const FileDescriptor folder(::open(edits.c_str(), O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC));
  const FileDescriptor list(::openat(folder.get(), std::string(kTiesFile).c_str(),
                                     O_WRONLY | O_APPEND | O_CREAT | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC, 0666));
  // A blank line first ends one that a full disk left unfinished. In a folder that cannot be written, names decide.
  lines.insert(0, "\n");
  if (list.is_open() && ::write(list.get(), lines.data(), lines.size()) > 0) ::fdatasync(list.get());
}

std::vector<const LabelFile*> LabelIndex::Near(std::string_view key_start) const {
  std::vector<const LabelFile*> found;
  for (auto it = by_place_.lower_bound(key_start); it != by_place_.end() && it->first.starts_with(key_start); ++it)
    found.push_back(it->second);
  return found;
}

std::vector<const LabelFile*> LabelIndex::At(std::string_view key) const {
  std::vector<const LabelFile*> found;
  for (auto [it, last] = by_place_.equal_range(key); it != last; ++it) found.push_back(it->second);
  return found;
}

std::vector<const LabelFile*> LabelIndex::TiedTo(const std::string& sound) const {
  std::vector<const LabelFile*> found;
  for (auto [it, last] = by_sound_.equal_range(sound); it != last; ++it) found.push_back(it->second);
  return found;
}

int64_t LabelIndex::ModifiedNs(const LabelFile& file) const {
  return StatusOfFile(PathIn(folder_, file.path)).value_or(FileStatus()).modified_ns;
}

LabelSummary LabelIndex::Summarise(const LabelFile& file) const {
  const std::string key = memo_prefix_ + file.path;
  if (const std::optional<Memo::Fields> known = memo_.Recall(Memo::Topic::kLabels, key, file.stamp)) {
    const auto number = [&](size_t i) { return FieldNumber(known->at(i)); };
    const LabelOrigin origin{static_cast<LabelMaker>(number(3)), known->at(4),
                             known->at(5).empty() ? std::nullopt : std::optional(number(5)),
                             known->at(6).empty() ? std::nullopt : std::optional(number(6) != 0),
                             static_cast<LabelReview>(number(7))};
    return {known->at(0), number(1) != 0, known->at(2), origin, static_cast<size_t>(number(8)),
            number(9),    number(10) != 0};
  }
  LabelSummary summary = SummariseLabelFile(PathIn(folder_, file.path), file.kind);
  const LabelOrigin& origin = summary.origin;
  const auto flag = [](bool value) { return std::string(value ? "1" : "0"); };
  memo_.Remember(
      Memo::Topic::kLabels, key, file.stamp,
      {summary.contents, flag(summary.is_something_else), summary.error, NumberField(static_cast<int>(origin.maker)),
       origin.tool, origin.confidence ? NumberField(*origin.confidence) : "",
       origin.trusted ? flag(*origin.trusted) : "", NumberField(static_cast<int>(origin.review)),
       std::to_string(summary.beats), NumberField(summary.bpm), flag(summary.is_bare_verdict)},
      summary.error.empty());
  return summary;
}

}  // namespace tactus
