// One song's beats as public tools and data sets write them.

#include <fmt/format.h>
#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include <cmath>
#include <functional>

#include "harness/labels/fit.h"
#include "harness/labels/labels.h"
#include "tests/support/errors.h"
#include "tests/support/paths.h"

namespace tactus::testing {
namespace {

using ::testing::DoubleNear;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Pointwise;

constexpr int kSongBeats = 33;

double SongBeatS(int index) { return 0.25 + 0.48 * index; }

std::vector<double> SongTimes(int step, int first = 0) {
  std::vector<double> times_s;
  for (int index = first; index < kSongBeats; index += step) times_s.push_back(SongBeatS(index));
  return times_s;
}

// A row for each beat. In its format, `yes` and `no` are what a downbeat and another beat have for {flag}.
std::string SongRows(const std::string& format, const char* yes = "1", const char* no = "0",
                     const char* between = "\n") {
  using namespace fmt::literals;
  std::string text;
  for (int i = 0; i < kSongBeats; ++i) {
    const double t = SongBeatS(i);
    text += i > 0 ? between : "";
    text += fmt::format(
        fmt::runtime(format), "t"_a = t, "next"_a = SongBeatS(i + 1), "i"_a = i, "n"_a = i + 1, "beat"_a = i % 4 + 1,
        "beat0"_a = i % 4, "bar"_a = i / 4 + 1, "flag"_a = i % 4 == 0 ? yes : no, "ms"_a = std::lround(1000 * t),
        "cs"_a = std::lround(100 * t), "ticks"_a = i % 4 == 0 ? 384 : i % 4 * 48, "frame"_a = std::lround(44100 * t),
        "s"_a = static_cast<int>(t), "frac"_a = std::lround(1000 * t) % 1000, "noise"_a = 0.5 + 0.4 * std::sin(i * i),
        "late"_a = t + 0.03 * std::sin(i * i), "bpm"_a = 125 + std::sin(i * i));
  }
  return text;
}

std::string SongList(const std::string& format, const char* yes = "1", const char* no = "0") {
  return "[" + SongRows(format, yes, no, ",") + "]";
}

void ExpectSong(const std::string& text, bool has_downbeats) {
  SCOPED_TRACE(text.substr(0, 120));
  std::vector<std::string> warnings;
  Labels labels;
  ASSERT_NO_THROW(labels = ParseLabels(text, "song", &warnings));
  EXPECT_THAT(labels.beats_s, Pointwise(DoubleNear(1e-4), SongTimes(1)));
  EXPECT_THAT(labels.downbeats_s.value_or(std::vector<double>()),
              Pointwise(DoubleNear(1e-4), has_downbeats ? SongTimes(4) : std::vector<double>()));
  EXPECT_THAT(warnings, IsEmpty());
}

TEST(LabelForms, TheTimeIsFoundByHeadingOrByContent) {
  for (const std::string& text : {
           ",0\n" + SongRows("{i},{t:.2f}"),
           "\"\",\"x\"\n" + SongRows("\"{n}\",{t:.2f}"),
           "      0\n" + SongRows("{i}  {t:.2f}"),
           "\"time\"\n" + SongRows("\"{n}\" {t:.2f}"),
           SongRows("{i},{t:.2f}"),
           SongRows("{i}    {t:.2f}") + "\ndtype: float64\n",
           SongRows("{i}", "", "", ",") + "\n" + SongRows("{t:.2f}", "", "", ","),
           "timestamp,beat_time\n" + SongRows("2024-01-05T10:00:{i:02},{t:.2f}"),
           SongRows("{n}\t{t:.2f}"),
           SongRows("{n};{s},{frac:03}"),
           SongRows("{i}.0e+00 {t:.18e}").insert(0, "# index time\n"),
           "label,time\n" + SongRows("beat,{t:.2f}"),
           SongRows("beat {t:.2f}"),
           SongRows("Beat {n}: {t:.2f} s"),
           "index,time_signature,time\n" + SongRows("{n},4,{t:.2f}"),
           "bpm,confidence,beat\n" + SongRows("{bpm:.2f},{noise:.3f},{t:.2f}"),
           SongRows("{bpm:.2f},{t:.2f},{noise:.3f}"),
           "end_time,start_time\n" + SongRows("{next:.2f},{t:.2f}"),
           "frame,seconds\n" + SongRows("{frame},{t:.2f}"),
           SongRows("{frame},{t:.2f}"),
           "index,time_ms\n" + SongRows("{i},{ms}"),
           "Time (ms)\n" + SongRows("{ms}"),
           "time,gain\nms,dB\n" + SongRows("{ms},7"),
           "#,Name,Start,End,Length\n" + SongRows("M{n},,{t:.3f},,"),
           "#,Name,Start,End,Length,Color\n" + SongRows("R{n},,0:{s:02}.{frac:03},{next:.3f},0:00.480,"),
           SongRows("00:00:{s:02},{frac:03}"),
           SongRows(" {t:.9f}: {bpm:.2f} bpm"),
           SongRows("{t:.6f}\t{next:.6f}\t{n}"),
           SongRows("{t:.9f},\"New Point\""),
           "Song 2\nBPM: 125\n2024-05-01\ntime\n" + SongRows("{t:.2f}"),
           SongRows("{t:.2f}", "", "", ","),
           SongRows("{t:.2f}", "", "", " "),
           "[" + SongRows("{t:.2f}{flag}", "\n", "", " ") + "]",
           "array(" + SongList("{t:.2f}") + ", dtype=float32)",
           "rhythm:\n    bpm: 125\n    beats_position: " + SongList("{t:.2f}") + "\n    danceability: 1.2\n",
           R"({"rhythm":{"bpm":125,"beats_position":)" + SongList("{t:.2f}") + "}}",
           R"({"tempo":125,"beat_times":)" + SongList("{t:.2f}") + "}",
           R"({"0":{)" + SongRows("\"{i}\":{t:.2f}", "", "", ",") + "}}",
       }) {
    ExpectSong(text, false);
  }
}

TEST(LabelForms, DownbeatsAreFoundHoweverTheyAreMarked) {
  const std::string downbeats = "[0.25,2.17,4.09,6.01,7.93,9.85,11.77,13.69,15.61]";
  const auto jams = [](const std::string& annotations) {
    return R"({"file_metadata":{},"annotations":[)" + annotations + "]}";
  };
  for (const std::string& text : {
           SongRows("{t:.3f}\t{beat}"),
           SongRows("{t:.3f} {beat0}"),
           "| time | kind |\n|---|---|\n" + SongRows("| {t:.2f} | {flag} |", "strong", "weak"),
           R"({"columns":["time","beat"],"data":)" + SongList("[{t:.2f},{beat}]") + "}",
           SongRows("{t:.3f}\t{beat}\t{bar}"),
           SongRows("{t:.3f} {bar}"),
           SongRows("{t:.18e} {beat}.000000000000000000e+00"),
           SongRows("{t:.9f},{bar}.{beat}"),
           SongRows("{t:.9f},\"{bar}.{beat}\""),
           SongRows("{bar}.{beat},{t:.2f}"),
           SongRows("{bar}:{beat}\t{t:.2f}"),
           SongRows("{t:.2f}\tbar {bar} beat {beat}"),
           SongRows("{t:.2f}\t{beat}/4"),
           SongRows("{bar},{beat},{t:.2f}"),
           "bar,beat,onset\n" + SongRows("{bar},{beat},{t:.2f}"),
           "note,beat,time\n" + SongRows("verse one,{beat},{t:.2f}"),
           "beat time\n" + SongRows("{t:.2f} {beat}"),
           ",beats,piano,metre\n" + SongRows("{i},{t:.2f},{late:.2f},{beat}.0"),
           "TIME,VALUE,LABEL\n" + SongRows("{t:.9f},{noise:.3f},{beat}"),
           "#,Name,Start,End,Length\n" + SongRows("M{n},{bar}.{beat},{t:.3f},,"),
           "\"song.opus\"" + SongRows(",{t:.9f},\"{beat}\""),
           SongRows("{t:.2f}\t{t:.2f}\t{flag}", "db,4/4,0", "b"),
           SongRows("{t:.2f}\t{t:.2f}\t{flag}", "Downbeat", "Beat"),
           SongRows("{t:.2f}\t{t:.2f}\t{flag}", "bar", ""),
           SongRows("{t:.2f},{flag}"),
           SongRows("{t:.2f},{flag}", "True", "False"),
           "is_downbeat;time\n" + SongRows("{flag};{s},{frac:03}", "WAHR", "FALSCH"),
           SongRows("{cs}\t{cs}\t{ticks}"),
           "[" + SongRows("[{t:.2f} {beat}.  ]", "", "", "\n ") + "]",
           SongList("[{t:.2f},{beat}]"),
           SongList(R"({{"time":{t:.2f},"downbeat":{flag}}})", "true", "false"),
           R"({"beats":)" + SongList("{t:.2f}") + R"(,"downbeats":)" + downbeats + "}",
           R"({"beats":)" + SongList("{t:.2f}") + R"(,"beat_positions":)" + SongList("{beat}") + "}",
           R"({"bars":)" + downbeats + R"(,"beats":)" +
               SongList(R"({{"start":{t:.2f},"duration":0.48,"confidence":{noise:.2f}}})") + "}",
           jams(R"({"namespace":"chord","data":[]},{"namespace":"beat","data":)" +
                SongList(R"({{"time":{t:.2f},"duration":0,"value":{beat},"confidence":null}})") + "}"),
           jams(R"({"namespace":"beat_position","data":)" +
                SongList(R"({{"time":{t:.2f},"value":{{"position":{beat},"measure":{bar}}}}})") + "}"),
           jams(R"({"namespace":"beat","sandbox":{"annotation_type":"downbeat"},"data":{"time":)" + downbeats +
                R"(}},{"namespace":"beat","sandbox":{"annotation_type":"8th-note"},"data":[{"time":1}]},)" +
                R"({"namespace":"beat","sandbox":{"annotation_type":"beat"},"data":)" +
                SongList(R"({{"time":{t:.2f}}})") + "}"),
           "<?xml version=\"1.0\"?>\n<!DOCTYPE sonic-visualiser>\n<sv><data><model sampleRate=\"44100\"/><dataset>" +
               SongRows("<point frame=\"{frame}\" label=\"{bar}.{beat}\"/>") + "</dataset></data></sv>",
       }) {
    ExpectSong(text, true);
  }
}

TEST(LabelForms, BeatsWithoutANumberDoNotHideTheOthers) {
  std::string text = SongRows("{t:.3f}\t{beat}");
  text.replace(0, text.find("2.170"), "0.25\tNew Point\n0.73\tNew Point\n1.21 New Point\n1.69\n");
  EXPECT_THAT(ParseLabels(text, "song").downbeats_s.value(), Pointwise(DoubleNear(1e-9), SongTimes(4, 4)));
}

TEST(LabelForms, WhatIsLeftOutIsNamed) {
  for (const auto& [first_line, words] : {std::pair("0\n", "song: line 1: took its 0 for a heading"),
                                          std::pair("01 Intro\n", "song: line 1: took it for a title"),
                                          std::pair("125\n", "song: line 1: took it for a title"),
                                          std::pair("-0.23\n", "song: line 1: left out 1 beat")}) {
    std::vector<std::string> warnings;
    EXPECT_THAT(ParseLabels(first_line + SongRows("{t:.2f}"), "song", &warnings).beats_s,
                Pointwise(DoubleNear(1e-9), SongTimes(1)));
    EXPECT_THAT(warnings, ElementsAre(HasSubstr(words)));
  }
  EXPECT_THAT(ParseLabels("0\n0.48\n0.96\n", "song").beats_s, ElementsAre(0, 0.48, 0.96));
}

TEST(LabelForms, WhatCouldBeMisreadIsRefused) {
  const std::string tapper = SongRows("{t:.3f}", "", "", "\t") + "\n";
  const std::string annotation = R"({"namespace":"beat","data":)";
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"anna,ben\n" + SongRows("{t:.2f},{late:.2f}"), "both column 1 ('anna') and column 2 ('ben')"},
      {SongRows("{t:.2f} {late:.2f}"), "both column 1 and column 2"},
      {"n/a\t1\n0.73\t2\n1.21\t3\n1.69\t4\n", "line 1: 'n/a'"},
      {"oops 1\n0.73 2\n1.21 3\n1.69 4\n", "line 1: 'oops'"},
      {tapper + tapper + tapper, "one tapper's list"},
      {SongRows("a,{t:.2f}") + "\n" + SongRows("b,{late:.2f}"), "line 34: the times start again"},
      {SongRows("{cs}"), "hundredths of a second"},
      {SongRows("{i}\t{ms}"), "milliseconds"},
      {SongRows("{frame}"), "samples"},
      {"FRAME,LABEL\n" + SongRows("{frame},{beat}"), "counts frames or samples"},
      {"#,Name,Start,End,Length\n" + SongRows("M{n},,{bar}.{beat}.00,,"), "set the ruler to seconds"},
      {SongRows("{n},00:00:{s:02}:{beat:02}"), "timecode"},
      {SongRows("{bar}.{beat}"), "no column holds times"},
      {"index,beat\n" + SongRows("{n},{beat}"), "numbers the rows"},
      {SongRows("{s},{frac},{beat}"), "no column holds times"},
      {"0 1.5 N\n1.5 3.2 A:min\n3.2 5 F#\n5 7.5 C:7/3\n", "chords, not beats"},
      {"0 9.5 intro\n9.5 30 verse\n30 51 chorus\n", "sections, not beats"},
      {R"({"annotations":[{"namespace":"chord","data":[]}]})", "no annotation in the namespace 'beat'"},
      {R"({"annotations":[)" + annotation + SongList("{t:.2f}") + "}," + annotation + "[1,2]}]}",
       "annotations[0] and annotations[1]"},
      {"<?xml version=\"1.0\"?>\n<sv>\n<data>", "line 3: not valid XML"},
  };
  for (const auto& [text, words] : cases) {
    EXPECT_THAT([&text = text] { ParseLabels(text, "song"); }, Refuses(words)) << text.substr(0, 80);
  }
}

