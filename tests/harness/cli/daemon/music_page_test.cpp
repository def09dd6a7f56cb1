#include <algorithm>

#include "harness/labels/labels.h"
#include "tests/harness/cli/daemon/served.h"
#include "tests/support/schema.h"

namespace tactus::testing {
namespace {

// A daemon whose library has "labelled", with its beats in a text file, and "bare", with none.
class MusicApi : public ::testing::Test {
 protected:
  void SetUp() override {
    const TempDir rendered;
    ASSERT_EQ(RunHarness({"music", "render", "-o", rendered.path(), "--rate=16000", "--patterns=strong-beats"}).status,
              0);
    std::string wav = ReadText(rendered / "strong-beats.wav");
    music_.Write("labelled.wav", wav);
    wav.back() ^= 1;
    music_.Write("bare.wav", wav);
    beats_s_ = ReadLabels(rendered / "strong-beats.beats.json").beats_s;
    for (const double time_s : beats_s_) text_ += std::to_string(time_s) + "\n";
    music_.Write("labelled.beats", text_);
    served_.emplace(std::vector<std::string>{"--music", music_.path()});
  }

  Json Track(const std::string& id) const { return served_->Read("/api/music/track?id=" + id); }

  HttpResponse Edit(const std::string& id, Json edit) const {
    edit["id"] = id;
    if (!edit.contains("revision")) edit["revision"] = Track(id)["revision"];
    return served_->Post("/api/music/edit", edit);
  }

  // The library, once nothing is left to label or check.
  Json Settled() const {
    Json library;
    EXPECT_TRUE(WaitUntil([&] {
      library = served_->Read("/api/music");
      const auto waits = [](const Json& track) { return track["beats"] > 0 && track["warnings"].is_null(); };
      return library["labelling"]["done"] == library["labelling"]["total"] &&
             std::none_of(library["tracks"].begin(), library["tracks"].end(), waits);
    }));
    return library;
  }

