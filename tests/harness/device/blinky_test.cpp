#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include <cmath>
#include <deque>

#include "harness/base/errors.h"
#include "harness/device/blinky/blinky_clock.h"
#include "harness/device/blinky/v22_collector.h"
#include "harness/device/device_error.h"
#include "harness/device/gain_lock_memory.h"
#include "harness/device/journal.h"
#include "tests/harness/device/tapped_link.h"

namespace tactus {
namespace {

using ::testing::Contains;
using ::testing::HasSubstr;
using ::testing::Not;
using ::testing::StartsWith;

struct MapMemory final : RigMemory {
  void Remember(const std::string& topic, const std::string& key, const std::string& json) override {
    entries[topic + key] = json;
  }
  std::optional<std::string> Recall(const std::string& topic, const std::string& key) override {
    return entries.contains(topic + key) ? std::optional(entries[topic + key]) : std::nullopt;
  }
  void Forget(const std::string& topic, const std::string& key) override { entries.erase(topic + key); }

  std::map<std::string, std::string> entries;
};

Configuration HeldAfterReboot(TappedLink& link) {
  link.Send("reboot");
  return DeviceClient(link).info().found;
}

const SettingInfo& EntryOf(const DeviceClient& client, const char* name) {
  return FindSetting(client.info().settings, name);
}

TEST(BlinkyBuilds, AMarchBuildIsNotGivenV22sValues) {
  TappedLink link(StockBuild::kMarch);
  DeviceClient client(link);
  EXPECT_EQ(client.info().build, "1.0.1");
  EXPECT_FALSE(EntryOf(client, "cbsstight").default_is_known || EntryOf(client, "bandflux_gamma").default_is_known);
  client.Apply(WithDefaults(client.info().settings, {{"bayesacf", "0.7"}}));
  EXPECT_EQ(client.ReadSettings().at("cbsstight"), "8");
  EXPECT_THAT(link.sent, Contains(StartsWith("set ")).Times(1));
  EXPECT_TRUE(client.LockGain(40));
}

TEST(BlinkyBuilds, AnAprilBuildIsNotAskedToLockItsGainOrSentAnything) {
  TappedLink link(StockBuild::kApril);
  DeviceClient client(link);
  MapMemory memory;
  EXPECT_EQ(client.info().build, "1.0.1");
  const OriginalState original = ReadOriginalState(memory, client);
  EXPECT_FALSE(client.LockGain(40));
  client.Apply(WithDefaults(client.info().settings, {}));
  EXPECT_THROW(client.Apply({{"peaktau", "4"}}), InputError);  // nobody knows which of its settings save
  RestoreOriginalState(client, original);
  EXPECT_THAT(link.sent, Not(Contains(::testing::AnyOf(StartsWith("set "), StartsWith("test ")))));
}

TEST(BlinkyBuilds, ALockThatTurnsOutToBeMissingIsNoBrokenLink) {
  TappedLink link(StockBuild::kMarch);
  link.replacements = {{"test lock hwgain 70", "nonsense"}};
  DeviceClient client(link);
  EXPECT_FALSE(client.LockGain(70));
  EXPECT_FALSE(client.info().capabilities.locks_gain);
}

TEST(BlinkyBuilds, V22HasTwoSetsOfDefaults) {
  const auto defaults_when_holding = [](const Configuration& held) {
    TappedLink link(StockBuild::kV22);
    DeviceClient(link).Apply(held);
    const Configuration all = WithDefaults(DeviceClient(link).info().settings, {});
    return all.at("peaktau") + " " + all.at("releasetau") + " " + all.at("lookahead");
  };
  EXPECT_EQ(defaults_when_holding({}), "1 3 120");
  EXPECT_EQ(defaults_when_holding({{"peaktau", "2"}, {"releasetau", "5"}, {"lookahead", "50"}}), "2 5 50");
  EXPECT_EQ(defaults_when_holding({{"peaktau", "2"}, {"releasetau", "5"}}), "2 5 120");
  EXPECT_EQ(defaults_when_holding({{"peaktau", "4"}, {"releasetau", "5"}, {"lookahead", "50"}}), "2 5 50");
  EXPECT_EQ(defaults_when_holding({{"peaktau", "2"}}), "1 3 120");
}

class NewestBuild : public ::testing::Test {
 protected:
  NewestBuild() {
    link_.Send("set pulseonsetfloor 0.6");
    link_.Wait(6);
    link_.flash_writes = 0;
    client_.LearnSettings();
    original_ = ReadOriginalState(memory_, client_);
  }

