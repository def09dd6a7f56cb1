#include "harness/promotion/evidence.h"

#include <fmt/core.h>

#include <cstdio>

#include "harness/audio/audio.h"
#include "harness/base/hash.h"
#include "harness/promotion/validation_plan.h"
#include "harness/store/plays.h"
#include "tests/harness/experiment/real_scores.h"
#include "tests/harness/promotion/promotion_fixture.h"

namespace tactus::testing {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Not;
using enum Refusal::Reason;

std::vector<Refusal::Reason> ReasonsIn(const Proposal& proposal) {
  std::vector<Refusal::Reason> reasons;
  reasons.reserve(proposal.refusals.size());
  for (const Refusal& refusal : proposal.refusals) reasons.push_back(refusal.reason);
  return reasons;
}

// A library on disk of which the rig has played the first 25 tracks, and a sweep that bayesacf=1 wins.
class WeighingEvidence : public PromotionFixture {
 protected:
  void SetUp() override {
    PromotionFixture::SetUp();
    for (Track& track : rig.setup.tracks) AddToLibrary(track, track.id);
    rig.spec().kind = Kind::kMultiSweep;
    rig.spec().b.clear();
    rig.spec().params = {"bayesacf"};
    rig.spec().values = {"1"};
    rig.spec().library.music_dir = folder / "music";
    // The default tracker is better than any setting of this one.
    rig.truth = [](const Configuration& c) {
      return !c.contains("tracker") ? 0.9 : c.contains("bayesacf") ? 0.6 : 0.4;
    };
  }

  void AddToLibrary(Track& track, const std::string& audio) const {
    Audio sound{1000, {}};
    for (const char letter : audio) sound.samples.push_back(static_cast<float>(letter) / 256);
    track.audio_path = folder.Write("music/" + track.id + ".wav", EncodeWav(sound));
    track.audio_hash = HashFile(track.audio_path);
    folder.Write("music/" + track.id + ".beats", "5.5\n6\n6.5\n7\n");
  }

  std::vector<Track> AddTracks(size_t count, const std::string& name, const std::string& audio) const {
    std::vector<Track> tracks(count, rig.setup.tracks.front());
    for (size_t i = 0; i < count; ++i) {
      tracks[i].id = name + std::to_string(i);
      AddToLibrary(tracks[i], audio + std::to_string(i));
    }
    return tracks;
  }

