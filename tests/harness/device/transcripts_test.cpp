// The harness against what Blinky's real firmware printed.

#include <gmock/gmock.h>

#include <deque>
#include <fstream>

#include "harness/base/json.h"
#include "harness/base/text.h"
#include "harness/device/blinky/known_builds.h"
#include "harness/device/clock_probe.h"
#include "harness/device/device_client.h"
#include "tests/harness/device/tapped_link.h"
#include "tests/support/paths.h"

namespace tactus {
namespace {

using ::testing::ElementsAre;

// Answers each command as the recorded console first did.
struct TranscriptLink final : Link {
  explicit TranscriptLink(const std::string& name) {
    std::ifstream file(testing::SharedDir() / "transcripts" / name);
    std::vector<std::string> unwanted;
    std::vector<std::string>* reply = &unwanted;
    for (std::string line; std::getline(file, line);) {
      if (line.ends_with('\r')) line.pop_back();
      if (!line.starts_with(">>> ")) {
        reply->push_back(line);
      } else {
        reply = replies.contains(line.substr(4)) ? &unwanted : &replies[line.substr(4)];
      }
    }
  }
  void Send(std::string_view line) override {
    if (line.starts_with("get endofreply")) pending.push_back("Unknown setting: " + std::string(line.substr(4)));
    for (const std::string& reply : replies[std::string(line)]) pending.push_back(reply);
  }
  std::optional<std::string> Receive(std::chrono::milliseconds /*timeout*/) override {
    if (pending.empty()) return std::nullopt;
    std::string line = pending.front();
    pending.pop_front();
    return line;
  }

  std::map<std::string, std::vector<std::string>> replies;
  std::deque<std::string> pending;
};

void ExpectTableAgrees(std::span<const BlinkySetting> table, const std::string& reply, size_t expected_count) {
  const SettingsReport real = ParseSettingsReply(reply).value();
  size_t count = 0;
  for (const SettingInfo& setting : real.table) {
    const BlinkySetting* known = FindBlinkySetting(table, setting.name);
    if (known == nullptr) continue;
    ++count;
    EXPECT_EQ(CanonicalValue(setting, real.values.at(setting.name)), known->value) << setting.name;
    EXPECT_EQ(std::tuple(setting.category, setting.type, setting.min, setting.max),
              std::tuple(std::string(known->category), known->type, known->min, known->max))
        << setting.name;
  }
  EXPECT_EQ(count, expected_count);
}

class Transcripts : public ::testing::Test {
 protected:
  void SetUp() override { SKIP_WITHOUT_SHARED(); }

