#include "harness/library/catalogue/label_choice.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include "harness/base/names.h"
#include "harness/base/text.h"

namespace tactus {
namespace {

constexpr size_t kSamePlace = std::string::npos;

// The key without its outermost folder; empty after the name.
std::string_view ShorterKey(std::string_view key) {
  return key.substr(0, key.substr(0, key.size() - 1).rfind('/') + 1);
}

std::string ShownPath(std::string_view path) { return Printable(NameAsUtf8(path)); }

bool IsPersonsWork(const LabelOrigin& origin) {
  return origin.maker == LabelMaker::kPerson || origin.review != LabelReview::kNone;
}

}  // namespace

LabelChooser::LabelChooser(const Library& library, const AudioFile& audio)
    : library_(library), audio_(audio), key_(PlaceKey(WithoutExtension(audio.path))) {
  FindNamed();
}

void LabelChooser::FindNamed() {
  const std::string extension = Lowercase(ExtensionOfPath(audio_.path));
  const auto add = [&](const LabelFile* file, size_t shared) {
    if ((file->audio_extension.empty() || file->audio_extension == extension) &&
        std::ranges::find(named_, file, &Named::file) == named_.end() &&
        !(MayHoldSomethingElse(file->path) && library_.labels.Summarise(*file).is_something_else)) {
      named_.push_back({file, shared});
    }
  };
  for (const LabelFile* file : library_.labels.At(key_)) add(file, kSamePlace);
  if (library_.labels_lie_beside_audio) return;
  const size_t here = library_.audio.At(key_).size();
  for (std::string_view start = key_; !start.empty(); start = ShorterKey(start)) {
    // Among thousands of "01 Intro", only a file whose whole path is shared could be this one's.
    const bool has_namesakes = start != key_ && library_.audio.Near(start).size() > here;
    for (const LabelFile* file : has_namesakes ? library_.labels.At(start) : library_.labels.Near(start)) {
      const std::string_view one_more = std::string_view(file->key).substr(0, file->key.find('/', start.size()) + 1);
      const bool is_nearer_to_another =
          !library_.audio.At(file->key).empty() || (!one_more.empty() && !library_.audio.Near(one_more).empty());
      if (!is_nearer_to_another) add(file, start.size());
    }
  }
}

std::string LabelChooser::WhyTieForbids(const KnownSound& sound, const LabelFile& file) const {
  const SoundMark& mark = file.head.mark;
  const std::string tied_key = PlaceKey(WithoutExtension(mark.audio_file));
  // Where the sound is not known, as for damaged audio, the place is all that can be compared.
  if ((sound.sound.empty() || !sound.error.empty()) && tied_key == key_) return "";
  std::string why =
      fmt::format("{} was made for other audio, then at {}", ShownPath(file.path), ShownPath(mark.audio_file));
  if (file.names_its_sound()) return why;
  // A user who replaces a song or its labels in place means the name to hold, unless the song has only moved.
  const bool is_rewritten = library_.labels.Summarise(file).contents != file.tied_contents;
  if (!is_rewritten && (file.is_by_tactus() || tied_key != key_)) return why;
  const auto lies_elsewhere = [&](const AudioFile& other) { return PlaceKey(WithoutExtension(other.path)) != key_; };
  const std::vector<AudioFile> owners = library_.files_with(mark.sound);
  return !owners.empty() && std::ranges::all_of(owners, lies_elsewhere) ? why : "";
}

std::string LabelChooser::WhyNameIsNotEnough(const KnownSound& sound, const Named& named) const {
  constexpr double kSameLengthS = 0.15;
  constexpr double kNearerS = 0.002;
  constexpr size_t kMostRivalsHeard = 50;
  if (named.shared == kSamePlace) return "";
  const LabelFile& file = *named.file;
  // Release 1.0.0 named no sound, but it gave the length, and the folders too if the name had namesakes.
  const bool has_length = file.head.duration_s && !library_.labels.Summarise(file).is_bare_verdict;
  const auto misfit_s = [&](const KnownSound& of) {
    return std::abs(of.duration_s - file.head.duration_s.value_or(0));
  };
  const bool has_other_folder =
      file.head.id.find('/') != std::string::npos && named.shared == key_.find('/') + 1 && named.shared < key_.size();
  if (has_other_folder || (has_length && sound.error.empty() && misfit_s(sound) > kSameLengthS)) {
    return fmt::format("{} was made for {}, of {:.1f} s", ShownPath(file.path),
                       has_other_folder ? ShownPath(file.head.id) : "other audio", file.head.duration_s.value_or(0));
  }
  const auto namesakes = library_.audio.Near(std::string_view(key_).substr(0, named.shared));
  for (const auto& [key, index] : namesakes) {
    if (key == key_) continue;
    const AudioFile& rival = library_.audio.files()[index];
    if (namesakes.size() <= kMostRivalsHeard) {
      const KnownSound other = library_.sound_of(rival);
      if (other.sound == sound.sound || (has_length && misfit_s(other) > misfit_s(sound) + kNearerS)) continue;
    }
    return fmt::format("{} could as well be the labels of {}; put it in a folder named as the right one's is",
                       ShownPath(file.path), ShownPath(rival.path));
  }
  return "";
}

std::string LabelChooser::WhyNotFor(const KnownSound& sound, const Named& named) const {
  const LabelFile& file = *named.file;
  if (!file.is_tied()) return WhyNameIsNotEnough(sound, named);
  if (file.head.mark.sound == sound.sound) return "";
  std::string why = WhyTieForbids(sound, file);
  return why.empty() ? WhyNameIsNotEnough(sound, named) : why;
}

void LabelChooser::ChooseBeats(std::vector<Named> files, LabelChoice& choice) const {
  if (files.size() > 1) {
    std::erase_if(files, [&](const Named& named) {
      const LabelSummary summary = library_.labels.Summarise(*named.file);
      if (summary.is_bare_verdict && !choice.verdict) choice.verdict = summary.origin.review;
      return summary.is_bare_verdict;
    });
  }
  if (files.empty()) return;
  const std::string_view stem = NameOfPath(WithoutExtension(audio_.path));
  const auto order = [&](const Named& named) {
    const LabelFile& file = *named.file;
    const bool is_persons = file.rank == 0 && IsPersonsWork(library_.labels.Summarise(file).origin);
    // Copies of a track must agree on which of two people's files counts, so there its own name has no say.
    const int64_t age = is_persons && file.is_tied() ? -library_.labels.ModifiedNs(file) : 0;
    return std::tuple(!is_persons, age, kSamePlace - named.shared, !file.audio_extension.empty(), file.rank,
                      !NameOfPath(file.path).starts_with(stem), std::string_view(file.path));
  };
  std::ranges::sort(files, {}, order);
  const LabelFile& first = *files[0].file;
  choice.beats = first.path;
  for (const Named& other : std::span(files).subspan(1)) {
    choice.overridden.push_back(other.file->path);
    if (!first.is_tied() && !first.is_by_tactus() && other.shared == files[0].shared && other.file->key != first.key) {
      choice.error = fmt::format("both {} and {} could be the labels of '{}'; keep one", ShownPath(first.path),
                                 ShownPath(other.file->path), Printable(audio_.id));
    }
  }
}

LabelChoice LabelChooser::ChooseNothing() const {
  constexpr size_t kMostUnread = 3;
  LabelChoice choice;
  const std::string stem(WithoutExtension(audio_.path));
  const auto& files = library_.labels.files();
  for (const char mark : std::string_view("._- ")) {
    for (auto it = files.lower_bound(stem + mark);
         it != files.end() && it->first.starts_with(stem + mark) && choice.unread.size() < kMostUnread; ++it) {
      const LabelFile& file = it->second;
      const bool is_anothers = file.key != key_ && !library_.audio.At(file.key).empty();
      if (!is_anothers && !file.is_tied() && it->first.find('/', stem.size()) == std::string::npos)
        choice.unread.push_back(file.path);
    }
  }
  return choice;
}

LabelChoice LabelChooser::Choose(const KnownSound& sound, bool by_name, std::vector<const LabelFile*>& untied) const {
  LabelChoice choice;
  std::vector<Named> own;
  for (const Named& named : named_) {
    if (!by_name) break;
    if (std::string why = WhyNotFor(sound, named); why.empty()) {
      own.push_back(named);
    } else if (choice.refused.empty() && named.file->kind == LabelKind::kBeats) {
      choice.refused = named.file->path;
      choice.refusal = std::move(why);
    }
  }
  for (const LabelFile* file : library_.labels.TiedTo(sound.sound)) {
    if (std::ranges::find(own, file, &Named::file) == own.end()) own.push_back({file, 0});
  }
  const auto of_kind = [&](LabelKind kind) {
    std::vector<Named> files = own;
    std::erase_if(files, [&](const Named& named) { return named.file->kind != kind; });
    return files;
  };
  const auto first_of_kind = [&](LabelKind kind) {
    const std::vector<Named> files = of_kind(kind);
    const auto nearest = [](const Named& named) { return std::pair(kSamePlace - named.shared, named.file->path); };
    return files.empty() ? nullptr : std::ranges::min(files, {}, nearest).file;
  };
  if (const LabelFile* review = first_of_kind(LabelKind::kReview)) {
    const LabelSummary summary = library_.labels.Summarise(*review);
    choice.review = review->path;
    choice.verdict = summary.origin.review;
    choice.error = summary.error;
  }
  ChooseBeats(of_kind(LabelKind::kBeats), choice);
  if (const LabelFile* draft = first_of_kind(LabelKind::kDraft); draft != nullptr && choice.beats.empty())
    choice.draft = draft->path;
  if (const LabelFile* onsets = first_of_kind(LabelKind::kOnsets)) {
    choice.onsets = onsets->path;
    for (const LabelFile* file : library_.labels.At(onsets->key)) {
      if (file->kind == LabelKind::kOnsetEdits) choice.onset_edits = file->path;
    }
  }
  if (choice.has_labels()) choice.refused = choice.refusal = "";
  if (!choice.has_labels() && choice.refused.empty()) choice.unread = ChooseNothing().unread;
  // One song in two formats shares its labels, which stay tied to the first.
  const bool shares_its_place = library_.audio.At(key_).size() > 1;
  for (const auto& [file, shared] : own) {
    const bool is_settled = file->is_tied() && (file->head.mark.sound == sound.sound || shares_its_place);
    if (!is_settled && !file->names_its_sound() && choice.error.empty()) untied.push_back(file);
  }
  return choice;
}

}  // namespace tactus
