#include "harness/labels/labels.h"
#include "harness/library/library.h"
#include "tests/harness/library/songs.h"
#include "tests/support/errors.h"
#include "tests/support/paths.h"
#include "tests/support/schema.h"

namespace tactus::testing {
namespace {

Labels LabelsByAModel() {
  return {.beats_s = {1, 1.5, 2},
          .downbeats_s = {{1.5}},
          .unscored = {{0, 0.75}, {2.25, 10}},
          .origin = {LabelMaker::kModel, "a model", 0.75, true, LabelReview::kAccepted}};
}

TEST(LabelOrigins, AreWrittenAsTheSchemaSaysAndReadBack) {
  const TempDir dir;
  WriteLabels(dir / "a.beats.json", "a", 10, LabelsByAModel());
  EXPECT_TRUE(MatchesSchema("beats.schema.json", ReadText(dir / "a.beats.json")));
  EXPECT_EQ(ReadLabels(dir / "a.beats.json"), LabelsByAModel());
}

TEST(LabelOrigins, ARejectedTrackIsSurveyedButNotPlayed) {
  const TempDir music;
  Labels labels = LabelsByAModel();
  for (const std::string id : {"good", "bad"}) {
    music.Write(id + ".wav", SongNamed(id));
    WriteLabels(music / (id + ".beats.json"), id, 10, labels);
    labels.origin.review = LabelReview::kRejected;
  }
  LibraryOptions options;
  options.music_dir = music.path();
  EXPECT_EQ(SurveyLibrary(options).size(), 2U);
  ASSERT_EQ(LoadLibrary(options).size(), 1U);
  EXPECT_TRUE(LoadLibrary(options)[0].model_labelled());
  options.track_ids = {"bad"};
  EXPECT_THAT([&] { LoadLibrary(options); }, Refuses("the labels of bad were rejected"));
}

TEST(LabelOrigins, StretchesChangeTheHashAndTheMakerDoesNot) {
  Labels labels = LabelsByAModel();
  labels.origin = {};
  EXPECT_EQ(HashLabels(labels), HashLabels(LabelsByAModel()));
  labels.unscored.pop_back();
  EXPECT_NE(HashLabels(labels), HashLabels(LabelsByAModel()));
}

TEST(LabelOrigins, BadOnesAreRefusedByName) {
  const auto parsing = [](const std::string& member) {
    return [=] { ParseLabels("{\"hits\":[]," + member + "}", "f"); };
  };
  EXPECT_THAT(parsing(R"("origin":{"maker":"robot"})"), Refuses("f: origin.maker must be one of"));
  EXPECT_THAT(parsing(R"("origin":{"confidence":2})"), Refuses("f: origin.confidence"));
  EXPECT_THAT(parsing(R"("unscored":[{"start":2,"end":1}])"), Refuses("f: unscored[0] ends before"));
  EXPECT_THAT(parsing(R"("unscored":[3])"), Refuses("f: unscored[0].start needs a time"));
}

}  // namespace
}  // namespace tactus::testing