  TranscriptLink v22_{"v22-console.txt"};
  TranscriptLink newest_{"blinky-current-console.txt"};
};

TEST_F(Transcripts, OurTablesHaveTheRealDefaultsAndRanges) {
  ExpectTableAgrees(V22Settings(), v22_.replies["json settings rhythm"].at(0), 25);
  ExpectTableAgrees(V22Settings(), v22_.replies["json settings bayesian"].at(0), 8);
  ExpectTableAgrees(V22Settings(), v22_.replies["json settings ensemble"].at(0), 3);
  ExpectTableAgrees(NewestBlinkySettings(), newest_.replies["json settings"].at(0), NewestBlinkySettings().size());
}

// It takes one setting too many or too few for a build to be unknown, and only three categories were recorded whole.
TEST_F(Transcripts, OurTableHasAsManySettingsInEachCategoryAsV22) {
  size_t listed = 0;
  for (const std::string& line : v22_.replies["categories"]) {
    const std::vector<std::string> words = Split(line, ' ');
    const auto ours = words.size() == 3 ? std::ranges::count(V22Settings(), words[0], &BlinkySetting::category) : 0;
    if (ours == 0) continue;
    const int aliases = words[0] == "rhythm" ? 1 : 0;
    EXPECT_EQ("(" + std::to_string(ours + aliases), words[1]) << line;
    listed += ours;
  }
  EXPECT_EQ(listed, V22Settings().size());
}

TEST_F(Transcripts, V22IsRecognisedAndUnderstood) {
  Json entries = Json::array();
  TappedLink imitation(StockBuild::kV22);
  for (const std::string category :
       {"audio", "agc", "rhythm", "bayesian", "ensemble", "stability", "lookahead", "tempo"}) {
    const std::string command = "json settings " + category;
    const bool recorded = v22_.replies.contains(command);
    const Json reply = Json::parse((recorded ? v22_.replies[command] : DeviceClient(imitation).Command(command)).at(0));
    entries.insert(entries.end(), reply["settings"].begin(), reply["settings"].end());
  }
  v22_.replies["json settings"] = {DumpJson({{"settings", entries}})};

  DeviceClient client(v22_);
  EXPECT_EQ(std::tuple(client.info().dialect, client.info().name), std::tuple("v22", "Long Tube"));
  EXPECT_TRUE(std::ranges::all_of(client.info().settings, &SettingInfo::default_is_known));
  Configuration held = client.ReadSettings();
  EXPECT_EQ(held.at("detector_thresh_drummer"), "4.5");
  EXPECT_EQ(std::exchange(held.at("bandflux_gamma"), "20"), "30");
  EXPECT_EQ(held, WithDefaults(client.info().settings, {}));
  EXPECT_TRUE(client.LockGain(40));
  EXPECT_THAT(client.Command("log info"), ElementsAre("OK log info"));
  EXPECT_EQ(client.Command("device show").back(), "}");
  EXPECT_EQ(client.ReadGain(), 80);
}

TEST_F(Transcripts, TheNewestBuildIsRecognisedAndItsDriftShows) {
  std::string& list = newest_.replies["json settings"].at(0);
  const std::string before = R"("name":"pulseonsetfloor","value":0.200)";
  list.replace(list.find(before), before.size(), R"("name":"pulseonsetfloor","value":0.600)");
  const DeviceInfo info = DeviceClient(newest_).info();
  EXPECT_EQ(std::tuple(info.id, info.build), std::tuple("ABCD01230000066D", "b202-7efb29a8-dirty"));
  EXPECT_EQ(info.commit, (Commit{"7efb29a8", true}));
  EXPECT_TRUE(info.capabilities.answers_pings && !info.capabilities.locks_gain);
  const SettingInfo& floor = FindSetting(info.settings, "pulseonsetfloor");
  EXPECT_EQ(std::tuple(floor.default_value, info.found.at(floor.name)), std::tuple("0.2", "0.6"));
  EXPECT_EQ(floor.storage, SettingInfo::Storage::kOnSet);
  EXPECT_EQ(FindSetting(info.settings, "peaktau").storage, SettingInfo::Storage::kOnSave);
  EXPECT_EQ(WithDefaults(info.settings, {}).size(), 35);  // its 72 others are the lights'
}

TEST_F(Transcripts, TheNewestBuildsLinesGiveOnsetsAPingAndOverruns) {
  DeviceClient client(newest_);
  const std::unique_ptr<Collector> collector = client.MakeCollector(StreamKind::kEvents);
  for (const char* command : {"stream fast", "stream debug", "debug transient on"}) {
    for (const std::string& line : newest_.replies[command]) collector->AddLine(line);
  }
  EXPECT_THAT(collector->events().onsets_s, ElementsAre(21.063));  // its TRANSIENT line has 21.062
  EXPECT_FALSE(collector->events().beats.empty());

  const std::unique_ptr<ClockProbe> probe = client.MakeClockProbe(StreamKind::kEvents);
  probe->Nudge(newest_, 100);
  std::string answer = newest_.Receive({}).value();
  ClockSync clock;
  probe->Take(ParseTelemetry(answer).records.at(0), 100.004, *collector, clock);
  EXPECT_NEAR(clock.Fit().value().map(7.852), 100.002, 1e-6);

  collector->AddLine(answer);  // the overrun of its boot
  EXPECT_FALSE(collector->FirstFault()) << collector->FirstFault().message;
  collector->AddLine(answer.replace(answer.find(R"("audioOverruns":1)"), 17, R"("audioOverruns":2)"));
  EXPECT_EQ(collector->FirstFault().kind, FaultKind::kOverrun);
}

}  // namespace
}  // namespace tactus