  TempDir music_;
  std::vector<double> beats_s_;
  std::string text_;
  std::optional<Served> served_;
};

TEST_F(MusicApi, UndoesEditsAfterARestartAndNeverTouchesTheOriginalFile) {
  EXPECT_EQ(BodyOf(Edit("labelled", {{"action", "double"}}))["beats"], 2 * beats_s_.size() - 1);
  const std::string doubled = ReadText(music_ / "labelled.beats.json");
  EXPECT_EQ(BodyOf(Edit("labelled", {{"action", "nudge"}, {"nudge_ms", 10}}))["origin"]["maker"], "person");
  served_->Restart();
  EXPECT_EQ(BodyOf(Edit("labelled", {{"action", "undo"}}))["undo_steps"], 1);
  EXPECT_EQ(ReadText(music_ / "labelled.beats.json"), doubled);
  EXPECT_EQ(BodyOf(Edit("labelled", {{"action", "undo"}}))["beats"], beats_s_.size());
  EXPECT_FALSE(std::filesystem::exists(music_ / "labelled.beats.json"));
  EXPECT_EQ(ReadText(music_ / "labelled.beats"), text_);
  EXPECT_THAT(Edit("labelled", {{"action", "undo"}}).body, HasSubstr("no edit to undo"));
}

TEST_F(MusicApi, PutsATrackWithWarningsFirstUntilItIsAccepted) {
  EXPECT_EQ(Settled()["tracks"][1]["state"], "labelled");
  Edit("labelled", {{"action", "half-beat"}});
  const Json first = Settled()["tracks"][0];
  EXPECT_EQ(first["id"], "labelled");
  EXPECT_EQ(first["state"], "doubtful");
  EXPECT_FALSE(first["warnings"].empty());
  EXPECT_EQ(BodyOf(Edit("labelled", {{"action", "accept"}}))["state"], "accepted");
}

TEST_F(MusicApi, LabelsOnlyTracksWithoutLabelsAndNamesThoseThatItCannotRead) {
  music_.Write("broken.mp3", "not audio");
  EXPECT_EQ(BodyOf(served_->Post("/api/music/label"))["total"], 2);
  Settled();
  EXPECT_EQ(Track("bare")["origin"]["maker"], "model");
  EXPECT_NEAR(Track("bare")["bpm"].get<double>(), Track("labelled")["bpm"].get<double>(), 1);
  EXPECT_THAT(Track("broken")["error"].get<std::string>(), HasSubstr("broken.mp3"));
  EXPECT_FALSE(std::filesystem::exists(music_ / "labelled.beats.json"));
  EXPECT_EQ(BodyOf(Edit("broken", {{"action", "reject"}}))["state"], "rejected");
}

TEST_F(MusicApi, RefusesStaleAndMalformedEditsAndLinksOutOfTheLibrary) {
  EXPECT_EQ(Edit("labelled", {{"action", "halve"}, {"revision", "older"}}).status, 409);
  EXPECT_EQ(Edit("labelled", {{"action", "nudge"}, {"nudge_ms", "ten"}}).status, 400);
  EXPECT_EQ(Edit("labelled", {{"action", "halve"}, {"path", "elsewhere"}}).status, 400);
  EXPECT_EQ(Edit("../labelled", {{"action", "halve"}, {"revision", ""}}).status, 404);
  const TempDir outside;
  WriteLabels(outside / "theirs.json", "theirs", 30, {.beats_s = beats_s_});
  const std::string theirs = ReadText(outside / "theirs.json");
  std::filesystem::create_symlink(outside / "theirs.json", music_ / "bare.beats.json");
  EXPECT_EQ(Edit("bare", {{"action", "halve"}}).status, 403);
  EXPECT_EQ(ReadText(outside / "theirs.json"), theirs);
  std::filesystem::create_directory_symlink(outside.path(), music_ / ".tactus-edits");
  EXPECT_EQ(Edit("labelled", {{"action", "halve"}}).status, 403);
}

TEST_F(MusicApi, UndoWithoutATrackTakesBackTheLastDeedWhereverItsSongHasGone) {
  Edit("bare", {{"action", "tap"}, {"taps_s", {1, 2, 3, 4}}});
  Edit("labelled", {{"action", "reject"}});
  std::filesystem::rename(music_ / "labelled.wav", music_ / "renamed.wav");
  const Json next = Track("bare")["undo"];
  EXPECT_EQ(next["deed"], "rejected labelled");
  EXPECT_EQ(served_->Post("/api/music/edit", {{"action", "undo"}, {"step", 1}}).status, 409);
  const Json undone = BodyOf(served_->Post("/api/music/edit", {{"action", "undo"}, {"step", next["step"]}}));
  EXPECT_EQ(undone["deed"], "rejected labelled");
  EXPECT_EQ(undone["id"], "renamed");
  EXPECT_EQ(undone["labels_file"], "labelled.beats");
  EXPECT_EQ(Track("bare")["beats"], 4);
  EXPECT_EQ(BodyOf(served_->Post("/api/music/edit", {{"action", "redo"}}))["state"], "rejected");
}

TEST_F(MusicApi, PagesSearchesAndCountsCopiesOnce) {
  music_.Write("Déjà/vu.wav", ReadText(music_ / "labelled.wav"));
  const Json page = served_->Read("/api/music?limit=1&offset=2");
  EXPECT_EQ(page["total"], 3);
  EXPECT_EQ(page["counts"]["unlabelled"], 1);
  EXPECT_EQ(page["tracks"].at(0)["copy_of"], "labelled");
  EXPECT_EQ(served_->Read("/api/music?search=DEJA")["tracks"].at(0)["id"], "vu");
  EXPECT_EQ(served_->Read("/api/music?state=unlabelled")["matching"], 1);
  const Json choices = served_->Read("/api/tracks")["tracks"];
  ASSERT_EQ(choices.size(), 1U);
  EXPECT_EQ(choices[0]["beats"], beats_s_.size());
}

TEST_F(MusicApi, AnswersAsItsDescriptionSays) {
  const Json components = served_->Read("/api/openapi.json")["components"];
  const Json schema = {{"components", components}, {"allOf", {{{"$ref", "#/components/schemas/MusicTrack"}}}}};
  const std::string file = served_->dir().Write("track.json", DumpJson(schema));
  EXPECT_TRUE(MatchesSchema(file, DumpJson(Track("bare"))));
  EXPECT_TRUE(MatchesSchema(file, Edit("labelled", {{"action", "unscored"}, {"start_s", 1}, {"end_s", 2}}).body));
  EXPECT_EQ(served_->Get("/api/music/audio?id=bare").content_type, "audio/wav");
  EXPECT_EQ(served_->Get("/api/music/audio?id=bare&part=1").status, 404);
}

}  // namespace
}  // namespace tactus::testing