  // As a play does it.
  void Play(const Configuration& changes) {
    for (const auto& [name, value] : changes) original_.changed.insert(name);
    WriteJournal(memory_, client_.info().id, original_);
    client_.Apply(changes, FlashWrites::kAllowed);
    client_.AwaitFlash();
  }

  TappedLink link_{StockBuild::kNewer};
  DeviceClient client_{link_};
  MapMemory memory_;
  OriginalState original_;
};

TEST_F(NewestBuild, ItsAudioSettingsNeedNoWriteAndItsOthersNeedLeave) {
  client_.Apply({{"peaktau", "4"}});
  EXPECT_THROW(client_.Apply({{"pulseonsetfloor", "0.2"}}), InputError);
  original_.changed = {"peaktau"};
  RestoreOriginalState(client_, original_);
  link_.Wait(6);
  EXPECT_EQ(link_.flash_writes, 0);
  EXPECT_EQ(client_.ReadSettings().at("peaktau"), "2");
}

TEST_F(NewestBuild, NoWriteComesAfterTheWaitForIt) {
  Play({{"pulseonsetfloor", "0.1"}});
  client_.Apply({{"bpmmin", "60"}}, FlashWrites::kAllowed);
  link_.Wait(0.1);
  client_.Apply({{"plpdecay", "0.5"}}, FlashWrites::kAllowed);
  client_.AwaitFlash();
  const int writes = link_.flash_writes;
  link_.Wait(10);
  EXPECT_EQ(link_.flash_writes, writes);
  EXPECT_EQ(HeldAfterReboot(link_).at("plpdecay"), "0.5");
}

// The last write caught peaktau=4, and then only that was left to put back, which by itself writes nothing.
TEST_F(NewestBuild, AnAudioValueThatAWriteCaughtIsTakenOutOfFlashToo) {
  Play({{"peaktau", "4"}, {"pulseonsetfloor", "0.1"}});
  Play({{"pulseonsetfloor", "0.6"}});
  RestoreOriginalState(client_, original_);
  const Configuration held = HeldAfterReboot(link_);
  EXPECT_EQ(std::tuple(held.at("peaktau"), held.at("pulseonsetfloor")), std::tuple("2", "0.6"));
}

TEST_F(NewestBuild, AfterAKillAndAPowerCutTheJournalPutsTheOriginalsBackInFlash) {
  Play({{"pulseonsetfloor", "0.1"}});
  ASSERT_EQ(HeldAfterReboot(link_).at("pulseonsetfloor"), "0.1");
  DeviceClient next(link_);
  next.Apply({{"bpmmax", "180"}}, FlashWrites::kAllowed);  // its owner's doing, and none of the run's
  EXPECT_TRUE(RestoreFromJournal(memory_, next));
  EXPECT_EQ(next.info().found.at("pulseonsetfloor"), "0.6");
  const Configuration held = HeldAfterReboot(link_);
  EXPECT_EQ(std::tuple(held.at("pulseonsetfloor"), held.at("bpmmax")), std::tuple("0.6", "180"));
  EXPECT_FALSE(RestoreFromJournal(memory_, next));
}

TEST_F(NewestBuild, ValuesThatWouldCostItItsConfigAreNeverSent) {
  link_.sent.clear();
  EXPECT_THROW(Play({{"bpmmin", "120"}, {"bpmmax", "120"}}), SettingMismatch);
  EXPECT_THAT(link_.sent, Not(Contains(StartsWith("set "))));
}

TEST(Journal, OneFromReleaseOneIsStillPutBack) {
  TappedLink link(StockBuild::kV22);
  link.Send("set bayesacf 1.5");
  DeviceClient client(link);
  MapMemory memory;
  memory.Remember("journal", "", R"({"build":"1.0.1","settings":{"bayesacf":"0.45"},"gain_lock":null})");
  EXPECT_TRUE(RestoreFromJournal(memory, client));
  EXPECT_EQ(client.ReadSettings().at("bayesacf"), "0.45");
}

TEST(Journal, AnotherBuildWithTheSameVersionIsLeftAlone) {
  TappedLink link(StockBuild::kApril);
  DeviceClient client(link);
  MapMemory memory;
  WriteJournal(memory, client.info().id, {"1.0.1", {{"bayesacf", "0.45"}, {"bpmmin", "70"}}, {}, {}, {"bpmmin"}});
  EXPECT_FALSE(RestoreFromJournal(memory, client));
  EXPECT_THAT(link.sent, Not(Contains(StartsWith("set "))));
}

class StockGain : public ::testing::Test {
 protected:
  // What a run does to the gain, and what it then says.
  std::optional<std::string> RunOnce() {
    const OriginalState original = ReadOriginalState(memory_, client_);
    client_.LockGain(70);
    RestoreOriginalState(client_, original);
    return LostGainLockNote(client_.info(), original);
  }
  void SendAsUser(const std::string& command) {
    NoteGainLock(memory_, client_.info(), command, client_.Command(command));
  }

