#include "harness/library/import/import.h"

#include <SQLiteCpp/SQLiteCpp.h>
#include <fmt/core.h>

#include <map>

#include "harness/audio/audio.h"
#include "harness/labels/labels.h"
#include "tests/harness/library/songs.h"
#include "tests/support/errors.h"
#include "tests/support/process.h"

namespace tactus::testing {
namespace {

using ::testing::DoubleNear;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Pointwise;

std::string RekordboxEntry(
    const std::string& location,
    const std::string& tempos = R"(<TEMPO Inizio="0.500" Bpm="120.00" Metro="4/4" Battito="1"/>)",
    const std::string& attributes = R"(TotalTime="6")") {
  return fmt::format(R"(<TRACK Location="file://localhost/{}" {}>{}</TRACK>)", location, attributes, tempos);
}

std::string TraktorEntry(const std::string& file, const std::string& cues) {
  return fmt::format(
      R"(<ENTRY><LOCATION DIR="/:Music/:" FILE="{}" VOLUME="D:"/><INFO PLAYTIME="6"/><TEMPO BPM="120.0"/>{}</ENTRY>)",
      file, cues);
}

class DjImport : public ::testing::Test {
 protected:
  DjImport() { options_.music_dir = music_.path(); }

  std::string AddSong(const std::string& name) { return music_.Write(name, SongNamed(name, 6)); }
  void ImportFile(const std::string& path) {
    for (const ImportedTrack& track : ImportGrids(ReadCollection(path), options_, {})) results_[track.id] = track;
  }
  void ImportXml(const std::string& root, const std::string& entries) {
    ImportFile(elsewhere_.Write(
        "collection", fmt::format("<?xml version=\"1.0\"?>\n<{0}><COLLECTION>{1}</COLLECTION></{0}>", root, entries)));
  }
  Labels LabelsOf(const std::string& stem) const { return ReadLabels(music_ / (stem + ".beats.json")); }

  TempDir music_, elsewhere_;
  ImportOptions options_;
  std::map<std::string, ImportedTrack> results_;
};

TEST_F(DjImport, RekordboxChangesTempoAndMetre) {
  AddSong("a.wav");
  ImportXml("DJ_PLAYLISTS",
            RekordboxEntry("C:/a.wav", R"(<TEMPO Inizio="0.100" Bpm="120.00" Metro="4/4" Battito="3"/>)"
                                       R"(<TEMPO Inizio="3.101" Bpm="100.00" Metro="3/4" Battito="1"/>)"));
  const Labels labels = LabelsOf("a");
  EXPECT_THAT(labels.beats_s, ElementsAre(0.1, 0.6, 1.1, 1.6, 2.1, 2.6, 3.101, 3.701, 4.301, 4.901, 5.501));
  EXPECT_THAT(labels.downbeats_s.value(), ElementsAre(1.1, 3.101, 4.901));
  EXPECT_EQ(labels.origin, (LabelOrigin{LabelMaker::kDjProgram, "Rekordbox"}));
}

TEST_F(DjImport, TraktorRunsBothWaysFromItsMarkers) {
  AddSong("a & b.wav");
  ImportXml("NML", TraktorEntry("a &amp; b.wav", R"(<CUE_V2 TYPE="0" START="77"/><CUE_V2 TYPE="4" START="2250.0"/>)"
                                                 R"(<CUE_V2 TYPE="4" START="3750.0"><GRID BPM="150.0"/></CUE_V2>)"));
  EXPECT_THAT(LabelsOf("a & b").beats_s,
              ElementsAre(0.25, 0.75, 1.25, 1.75, 2.25, 2.75, 3.25, 3.75, 4.15, 4.55, 4.95, 5.35, 5.75));
  EXPECT_THAT(LabelsOf("a & b").downbeats_s.value(), ElementsAre(0.25, 2.25, 4.15, 5.75));
}

TEST_F(DjImport, MixxxHasGridsAndMaps) {
  for (const char* name : {"grid.wav", "map.wav", "damaged.wav", "new.wav", "hidden.wav"}) AddSong(name);
  // 60 BPM from frame -500; then frames 2000, 2500 (switched off), 2600 and 3000.
  SQLite::Database(elsewhere_ / "mixxxdb.sqlite", SQLite::OPEN_READWRITE | SQLite::OPEN_CREATE).exec(R"(
      CREATE TABLE track_locations (id, location, filesize);
      CREATE TABLE library (location, duration, samplerate, mixxx_deleted, beats_version, beats);
      INSERT INTO track_locations VALUES (1, '/m/grid.wav', 0), (2, '/m/map.wav', 0), (3, '/m/damaged.wav', 0),
                                         (4, '/m/new.wav', 0), (5, '/m/hidden.wav', 0);
      INSERT INTO library VALUES (1, 6, 1000, 0, 'BeatGrid-2.0', x'0a09090000000000004e40120b088cfcffffffffffffff01'),
                                 (2, 6, 1000, 0, 'BeatMap-1.0', x'0a0308d00f0a0508c41310000a0308a8140a0308b817'),
                                 (3, 6, 1000, 0, 'BeatMap-1.0', x'0a7f08'), (4, 6, 1000, 0, NULL, NULL),
                                 (5, 6, 1000, 1, 'BeatMap-1.0', x'0a0308d00f0a0308b817'))");
  ImportFile(elsewhere_ / "mixxxdb.sqlite");
  EXPECT_THAT(LabelsOf("grid").beats_s, ElementsAre(0.5, 1.5, 2.5, 3.5, 4.5, 5.5));
  EXPECT_FALSE(LabelsOf("grid").downbeats_s);
  EXPECT_THAT(LabelsOf("map").beats_s, ElementsAre(2, 2.6, 3));
  EXPECT_THAT(LabelsOf("map").unscored, ElementsAre(Window{0, 1.7}, Window{3.3, 6}));
  EXPECT_EQ(results_["damaged"].error, "its beats are damaged");
  EXPECT_EQ(results_["new"].outcome, ImportOutcome::kNoGrid);
  EXPECT_EQ(results_["hidden"].outcome, ImportOutcome::kNotInCollection);
}

TEST_F(DjImport, FindsMovedFilesAndRefusesOthersOfTheSameName) {
  for (const char* name :
       {"Caf\xC3\xA9 100%.wav", "house/intro.wav", "trance/intro.wav", "edit.wav", "twin.wav", "slow.wav"})
    AddSong(name);
  const std::string renamed = music_ / "renamed.flac";
  Ffmpeg(elsewhere_.Write("a.wav", SongNamed("renamed", 6, 8000)), {}, renamed);
  ImportXml("DJ_PLAYLISTS", RekordboxEntry("Users/dj/CAFE%CC%81%20100%25.WAV") + RekordboxEntry("D:/House/intro.wav") +
                                RekordboxEntry("edit.wav", "", R"(TotalTime="300")") + RekordboxEntry("x/twin.wav") +
                                RekordboxEntry("y/twin.wav", R"(<TEMPO Inizio="0" Bpm="90"/>)") +
                                RekordboxEntry("slow.wav", R"(<TEMPO Inizio="0" Bpm="0"/>)") +
                                RekordboxEntry("old.flac", R"(<TEMPO Inizio="0" Bpm="90"/>)",
                                               fmt::format(R"(Size="{}")", ReadText(renamed).size())));
  EXPECT_EQ(results_["Caf\xC3\xA9 100%"].outcome, ImportOutcome::kImported);
  EXPECT_EQ(results_["house/intro"].outcome, ImportOutcome::kImported);
  EXPECT_EQ(results_["trance/intro"].outcome, ImportOutcome::kNotInCollection);
  EXPECT_NEAR(results_["renamed"].bpm, 90, 0.01);
  EXPECT_THAT(results_["edit"].error, HasSubstr("it lasts 6 s"));
  EXPECT_THAT(results_["twin"].error, HasSubstr("/x/twin.wav or /y/twin.wav"));
  EXPECT_THAT(results_["slow"].error, HasSubstr("a tempo of 0 BPM"));
}

TEST_F(DjImport, TrustsNoSingleClueAgainstTheOthers) {
  const std::string grid = R"(<TEMPO Inizio="0.5" Bpm="120"/>)";
  const auto size_of = [](const std::string& path) { return fmt::format(R"(Size="{}" )", ReadText(path).size()); };
  const auto tagged = [&](const std::string& name, const std::string& artist) {
    Ffmpeg(elsewhere_.Write("a.wav", SongNamed(name, 6)), {"-metadata", "artist=" + artist, "-metadata", "title=Home"},
           music_ / name);
  };
  for (const char* name :
       {"Second Band/Live/01 Intro.wav", "twice.wav", "sorted/Alive.wav", "x/rival.wav", "y/rival.wav"})
    AddSong(name);
  const std::string loop = AddSong("loops/kick.wav"), misjudged = AddSong("misjudged.wav");
  tagged("Home.wav", "Another Band");
  tagged("07.wav", "Motörhead");
  ImportXml("DJ_PLAYLISTS", RekordboxEntry("First%20Band/Debut/01%20Intro.wav", grid, R"(Size="555555")") +
                                RekordboxEntry("a/twice.wav") + RekordboxEntry("b/twice.wav") +
                                RekordboxEntry("new/Alive.wav") +
                                RekordboxEntry("loops/snare.wav", grid, size_of(loop)) + RekordboxEntry("z/rival.wav") +
                                RekordboxEntry("misjudged.wav", grid, size_of(misjudged) + R"(TotalTime="9")") +
                                RekordboxEntry("Home.wav", grid, R"(Artist="Motorhead" Name="Home")"));
  for (const char* id : {"01 Intro", "kick", "Home"})
    EXPECT_EQ(results_[id].outcome, ImportOutcome::kNotInCollection) << id;
  for (const char* id : {"twice", "Alive", "misjudged", "07"})
    EXPECT_EQ(results_[id].outcome, ImportOutcome::kImported) << id;
  EXPECT_THAT(results_["x/rival"].error, HasSubstr("could as well be y/rival.wav"));
}

TEST_F(DjImport, MixxxsPlaceholderIsNoGridUnlessItWasAnalysedOrLocked) {
  for (const char* name : {"tag.wav", "analysed.wav", "locked.wav"}) AddSong(name);
  SQLite::Database(elsewhere_ / "mixxxdb.sqlite", SQLite::OPEN_READWRITE | SQLite::OPEN_CREATE).exec(R"(
      CREATE TABLE track_locations (id, location, filesize);
      CREATE TABLE library (location, beats_sub_version, bpm_lock, duration DEFAULT 6, samplerate DEFAULT 1000,
          mixxx_deleted, beats_version DEFAULT 'BeatGrid-2.0', beats DEFAULT x'0a09090000000000405f4012020800');
      INSERT INTO track_locations VALUES (1, 'tag.wav', 0), (2, 'analysed.wav', 0), (3, 'locked.wav', 0);
      INSERT INTO library (location, beats_sub_version, bpm_lock) VALUES (1, NULL, 0), (2, 'rounding=V4', 0), (3, '', 1))");
  ImportFile(elsewhere_ / "mixxxdb.sqlite");
  EXPECT_EQ(results_["tag"].outcome, ImportOutcome::kNoGrid);
  for (const char* id : {"analysed", "locked"}) EXPECT_EQ(results_[id].outcome, ImportOutcome::kImported) << id;
}

TEST_F(DjImport, ReadsALargeCollectionInPiecesInAnyEncoding) {
  std::string xml = "<!-- <NML> --><DJ_PLAYLISTS>\n<COLLECTION Entries='12000'>\n";
  for (int i = 0; i < 12000; ++i) xml += RekordboxEntry(std::to_string(i)) + "<!-- <TRACK Location='x'/> -->\n";
  const std::string whole = xml + "</COLLECTION><PLAYLISTS><TRACK Key='1'/></PLAYLISTS></DJ_PLAYLISTS>";
  std::string wide = "\xFF\xFE";
  for (const char c : whole) wide.append({c, '\0'});
  for (const std::string& bytes : {whole, wide}) {
    const DjCollection collection = ReadCollection(elsewhere_.Write("large.xml", bytes));
    ASSERT_EQ(collection.tracks.size(), 12000U);
    EXPECT_EQ(collection.tracks.back().location, "/11999");
  }
  EXPECT_THAT([&] { ReadCollection(elsewhere_.Write("cut.xml", xml + "<TRACK a=")); },
              Refuses("line 12003: not valid XML"));
}

TEST_F(DjImport, NeverReplacesAPersonsWork) {
  const std::map<std::string, LabelOrigin> origins = {
      {"model", {LabelMaker::kModel}},
      {"accepted", {.maker = LabelMaker::kModel, .review = LabelReview::kAccepted}},
      {"unknown", {}}};
  std::string entries;
  for (const auto& [id, origin] : origins) {
    AddSong(id + ".wav");
    WriteLabels(music_ / (id + ".beats.json"), id, 6, {.beats_s = {1}, .origin = origin});
    entries += RekordboxEntry(id + ".wav");
  }
  for (const auto& [replace, dry_run] : {std::pair(false, false), std::pair(true, true), std::pair(true, false)}) {
    options_.replace = replace;
    options_.dry_run = dry_run;
    ImportXml("DJ_PLAYLISTS", entries);
    for (const auto& [id, origin] : origins)
      EXPECT_EQ(LabelsOf(id).beats_s.size() > 1, replace && !dry_run && id == "model") << id;
  }
}

TEST_F(DjImport, UndoesEachProgramsMp3Offset) {
  const std::string wav = elsewhere_.Write("a.wav", EncodeWav({44100, std::vector<float>(size_t{6} * 44100)}));
  ASSERT_EQ(Process({"/usr/bin/ffmpeg", "-nostdin", "-v", "error", "-i", wav, "-ac", "2", "-id3v2_version", "0",
                     music_ / "lavc.mp3", "-write_xing", "0", music_ / "bare.mp3"})
                .Wait()
                .status,
            0);
  // Signs the tag as LAME does, which ends it with a checksum.
  std::string lame = ReadText(music_ / "lavc.mp3");
  const size_t tag = lame.find("Lavc");
  lame.replace(tag, 4, "LAME");
  unsigned checksum = 0;
  for (size_t bit = 0; bit < 8 * (tag + 34); ++bit) {
    checksum = checksum >> 1 ^ ((checksum ^ static_cast<uint8_t>(lame[bit / 8]) >> bit % 8) & 1) * 0xA001;
  }
  lame[lame.size() - 10] ^= 1;  // or it would be a copy
  music_.Write("lame.mp3", lame.replace(tag + 34, 2, {static_cast<char>(checksum >> 8), static_cast<char>(checksum)}));

  options_.dry_run = true;
  const auto shifts_ms = [&] {
    return std::vector{results_["bare"].shift_ms, results_["lavc"].shift_ms, results_["lame"].shift_ms};
  };
  ImportXml("DJ_PLAYLISTS", RekordboxEntry("bare.mp3") + RekordboxEntry("lavc.mp3") + RekordboxEntry("lame.mp3"));
  EXPECT_THAT(shifts_ms(), Pointwise(DoubleNear(0.1), {0.0, -25.06, -51.18}));
  // Mixxx 2.3.3 put one beat 40 samples earlier in a bare MP3 than in the WAV, which we hear 1,105 samples later, and
  // 1,102 samples later in the others.
  DjCollection mixxx{DjProgram::kMixxx, {}};
  for (const char* name : {"bare.mp3", "lavc.mp3", "lame.mp3"})
    mixxx.tracks.push_back({.location = name, .markers = {{0.5, 120}}});
  for (const ImportedTrack& track : ImportGrids(mixxx, options_, {})) results_[track.id] = track;
  EXPECT_THAT(shifts_ms(), Pointwise(DoubleNear(0.3), {1145 / 44.1, -1102 / 44.1, -1102 / 44.1}));
  // On a Mac it is 12, 13 and 50 ms before Rekordbox, by Mixxx's importer.
  for (DjTrack& track : mixxx.tracks) track.location.insert(0, "/Users/dj/");
  for (const ImportedTrack& track : ImportGrids(mixxx, options_, {})) results_[track.id] = track;
  EXPECT_THAT(shifts_ms(), Pointwise(DoubleNear(1.5), {0.0 + 12, -25.06 + 13, -51.18 + 50}));
  const std::string cue = R"(<CUE_V2 TYPE="4" START="500"/>)";
  options_.dry_run = false;
  ImportXml("NML", TraktorEntry("bare.mp3", cue) + TraktorEntry("lavc.mp3", cue) + TraktorEntry("lame.mp3", cue));
  EXPECT_THAT(shifts_ms(), Pointwise(DoubleNear(0.1), {0.0, -51.18, -51.18}));
  EXPECT_NEAR(LabelsOf("lame").beats_s[0], 0.44882, 1e-4);
}

TEST_F(DjImport, RefusesWhatIsNoCollection) {
  const auto reading = [&](const std::string& bytes) {
    return [path = elsewhere_.Write("file", bytes)] { ReadCollection(path); };
  };
  EXPECT_THAT(reading("<plist/>"), Refuses("not a collection that Rekordbox exported"));
  EXPECT_THAT(reading("encrypted master.db"), Refuses("not a collection that Rekordbox exported"));
  EXPECT_THAT(reading("<NML>\n<COLLECTION>\n<ENTRY"), Refuses("line 3: not valid XML"));
  EXPECT_THAT(reading("SQLite format 3 and no more"), Refuses("cannot read it as a Mixxx library"));
}

}  // namespace
}  // namespace tactus::testing
