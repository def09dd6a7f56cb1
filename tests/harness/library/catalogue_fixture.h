#pragma once

#include <map>

#include "harness/labels/labels.h"
#include "harness/library/library.h"
#include "harness/library/mending/mender.h"
#include "tests/harness/library/songs.h"
#include "tests/support/errors.h"

namespace tactus::testing {

// A library whose labels are in a folder of their own. Every call opens it anew, as a command does.
class WithCatalogue : public ::testing::Test {
 protected:
  using Deed = LabelEdit::Action;
  static constexpr std::string_view kEightBeats = "1\n1.5\n2\n2.5\n3\n3.5\n4\n4.5\n";

  WithCatalogue() {
    options_.music_dir = music_.path();
    options_.labels_dir = labels_.path();
  }

  void AddSong(const std::string& stem, double seconds = 10) { music_.Write(stem + ".wav", SongNamed(stem, seconds)); }
  void Move(const std::string& from, const std::string& to) {
    std::filesystem::create_directories(std::filesystem::path(music_ / to).parent_path());
    std::filesystem::rename(music_ / from, music_ / to);
  }

  template <typename Work>
  auto WithEntry(const std::string& id, const Work& work) const {
    Catalogue catalogue(options_.music_dir, options_.labels_dir);
    catalogue.Refresh();
    return work(catalogue, catalogue.Look(catalogue.Named(id, {}).at(0), {}));
  }
  template <typename Work>
  auto Mending(const std::string& id, const Work& work) const {
    return WithEntry(id, [&](Catalogue& catalogue, const CatalogueEntry& entry) {
      Mender mender(catalogue, entry);
      return std::invoke(work, mender);
    });
  }
  void Do(const std::string& id, const LabelEdit& edit) const {
    Mending(id, [&](Mender& mender) { mender.Edit(edit, {}); });
  }
  LabelChoice FilesOf(const std::string& id) const {
    return WithEntry(id, [](Catalogue&, const CatalogueEntry& entry) { return entry.files; });
  }

  // The number of beats of each track that an experiment would play.
  using Beats = std::map<std::string, size_t>;
  Beats Played() {
    Beats beats;
    for (const Track& track : LoadLibrary(options_, {}, &remarks_)) beats[track.id] = track.labels.beats_s.size();
    return beats;
  }
  std::string WhyNotPlayed(const std::string& id) const {
    const auto remark = std::ranges::find(remarks_, id, &TrackRemark::id);
    return remark != remarks_.end() && remark->skipped ? remark->text : "no remark";
  }

  TempDir music_, labels_;
  LibraryOptions options_;
  std::vector<TrackRemark> remarks_;
};

}  // namespace tactus::testing