  TappedLink link_{StockBuild::kV22};
  DeviceClient client_{link_};
  MapMemory memory_;
};

TEST_F(StockGain, ALockSetThroughTheHarnessComesBack) {
  SendAsUser("test lock hwgain 35");
  EXPECT_EQ(RunOnce(), std::nullopt);
  link_.Wait(6);  // a free gain would rise in this silence
  EXPECT_EQ(client_.ReadGain(), 35);
}

TEST_F(StockGain, AnyOtherIsLeftFreeWhereItWasAndTheUserIsTold) {
  client_.LockGain(35);
  EXPECT_THAT(RunOnce().value_or(""), HasSubstr("test lock hwgain 35"));
  EXPECT_EQ(client_.ReadGain(), 35);  // a plain unlock would have stepped it to 39
  link_.Wait(6);
  EXPECT_GT(client_.ReadGain(), 35);
}

TEST_F(StockGain, ALockThatWasLiftedIsForgotten) {
  SendAsUser("test lock hwgain 35");
  link_.Send("reboot");
  EXPECT_TRUE(RunOnce());
  SendAsUser("test lock hwgain 80");
  SendAsUser("test unlock hwgain");
  EXPECT_TRUE(RunOnce());
}

struct CountingLink final : Link {
  void Send(std::string_view line) override { pings += line.empty() ? 0 : 1; }
  std::optional<std::string> Receive(std::chrono::milliseconds /*timeout*/) override { return std::nullopt; }

