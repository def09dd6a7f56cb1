#include "harness/labels/labels.h"

#include <fmt/core.h>
#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include "harness/labels/formats/json_labels.h"
#include "tests/support/errors.h"
#include "tests/support/paths.h"
#include "tests/support/schema.h"

namespace tactus::testing {
namespace {

using ::testing::ElementsAre;

std::string Widen(std::string_view ascii, bool big_endian) {
  std::string wide;
  for (const char c : ascii) wide += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
  return wide;
}

TEST(Labels, ReadTheSameInEveryForm) {
  const std::vector<std::string> forms = {
      "0.5\n1\n1.75\n",
      "1.75\r\n0.5\r\n\r\n1.0",
      "0.5\r1\r1.75\r",
      "\xEF\xBB\xBF# a comment, with; marks\n  0.5 \n+1\n175e-2\n",
      "0,5\n1\n1,75\n",
      "0,5 kick\n1,0 snare\n1,75 kick\n",
      "sep=;\nZeit;Name\n0,5;a\n1;b\n1,75;c\n;\n",
      "My song, take 2\n\ntime,label\n0.5,a;b\n1,c\n1.75,d\n,\n",
      "\"time\",\"name\"\n\"0,5\",\"a\"\n\"1\",\"b\"\n\"1,75\",\"c\"\n",
      "index,time\n0,0.5\n1,1.0\n2,1.75\n",
      ",0.5\n,1\n,1.75\n",
      "0.5\t0.5\tbeat, loud\n\\\t100.0\t200.0\n1\t1\t\n1.75\t1.75\t\n",
      "0,500000\t0,500000\t\n1,000000\t1,000000\t\n1,750000\t1,750000\t\n",
      "Z\xE4hlzeit\n0.5\xC2\xA0\n1\n1.75\n\x1A",
      "\xFF\xFE" + Widen("0.5\r\n1\r\n1.75\r\n", false),
      "\xFE\xFF" + Widen("0.5\n1\n1.75\n", true),
      Widen("0.5\n1\n1.75\n", false),
      "time,gain\ns,dB\n5.0E-01,7\n1.0E+00,7\n1.75E+00,7\n",
      "[0.5, 1, 1.75]",
      R"({"pattern":"a","durationMs":2000,"bpm":99,"hits":[{"time":1,"type":"low"},{"time":0.5},{"time":1.75}]})",
      R"({"tempo":99,"hits":[{"time":0.5,"systems":["a"]},{"time":1,"synthetic":true},{"time":1.75}]})",
      R"({"hits":[{"time":0.5},{"time":0.7,"expectTrigger":false},{"time":1},{"time":1.75}]})",
      "\xFF\xFE" + Widen(R"({"hits":[{"time":0.5},{"time":1},{"time":1.75}]})", false),
  };
  for (const std::string& form : forms) {
    SCOPED_TRACE(form);
    const Labels labels = ParseLabels(form, "a.txt");
    EXPECT_THAT(labels.beats_s, ElementsAre(0.5, 1, 1.75));
    EXPECT_EQ(HashLabels(labels), HashLabels(ParseLabels(forms[0], "a.txt")));
  }
}

TEST(Labels, AnEmptyListMeansNoBeats) {
  for (const char* form : {"", "\n\n", "# none\n", "time,beat\n", R"({"hits":[]})"}) {
    EXPECT_TRUE(ParseLabels(form, "a.txt").beats_s.empty()) << form;
  }
}

TEST(Labels, ACountOfBeatsInTheBarGivesDownbeats) {
  for (const char* form :
       {"1 3\n2 1\n3 2\n4 3\n5 1\n", "1,3\n2,1\n3,2\n4,3\n5,1\n", "beat,time\n3,1\n1,2\n2,3\n3,4\n1,5\n",
        "5;1\n1;3\n2;1\n3;2\n4;3\n", "1\t1\t3\n2\t2\t1\n3\t3\t2\n4\t4\t3\n5\t5\t1\n",
        R"([{"time":1},{"time":2,"isDownbeat":true},3,{"time":4,"isDownbeat":false},{"time":5,"isDownbeat":true}])"}) {
    const Labels labels = ParseLabels(form, "a.txt");
    EXPECT_THAT(labels.beats_s, ElementsAre(1, 2, 3, 4, 5)) << form;
    EXPECT_EQ(labels.downbeats_s, (std::vector<double>{2, 5})) << form;
  }
  EXPECT_FALSE(ParseLabels("0.5 1\n1 1\n1.5 1\n", "a.txt").downbeats_s);
  EXPECT_FALSE(ParseLabels("0.5 0.9\n1 1\n1.5 0.4\n", "a.txt").downbeats_s);
}

TEST(Labels, ErrorsNameThePlaceAndCause) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"0.5\n1.o\n", "a.txt: line 2: '1.o' is not a time"},
      {"0.5x\n1\n", "line 1: '0.5x'"},
      {"0.5\r\n\r\noops\r\n", "line 3: 'oops'"},
      {"time,beat\nn/a,1\n1.5,2\n", "line 2: 'n/a'"},
      {"time,beat\n,1\n1.5,2\n", "line 2: ''"},
      {"0.5\n#DIV/0!\n", "line 2: '#DIV/0!'"},
      {"n/a\t0.5\t1\n1\t1\t2\n", "line 1: 'n/a'"},
      {"nan\n1\n", "line 1: 'nan'"},
      {"1\n-2\n", "line 2: the time -2 is negative"},
      {"la la la\nsing along\n", "no beat times"},
      {"500\n1000\n1500\n", "look like milliseconds"},
      {"1e9\n", "past the limit"},
      {std::string("1\n2\n3\0\n", 7), "not a text file"},
      {R"({"hits":[{"time":1},{"when":2}]})", "hits[1] needs a time"},
      {R"({"hits":[{"time":1})", "not valid JSON"},
      {R"({"bpm":120})", "needs a list named \"hits\""},
      {std::string(1000, '[') + std::string(1000, ']'), "nested"},
  };
  for (const auto& [text, words] : cases) EXPECT_THAT([&text = text] { ParseLabels(text, "a.txt"); }, Refuses(words));
}