  Proposal Proposed(ExperimentId id) { return Propose(database, LoadExperiment(database, id), options.music_dir); }
  ExperimentId Store(const ExperimentSpec& spec) {
    rig.spec() = spec;
    return Store();
  }
  using PromotionFixture::Store;
};

TEST_F(WeighingEvidence, ValidatesATrackersSettingWithinThatTrackerAndPromotesItAlone) {
  const Proposal sweep = Proposed(Store());
  EXPECT_THAT(ReasonsIn(sweep), ElementsAre(kUnvalidated));
  EXPECT_THAT(sweep.validation.value().a, ElementsAre("tracker=bayes"));
  const Promotion promotion = Promote(database, Store(*sweep.validation), options);
  ASSERT_TRUE(promotion.id);
  ASSERT_EQ(promotion.changes.size(), 1);
  EXPECT_EQ(promotion.changes[0].name, "bayesacf");
  EXPECT_THAT(promotion.notes, Contains(HasSubstr("will not affect devices on the default tracker")));
  EXPECT_THAT(promotion.notes, Contains(HasSubstr("neuralflux")));
}

TEST_F(WeighingEvidence, ChangesTheTrackerOnlyWhenItWasUnderTest) {
  rig.truth = [](const Configuration& c) { return c.contains("tracker") ? 0.4 + 0.2 * c.size() : 0.2; };
  rig.spec().params = {"tracker"};
  rig.spec().values = {"bayes"};
  EXPECT_EQ(Describe(Proposed(Store()).changes), "tracker=bayes");
  rig.spec().set = {"tracker=bayes"};
  rig.spec().params = {"bpmmin"};
  rig.spec().values = {"41"};
  const Proposal shared = Proposed(Store());
  EXPECT_EQ(Describe(shared.changes), "bpmmin=41");
  EXPECT_THAT(shared.validation.value().a, ElementsAre("defaults"));  // where it would be felt
}

TEST_F(WeighingEvidence, RefusesASharedSettingThatWasMeasuredOnAnotherTrackerOnly) {
  rig.spec().kind = Kind::kCompare;
  rig.spec().b = {"bayesacf=1", "bpmmin=41"};
  EXPECT_THAT(ReasonsIn(Proposed(Store())), ElementsAre(kSideEffect));
}

TEST_F(WeighingEvidence, FindsUnheardTracksByTheirAudioAndKeepsTheBeatlessOnes) {
  AddTracks(25, "copy", "t");
  const std::vector<Track> unheard = AddTracks(20, "new", "other");
  rig.setup.tracks[0].labels.beats_s.clear();
  const ExperimentSpec spec = Proposed(Store()).validation.value();
  EXPECT_EQ(spec.library.track_ids.size(), 21);
  EXPECT_THAT(spec.library.track_ids, Contains("t0"));
  EXPECT_THAT(spec.library.track_ids, Not(Contains(HasSubstr("copy"))));

  rig.setup.tracks = unheard;
  const ExperimentId comparison = Store(spec);
  EXPECT_THAT(ReasonsIn(Proposed(comparison)), ElementsAre());
  EXPECT_THAT(Proposed(comparison).notes, Contains(HasSubstr("had no part in choosing it")));
  EXPECT_EQ(FindSameExperiment(database, spec, 1), comparison);
}

TEST_F(WeighingEvidence, ValidatesASweepWithoutAWinnerOnUnheardMusicOrNotAtAll) {
  rig.noise = {0.1, 0, 0, 0};
  rig.truth = [](const Configuration&) { return 0.5; };
  rig.spoil = [](Take& take) {
    *take.scores.f1 += take.trial.candidate.settings.size() == 2 && take.trial.track < 2 ? 0.3 : 0;
  };
  const ExperimentId sweep = Store();
  EXPECT_THAT(ReasonsIn(Proposed(sweep)), ElementsAre(kUnclear, kUnvalidated));
  EXPECT_FALSE(Proposed(sweep).validation);
  AddTracks(10, "new", "other");
  EXPECT_EQ(Proposed(sweep).validation.value().library.track_ids.size(), 10);
}

TEST_F(WeighingEvidence, WantsALiveCheckOfAResultReplayedFromRealBoards) {
  const auto capture_with = [&](const std::vector<std::string>& set, bool is_valid) {
    rig.spec() = {};
    rig.spec().kind = Kind::kCapture;
    rig.spec().rig.ports = {"/dev/ttyACM0"};
    rig.spec().set = set;
    const ExperimentId id = Store();
    std::vector<RecordedTake> play;
    play.reserve(rig.setup.devices.size());
    for (size_t device = 0; device < rig.setup.devices.size(); ++device) play.push_back({rig.takes[device], {}});
    if (!is_valid) play[2].take.fault = {FaultKind::kReplay, "its events differ from the replay's"};
    AddPlay(database, id, play, false);
    return id;
  };
  const ExperimentId capture = capture_with({}, true);
  ExperimentSpec spec;
  spec.kind = Kind::kCompare;
  spec.rig.ports = {fmt::format("replay:{}", capture)};
  spec.b = {"bayesacf=1"};
  const ExperimentId replay = Store(spec);
  SetCapture(database, replay, capture, DumpJson(spec));
  SetCapture(database, replay, capture, FindExperiment(database, replay).spec_json);
  EXPECT_THAT(ReasonsIn(Proposed(replay)), ElementsAre(kUnconfirmed));
  const ExperimentSpec check = Proposed(replay).validation.value();
  EXPECT_THAT(check.rig.ports, ElementsAre("/dev/ttyACM0"));
  EXPECT_THAT(check.set, ElementsAre("bayesacf=1", "tracker=bayes"));
  capture_with(check.set, false);
  EXPECT_THAT(ReasonsIn(Proposed(replay)), ElementsAre(kUnconfirmed));
  capture_with(check.set, true);
  EXPECT_THAT(ReasonsIn(Proposed(replay)), ElementsAre());
}

struct RouteRates {
  double comparison_won = 0;  // which used to be enough
  double promoted = 0;
};

// A user sweeps, and then holds the leader against the default whatever the sweep said.
RouteRates MeasureRoute(size_t values, bool is_replay, bool on_new_tracks, double gain, int runs) {
  RouteRates rates;
  std::vector<double> gains(values);
  gains[1] = gain;
  for (int seed = 0; seed < runs; ++seed) {
    SyntheticRig rig("multi-sweep", seed, 25);
    std::ranges::find(rig.setup.settings, "count", &SettingInfo::name)->max = 99;
    rig.spec().params = {"count"};
    rig.spec().values = {fmt::format("11:{}:1", 9 + values)};
    rig.SetReplay(is_replay);
    UseRealScores(rig, Resampling::kShuffled, gains);
    rig.Run();
    const Setup sweep_setup = rig.setup;
    const ExperimentReport sweep = MakeProcedure(sweep_setup)->Report(rig.takes);
    rig.takes.clear();
    rig.spec().kind = Kind::kCompare;
    rig.spec().b = {DescribeValues(std::get<SweepFindings>(sweep.findings).sweeps[0].leader.settings)};
    for (Track& track : rig.setup.tracks) track.audio_hash += on_new_tracks ? "new" : "";
    rig.Run();
    const ExperimentReport comparison = MakeProcedure(rig.setup)->Report(rig.takes);
    if (DuelIn(comparison)->winner != Duel::Winner::kB) continue;
    rates.comparison_won += 100.0 / runs;

    Database database(":memory:", Database::Access::kCreate);
    StoreFinished(database, sweep_setup, sweep);
    StoredExperiment stored = LoadExperiment(database, StoreFinished(database, rig.setup, comparison));
    stored.setup.spec.replay = false;  // the live check is another matter
    rates.promoted += Propose(database, stored, "").refusals.empty() ? 100.0 / runs : 0;
  }
  std::printf("%s, %zu values, gain %.2f, validated on %s tracks, %d runs: comparison won %.1f %%, promoted %.1f %%\n",
              is_replay ? "Replayed" : "Rotated", values, gain, on_new_tracks ? "new" : "the same", runs,
              rates.comparison_won, rates.promoted);
  return rates;
}

TEST(FromSweepToPromotion, LuckSeldomGetsThrough) {
  for (const bool is_replay : {false, true}) {
    const RouteRates reused = MeasureRoute(20, is_replay, false, 0, 200);
    EXPECT_GT(reused.comparison_won, 5);
    EXPECT_LE(reused.promoted, 5);
  }
  EXPECT_LE(MeasureRoute(8, false, false, 0, 300).promoted, 5);
  EXPECT_LE(MeasureRoute(8, false, true, 0, 300).promoted, 5);
}

TEST(FromSweepToPromotion, ARealGainDoes) {
  EXPECT_GE(MeasureRoute(8, false, false, 0.1, 60).promoted, 75);
  EXPECT_GE(MeasureRoute(8, false, true, 0.1, 60).promoted, 75);
}

}  // namespace
}  // namespace tactus::testing
