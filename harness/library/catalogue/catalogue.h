#pragma once

#include <map>
#include <mutex>
#include <optional>
#include <set>
#include <shared_mutex>
#include <stop_token>
#include <string>
#include <vector>

#include "harness/library/catalogue/label_choice.h"

namespace tactus {

// One audio file, and the labels that count for its sound.
struct CatalogueEntry {
  AudioFile audio;
  KnownSound known;  // empty for a file that Glance did not need to open
  LabelChoice files;

  SoundMark mark() const;
};

// The tracks of a library, each known by its sound. It alone says which labels count for a track. What it has read it
// remembers (see Memo), and what ties labels to a sound lies with the labels. Any thread may call. Whatever takes a
// stop token may have to read audio, and throws Interrupted.
class Catalogue {
 public:
  enum class Access {
    kTiesLabels,  // it may add to the list of ties, in a labels folder that Tactus has written in
    kReadOnly,
  };

  // Labels lie beside the audio when `labels_dir` is empty. It knows of no file until the first Refresh.
  Catalogue(std::string music_dir, const std::string& labels_dir, Access access = Access::kTiesLabels);
  ~Catalogue();

  const std::string& music_dir() const { return music_dir_; }
  // Where labels are written.
  const std::string& labels_dir() const { return labels_dir_; }
  bool labels_lie_beside_audio() const { return labels_lie_beside_audio_; }
  Memo& memo() { return memo_; }

  // Lists the folders again, and says whether anything changed. A labels folder that is not there counts as empty.
  // Throws InputError for a music folder that cannot be listed.
  bool Refresh(const std::stop_token& stop = {});
  // Looks again at some label files, which need not exist, and says whether any changed.
  bool Notice(const std::vector<std::string>& paths);
  // Ties a label file to the track's sound, unless it names one itself.
  void Tie(const std::string& path, const CatalogueEntry& entry);
  // Writes down what has been learnt. The destructor does so too.
  void Flush();

  // Ordered by id.
  std::vector<AudioFile> Files() const;
  size_t size() const;
  PassedOver passed_over() const;
  // The files that have this id, or had it: a tail of their path, or the name that they were labelled under. Of
  // several, those that have labels.
  std::vector<AudioFile> Named(const std::string& id, const std::stop_token& stop);
  // Identifies every file, the first time.
  std::vector<AudioFile> FilesWith(const std::string& sound, const std::stop_token& stop);

  CatalogueEntry Look(const AudioFile& audio, const std::stop_token& stop);
  // The same, but a file that no labels can belong to is not opened.
  CatalogueEntry Glance(const AudioFile& audio, const std::stop_token& stop);
  // As Look, after looking at the disk again for the audio and its label files.
  CatalogueEntry LookAfresh(AudioFile audio, const std::stop_token& stop);
  // For audio that is not in the folder. Its sound may be empty. `by_name` is false if other audio now has its name.
  CatalogueEntry LookForAbsent(const AudioFile& audio, const KnownSound& known, bool by_name,
                               const std::stop_token& stop);

  KnownSound Identify(const AudioFile& audio, const std::stop_token& stop);
  AudioReading ReadThrough(const AudioFile& audio, const std::stop_token& stop);
  // Of the beats that count, or else of the draft, with the person's verdict.
  LabelSummary Summarise(const CatalogueEntry& entry) const;
  // Those that count, with the person's verdict. See ParseLabels for `warnings`. Throws InputError.
  Labels ReadLabels(const CatalogueEntry& entry, std::vector<std::string>* warnings = nullptr) const;
  // A name for a new file of this track, which no file of another has.
  std::string FreePath(const CatalogueEntry& entry, LabelKind kind) const;
  // From the track_manifest.json beside the audio or in a folder above it. Throws InputError.
  std::optional<double> SeekOffset(const AudioFile& audio);

  std::string AudioPath(const AudioFile& audio) const { return PathIn(music_dir_, audio.path); }
  std::string LabelPath(const std::string& path) const { return PathIn(labels_dir_, path); }

 private:
  struct TiedAudio {
    std::set<std::string> places;  // where the audio of tied labels lay
    std::set<std::string> strays;  // the sounds that no longer lie there
  };

  LabelChooser::Library LibraryFor(const std::stop_token& stop);
  CatalogueEntry Choose(const AudioFile& audio, const KnownSound& known, bool by_name, bool may_tie,
                        const std::stop_token& stop);
  std::vector<AudioFile> FindSound(const std::string& sound, const std::stop_token& stop);
  const TiedAudio& FindTiedAudio(const std::stop_token& stop);

  const std::string music_dir_, labels_dir_;
  const bool labels_lie_beside_audio_;
  const Access access_;
  Memo memo_;

  mutable std::shared_mutex mutex_;  // for the members down to the next one
  AudioIndex audio_;
  LabelIndex labels_;
  std::map<std::string, std::string> manifest_paths_;  // by the NameKey of their folders
  PassedOver passed_over_;
  bool has_untold_change_ = false;  // left by a Refresh that was interrupted

  std::mutex worked_out_mutex_;  // for what is worked out on demand; taken after mutex_
  std::optional<std::multimap<std::string, size_t>> files_by_sound_;
  std::optional<TiedAudio> tied_audio_;
  std::map<std::string, std::map<std::string, double>> manifests_;

  std::mutex new_ties_mutex_;
  std::map<std::string, ListedTie> new_ties_;
};

inline constexpr const char* kWhyRejected = "its labels were rejected";

// Why experiments leave a track out, in words that many tracks can share; empty if they use it.
std::string WhyLeftOut(const CatalogueEntry& entry, const LabelSummary& summary);

// Of two copies of a track, experiments use the one for which this is less.
int CopyRank(const CatalogueEntry& entry, const LabelSummary& summary);

}  // namespace tactus