  int pings = 0;
};

// The answers have no numbers, so a late or lost one must not be paired with a ping that was sent after it was read.
RC_GTEST_PROP(BlinkyClock, LateAndLostAnswersNeverPutTheTruthOutsideTheStatedUncertainty, ()) {
  constexpr double kOffsetSeconds = 1000;
  Random random(*rc::gen::arbitrary<uint32_t>());
  BlinkyClock probe(0.25);
  CountingLink link;
  V22Collector collector;
  ClockSync clock;
  std::deque<std::pair<double, uint32_t>> answers;  // when each arrives, and the time in it
  double next_nudge_s = 0;
  for (uint32_t ms = 0; ms < 30'000; ++ms) {
    const double now_s = kOffsetSeconds + ms / 1000.0;
    if (now_s >= next_nudge_s) {
      const int before = link.pings;
      next_nudge_s = now_s + probe.Nudge(link, now_s);
      // A stall holds back what is behind it too. After 3 s the play is given up.
      const double delay_s = ms > 0 && answers.empty() && random.Below(20) == 0 ? random.Uniform(0, 3) : 0.002;
      if (link.pings > before && (ms == 0 || random.Below(20) != 0)) answers.emplace_back(now_s + delay_s, ms + 1);
    }
    for (; !answers.empty() && answers.front().first <= now_s; answers.pop_front()) {
      probe.Take(InfoRecord{answers.front().second, 0}, now_s, collector, clock);
    }
  }
  const ClockFit fit = clock.Fit().value();
  RC_ASSERT(std::abs(fit.map(15) - (kOffsetSeconds + 15)) <= fit.uncertainty_s + 1e-4);
  RC_ASSERT(fit.uncertainty_s < 0.003);
}

TEST(BlinkyBuilds, OneWhoseTableOverflowedBeforeTheBayesianSettingsIsStillOfThatFamily) {
  TappedLink link(StockBuild::kFull);
  DeviceClient client(link);
  ASSERT_FALSE(client.info().found.contains("bayesacf"));
  EXPECT_TRUE(client.LockGain(40));
  EXPECT_TRUE(client.info().found.contains("bandflux_gamma"));
  client.Apply({{"cbsstight", "8"}});
  link.Wait(6);
  EXPECT_EQ(link.flash_writes, 0);
}

TEST(BlinkyTimes, AnOnsetBearsTheTimeOfItsAudioLineAsClicksAndBeatsDo) {
  V22Collector collector({.keep_levels = true, .onsets_from_transients = true});
  collector.AddLine(R"({"a":{"raw":0},"m":{"ts":46820,"q":0}})");
  EXPECT_NEAR(collector.LagOfLevels().seconds, 0.025, 0.001);  // with nothing to go by, a whole pass
  collector.AddLine(R"({"type":"TRANSIENT","timestampMs":46821,"strength":0.25})");
  collector.AddLine(R"({"a":{"raw":0.2},"m":{"ts":46838,"q":1}})");
  collector.AddLine(R"({"a":{"raw":0},"m":{"ts":46855,"q":0}})");
  EXPECT_THAT(collector.events().onsets_s, ::testing::ElementsAre(46.838));
  EXPECT_EQ(collector.events().beats.at(0).time_s, 46.838);
  EXPECT_NEAR(collector.LagOfLevels().seconds, 0.017 + 0.008, 1e-9);
  EXPECT_EQ(collector.LagOfLevels().uncertainty_s, 0.008);
}

TEST_F(NewestBuild, OnlyWhatTheRunChangedIsSetBackAndARoundedOriginalIsWarnedOf) {
  link_.Send("set blslowrise 0.0025");
  link_.Send("set noisegate 0.0035");
  client_.LearnSettings();
  original_ = ReadOriginalState(memory_, client_);
  EXPECT_TRUE(IsKnownOnlyRoughly(client_.info(), EntryOf(client_, "blslowrise")));
  EXPECT_FALSE(IsKnownOnlyRoughly(client_.info(), EntryOf(client_, "pulseonsetfloor")));
  Play({{"pulseonsetfloor", "0.1"}, {"plpdecay", "0.5"}});
  link_.Send("set peaktau 3");  // its owner, after the run was killed
  link_.sent.clear();
  DeviceClient next(link_);
  EXPECT_TRUE(RestoreFromJournal(memory_, next));
  EXPECT_THAT(link_.sent, Contains(StartsWith("set ")).Times(2));
  EXPECT_THAT(RoundedOriginalsNote(next.info(), original_.settings, original_.changed).value_or(""),
              HasSubstr("original of pulseonsetfloor=0.6 is not known exactly"));
  EXPECT_FALSE(RoundedOriginalsNote(next.info(), original_.settings, {"plpdecay"}));
}

}  // namespace
}  // namespace tactus
