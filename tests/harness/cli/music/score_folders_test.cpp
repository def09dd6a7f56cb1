#include <gmock/gmock.h>

#include "harness/base/json.h"
#include "tests/support/process.h"

namespace tactus::testing {
namespace {

using ::testing::HasSubstr;

TEST(ScoreFolders, PairsFilesByNameAndSaysWhatWasLeftOut) {
  const TempDir dir;
  for (const char* name : {"ref/One.beats", "ref/a/two.beats.txt", "ref/a/same.txt", "ref/b/same.txt", "ref/lonely.txt",
                           "est/one.wav.txt", "est/b/same.txt", "est/stray.txt", "est/.hidden/lonely.txt"}) {
    dir.Write(name, "6\n7\n8\n9\n");
  }
  dir.Write("ref/One.mp3", "sound");
  dir.Write("est/two_beats.csv", "6\n7\n8.5\n9.5\n");
  const Json scores = RunHarness({"score", dir / "ref", dir / "est/", "--json"}).json();
  std::map<std::string, double> by_track;
  for (const Json& track : scores["tracks"]) by_track[track["id"]] = track["f1"];
  EXPECT_EQ(by_track, (std::map<std::string, double>{{"One", 1}, {"a/two", 0.5}, {"b/same", 1}}));
  EXPECT_NEAR(scores["f1"].get<double>(), 2.5 / 3, 1e-9);
  EXPECT_EQ(scores["skipped_tracks"].size(), 3);
  EXPECT_THAT(RunHarness({"score", dir / "ref", dir / "est"}).out,
              HasSubstr("Left out lonely: EST has no file for it."));

  const Finished mixed = RunHarness({"score", dir / "ref", dir / "est/stray.txt"});
  EXPECT_EQ(mixed.status, 2);
  EXPECT_THAT(mixed.err, HasSubstr("two files or two folders"));
  dir.Write("other/else.txt", "6\n");
  EXPECT_THAT(RunHarness({"score", dir / "ref", dir / "other"}).err, HasSubstr("no track is in both"));
}

}  // namespace
}  // namespace tactus::testing