TEST(Labels, EditsMoveRemoveAndAddOnsets) {
  const std::string edits =
      R"({"source_count":3,"edits":{"0":{"time":1.1},"1":{"strength":1},"2":{"removed":true}},"created":[{"time":4}]})";
  EXPECT_TRUE(MatchesSchema("onset-edits.schema.json", edits));
  EXPECT_THAT(ApplyOnsetEdits({1, 2, 3}, edits, "e"), ElementsAre(1.1, 2, 4));
  EXPECT_THAT([&] { ApplyOnsetEdits({1, 2}, edits, "e"); }, Refuses("source_count"));
  EXPECT_THAT([] { ApplyOnsetEdits({1}, R"({"edits":{"1":{}}})", "e"); }, Refuses("edits[\"1\"]"));
  EXPECT_THAT([] { ApplyOnsetEdits({1}, R"({"edits":{"0":{"time":1e9}}})", "e"); }, Refuses("past the limit"));
}

TEST(Labels, UsersFilesMatchTheSchema) {
  SKIP_WITHOUT_SHARED();
  for (const char* folder : {"music/edm", "labels/blinky-march"}) {
    const std::filesystem::path path = SharedDir() / folder / "trance-party.beats.json";
    EXPECT_TRUE(MatchesSchema("beats.schema.json", ReadText(path)));
    EXPECT_GT(ReadLabels(path).beats_s.size(), 200);
  }
}

RC_GTEST_PROP(LabelProperties, AnyTimesSurviveAnySeparator, ()) {
  const auto gaps_ms = *rc::gen::container<std::vector<int>>(rc::gen::inRange(1, 3000));
  const char separator = *rc::gen::element(' ', '\t', ',', ';');
  const char point = separator == ',' ? '.' : *rc::gen::element('.', ',');
  std::string text = *rc::gen::element<std::string>("", "time\n", "# beats\n");
  std::vector<double> expected_s;
  int time_ms = 0;
  for (const int gap_ms : gaps_ms) {
    time_ms += gap_ms;
    text += fmt::format("{}{}{:03}{}x\r\n", time_ms / 1000, point, time_ms % 1000, separator);
    expected_s.push_back(time_ms / 1000.0);
  }
  RC_ASSERT(ParseLabels(text, "a.csv").beats_s == expected_s);
}

}  // namespace
}  // namespace tactus::testing