TEST(LabelForms, AreHeldToTheLengthOfTheAudio) {
  std::vector<std::string> warnings;
  const auto fitting = [&](const std::string& text, double duration_s) {
    return [&warnings, text, duration_s] { CheckLabelsFit(ParseLabels(text, "song"), duration_s, "song", warnings); };
  };
  fitting(SongRows("{t:.2f}"), 16)();
  fitting(SongRows("{n}"), 34)();
  EXPECT_THAT(warnings, IsEmpty());
  fitting(SongRows("{t:.2f}"), 10)();
  fitting(SongRows("{t:.2f}"), 40)();
  EXPECT_THAT(warnings, ElementsAre(HasSubstr("the labels run to 15.6 s"), HasSubstr("the labels stop at 15.6 s")));
  EXPECT_THAT(fitting(SongRows("{n}"), 16), Refuses("they number the beats"));
  EXPECT_THAT(fitting(SongRows("{cs}.5"), 160), Refuses("not beats in seconds"));
  EXPECT_THAT(fitting(SongRows("{t:.2f}e-2"), 16), Refuses("not beats in seconds"));
}

RC_GTEST_PROP(LabelFormProperties, ColumnsMayComeInAnyOrder, ()) {
  std::vector<std::string> columns = {"{t:.3f}", "{beat}"};
  for (const char* column : {"{i}", "{bar}", "{noise:.3f}", "{bpm:.2f}", "4", "word"}) {
    if (*rc::gen::arbitrary<bool>()) columns.emplace_back(column);
  }
  const std::string separator = *rc::gen::element<std::string>(",", ", ", ";", "\t", " ", "|");
  std::string format;
  while (!columns.empty()) {
    const auto column = columns.begin() + *rc::gen::inRange<int>(0, static_cast<int>(columns.size()));
    format += *column + (columns.size() > 1 ? separator : "");
    columns.erase(column);
  }
  const Labels labels = ParseLabels(SongRows(format), "song");
  RC_ASSERT(HashLabels(labels) == HashLabels(ParseLabels(SongRows("{t:.3f} {beat}"), "song")));
}

}  // namespace
}  // namespace tactus::testing
