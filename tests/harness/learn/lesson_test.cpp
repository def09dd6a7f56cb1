#include "harness/learn/lesson.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>
#include <set>

#include "harness/base/errors.h"
#include "harness/learn/checkpoint.h"
#include "harness/learn/held_back.h"
#include "harness/library/patterns/built_in.h"
#include "tests/support/paths.h"

namespace tactus::learn {
namespace {

Learnt LearnOnCores(const char* cores, const Lesson& lesson, std::string_view checkpoint, const Onlooker& onlooker) {
  ::setenv("TACTUS_THREADS", cores, 1);
  struct Unset {
    ~Unset() { ::unsetenv("TACTUS_THREADS"); }
  } const unset;
  return Learn(lesson, checkpoint, onlooker);
}

TEST(Learn, GivesTheSameModelOnAnyCoresAndAfterAnInterruption) {
  const testing::TempDir folder;
  const Lesson lesson = {.tracks = {BuiltInTrack("full-mix"), BuiltInTrack("bass-line")},
                         .held_back = {BuiltInTrack("strong-beats")},
                         .steps = 6,
                         .scratch_folder = folder.path()};
  const Learnt whole = LearnOnCores("1", lesson, "", {});
  ASSERT_EQ(whole.curve.size(), 7U);
  EXPECT_NE(whole.curve.front().held_back, whole.curve.back().held_back);
  ASSERT_EQ(whole.clean_f1.after.size(), 1U);
  EXPECT_GT(whole.clean_f1.after[0], 0.9);

  std::stop_source stop;
  std::string checkpoint;
  Onlooker stopper = {.stop = stop.get_token()};
  stopper.save = [&](const std::string& bytes, const std::vector<CurvePoint>& curve) {
    checkpoint = bytes;
    if (curve.back().step == 3) stop.request_stop();
  };
  EXPECT_THROW(LearnOnCores("3", lesson, "", stopper), Interrupted);
  std::vector<int> steps;
  Onlooker counter;
  counter.save = [&](const std::string&, const std::vector<CurvePoint>& curve) { steps.push_back(curve.back().step); };
  EXPECT_TRUE(LearnOnCores("2", lesson, checkpoint, counter).model == whole.model);
  EXPECT_EQ(steps, (std::vector{4, 5, 6}));
}

TEST(Checkpoint, IsRefusedWhenDamagedOrOfAnotherShape) {
  const Layers zero = ZeroLayers({8, 8, 1, 8, 8, 8}), wider = ZeroLayers({16, 8, 1, 8, 8, 8});
  const std::string bytes = Checkpoint{7, RandomLayers({8, 8, 1, 8, 8, 8}, 1), {zero, zero}, {{7, 0.5, 0.25}}}.Bytes();
  std::string flipped = bytes;
  flipped[bytes.size() / 2] ^= 1;
  Checkpoint state = {0, zero, {zero, zero}};
  for (const std::string& bad : {flipped, bytes.substr(0, 900), std::string("x")}) EXPECT_FALSE(state.Restore(bad));
  EXPECT_FALSE((Checkpoint{0, wider, {wider, wider}}.Restore(bytes)));
  EXPECT_EQ(state.step, 0);
  ASSERT_TRUE(state.Restore(bytes));
  EXPECT_EQ(state.Bytes(), bytes);
}

std::vector<Track> TaggedLibrary(size_t artists, size_t albums) {
  std::vector<Track> tracks(100);
  for (size_t i = 0; i < tracks.size(); ++i) {
    tracks[i].id = tracks[i].sound = tracks[i].audio_hash = std::to_string(i);
    if (artists > 0) tracks[i].artist = (i < 50 ? "BAND " : "band ") + std::to_string(i % artists);
    if (albums > 0) tracks[i].album = "album " + std::to_string(i % albums);
  }
  return tracks;
}

TEST(HeldBack, TracksShareNoArtistWithTheLearntOnesOrElseNoAlbum) {
  struct Case {
    size_t artists, albums;
    Kinship kinship;
    size_t families;
  };
  for (const auto& [artists, albums, kinship, families] :
       {Case{25, 50, Kinship::kArtist, 25}, Case{1, 20, Kinship::kAlbum, 20}, Case{0, 20, Kinship::kAlbum, 20},
        Case{1, 1, Kinship::kTrack, 100}, Case{0, 0, Kinship::kTrack, 100}}) {
    for (uint64_t seed = 1; seed <= 5; ++seed) {
      const std::vector<Track> library = TaggedLibrary(artists, albums), judged = HoldBack(library, 20, seed);
      const Division division = LeaveOut(library, judged);
      EXPECT_EQ(judged.size(), 20U);
      EXPECT_EQ(division.learnt.size(), 80U);
      EXPECT_EQ(division.kinship, kinship);
      std::set<size_t> held;
      for (const Track& track : judged) held.insert(std::stoul(track.id) % families);
      for (const Track& track : division.learnt) EXPECT_FALSE(held.contains(std::stoul(track.id) % families));
    }
  }
}

TEST(HeldBack, ACapturedTrackIsKnownByItsSoundAndTakesItsArtistWithIt) {
  const std::vector<Track> library = TaggedLibrary(25, 0);
  Track captured = library[3];
  captured.id = "its old name";
  captured.artist.clear();
  const Division division = LeaveOut(library, std::span(&captured, 1));
  EXPECT_EQ(division.learnt.size(), 96U);
  EXPECT_EQ(std::ranges::count(division.learnt, "28", &Track::id), 0);
}

}  // namespace
}  // namespace tactus::learn
