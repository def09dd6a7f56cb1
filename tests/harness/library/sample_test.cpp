#include <fmt/core.h>

#include <set>

#include "harness/labels/labels.h"
#include "harness/library/library.h"
#include "tests/harness/library/songs.h"
#include "tests/support/errors.h"
#include "tests/support/paths.h"

namespace tactus::testing {
namespace {

using ::testing::HasSubstr;

// Twenty songs of two minutes, whose beat is known only from 20 to 50 s and from 60 to 100 s.
class Sample : public ::testing::Test {
 protected:
  Sample() {
    for (int beat = 40; beat <= 200; ++beat) labels_.beats_s.push_back(beat / 2.0);
    labels_.unscored = {{50, 60}};
    for (int song = 0; song < 20; ++song) {
      music_.Write(fmt::format("{}.wav", song), SongNamed(std::to_string(song), 120));
      Label(std::to_string(song));
    }
    options_.music_dir = music_.path();
    options_.sample = 5;
  }

  void Label(const std::string& id) { WriteLabels(music_ / (id + ".beats.json"), id, 120, labels_); }
  std::set<std::string> Ids() {
    std::set<std::string> ids;
    for (const Track& track : LoadLibrary(options_, {}, &remarks_)) ids.insert(track.id);
    return ids;
  }

  TempDir music_;
  Labels labels_;
  LibraryOptions options_;
  std::vector<TrackRemark> remarks_;
};

TEST_F(Sample, IsSeededAndGrowsWithoutChanging) {
  const std::set<std::string> five = Ids();
  EXPECT_EQ(five.size(), 5U);
  options_.sample = 8;
  EXPECT_THAT(Ids(), ::testing::IsSupersetOf(five));
  options_.sample = 5;
  options_.seed = 2;
  EXPECT_NE(Ids(), five);
  options_.sample = 0;
  EXPECT_THAT([this] { Ids(); }, Refuses("--sample must be 1 or more"));
}

TEST_F(Sample, WindowsLieWhereTheBeatIsKnown) {
  options_.sample = 100;
  options_.duration_s = 32;
  std::set<double> starts_s;
  for (const Track& track : LoadLibrary(options_)) {
    EXPECT_EQ(track.window.duration_s(), 32);
    EXPECT_GE(track.window.start_s, 60);
    EXPECT_LE(track.window.end_s, 100);
    starts_s.insert(track.window.start_s);
  }
  EXPECT_GT(starts_s.size(), 3U);
  options_.duration_s.reset();
  options_.start_s = 20;
  EXPECT_EQ(LoadLibrary(options_)[0].window, (Window{20, 50}));
  options_.start_s = 0;
  EXPECT_THAT([this] { Ids(); }, Refuses("no track has a window"));
}

TEST_F(Sample, OpensOnlyTheChosenAudio) {
  const std::set<std::string> chosen = Ids();
  for (int song = 0; song < 20; ++song) {
    if (!chosen.contains(std::to_string(song))) music_.Write(fmt::format("{}.wav", song), "junk");
  }
  EXPECT_EQ(Ids(), chosen);
  EXPECT_TRUE(remarks_.empty());
}

TEST_F(Sample, ReplacesBadAndRejectedTracksAndKeepsDoubtedLabelsThatWereAskedFor) {
  const std::set<std::string> before = Ids();
  const std::vector<std::string> ids(before.begin(), before.end());
  music_.Write(ids[0] + ".wav", "junk");
  labels_.origin.trusted = false;
  Label(ids[1]);
  labels_.origin.review = LabelReview::kRejected;
  Label(ids[2]);
  labels_.origin.review = LabelReview::kAccepted;
  Label(ids[3]);
  const std::set<std::string> after = Ids();
  EXPECT_EQ(after.size(), 5U);
  for (size_t i = 0; i < ids.size(); ++i) EXPECT_EQ(after.contains(ids[i]), i != 0 && i != 2) << i;
  ASSERT_EQ(remarks_.size(), 2U);
  EXPECT_THAT(remarks_[0].text, HasSubstr(ids[0] + ".wav"));
}

TEST_F(Sample, TakesUnsteadyTracksOnlyWhenTheOthersRunOut) {
  labels_.unscored = {{25, 95}};
  for (int song = 3; song < 20; ++song) Label(std::to_string(song));
  EXPECT_THAT(Ids(), ::testing::AllOf(::testing::SizeIs(5), ::testing::IsSupersetOf({"0", "1", "2"})));
}

}  // namespace
}  // namespace tactus::testing
