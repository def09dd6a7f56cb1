#include <algorithm>
#include <cmath>
#include <numeric>

#include "harness/audio/audio.h"
#include "harness/simulation/room/room.h"
#include "harness/simulation/room/talk.h"
#include "tests/support/errors.h"
#include "tests/support/paths.h"

namespace tactus::testing {
namespace {

std::vector<float> Hiss(size_t samples, float rms, uint64_t seed = 1) {
  std::vector<float> sound(samples);
  WhiteNoise(seed).AddTo(sound, rms);
  return sound;
}

std::string WriteSound(const TempDir& folder, std::string_view name, const std::vector<float>& samples) {
  return folder.Write(name, EncodeWav({fw::kSampleRateHz, samples}));
}

// `music` is a whole number of frames.
std::vector<float> FillRoom(const RoomKind& kind, std::vector<float> music, uint64_t seed = 1) {
  Room room(kind, seed);
  for (size_t first = 0; first < music.size(); first += fw::kFrameSamples) {
    const std::span<float> frame = std::span(music).subspan(first, fw::kFrameSamples);
    const RoomSound& sound = room.Play(frame);
    std::ranges::transform(sound.direct, sound.diffuse, frame.begin(), std::plus());
  }
  return music;
}

double PowerDb(std::span<const float> sound) {
  return 10 * std::log10(std::inner_product(sound.begin(), sound.end(), sound.begin(), 0.0) /
                         static_cast<double>(sound.size()));
}

constexpr size_t kFourSeconds = 250 * fw::kFrameSamples;

TEST(Convolver, EqualsTheSumThatDefinesIt) {
  for (const size_t length : {8, 256, 264, 1000}) {
    const std::vector<float> response = Hiss(length, 0.1F, length), input = Hiss(8 * fw::kFrameSamples, 0.5F);
    std::vector<float> output = input;
    Convolver convolver(response);
    for (size_t first = 0; first < output.size(); first += fw::kFrameSamples)
      convolver.Filter(std::span(output).subspan(first).first<fw::kFrameSamples>());
    for (size_t i = 0; i < output.size(); ++i) {
      double sum = 0;
      for (size_t age = 0; age <= std::min(i, length - 1); ++age) sum += response[age] * input[i - age];
      ASSERT_NEAR(output[i], sum, 1e-4) << "sample " << i << " with a response of " << length;
    }
  }
}

TEST(MeasuredRoom, KeepsItsEchoAndLosesItsLeadingSilenceAndLevel) {
  const TempDir folder;
  std::vector<float> response(8000), click(kFourSeconds);
  response[3000] = 0.04F;
  response[4600] = 0.03F;
  click[1000] = 1;
  const std::vector<float> heard = FillRoom(FindRoom(WriteSound(folder, "hall.wav", response)), click);
  const auto direct = std::ranges::max_element(heard);
  EXPECT_NEAR(direct - heard.begin(), 1000, 8);
  EXPECT_NEAR(*direct / FromDecibels(FindRoom("living").speaker_gain_db), 0.8, 0.02);
  EXPECT_NEAR(direct[1600] / *direct, 0.75, 0.02);
}

TEST(RecordedNoise, LiesAtItsLevelBelowTypicalMusicAndStartsWhereTheSeedSays) {
  const TempDir folder;
  const std::string noise = WriteSound(folder, "rain.wav", Hiss(50000, 0.003F, 7));
  const std::vector<float> silence(kFourSeconds), music = SynthesiseTalk(4, 1, 1);
  for (const char* name : {"none", "studio", "living"}) {
    SCOPED_TRACE(name);
    const RoomKind noisy = FindRoom(name, noise, -5);
    EXPECT_NEAR(PowerDb(FillRoom(FindRoom(name), music)) - PowerDb(FillRoom(noisy, silence)), 5, 1.5);
    EXPECT_TRUE(FillRoom(noisy, silence, 1) == FillRoom(noisy, silence, 1));
    EXPECT_FALSE(FillRoom(noisy, silence, 1) == FillRoom(noisy, silence, 2));
  }
}

TEST(RecordedRoom, AFolderGivesEachPlayOneOfItsRooms) {
  const TempDir folder;
  WriteSound(folder, "dry.wav", {0.5F});
  WriteSound(folder, "echo.wav", {0.5F, 0, 0, 0.5F});
  WriteSound(folder, "speakers/tinny.wav", {0.5F, -0.5F});
  folder.Write("broken.wav", "not sound");
  const RoomKind rooms = FindRoom(folder.path().string());
  ASSERT_EQ(rooms.responses.size(), 2U);
  std::vector<float> click(fw::kFrameSamples);
  click[0] = 1;
  int echoes = 0;
  for (uint64_t seed = 0; seed < 20; ++seed) echoes += Room(rooms, seed).Play(click).direct[3] > 0.005F;
  EXPECT_GT(echoes, 3);
  EXPECT_LT(echoes, 17);
  const TempDir empty;
  EXPECT_INPUT_ERROR(FindRoom(empty.path().string()), "no audio");
}

TEST(PartyRoom, HasACrowdFiveDecibelsBelowTheMusic) {
  RoomKind party = FindRoom("party");
  const double crowd_db = PowerDb(FillRoom(party, std::vector<float>(10 * kFourSeconds)));
  party.ambience.clear();
  EXPECT_NEAR(PowerDb(FillRoom(party, SynthesiseTalk(20, 4, 1))) - crowd_db, 5, 1.5);
}

TEST(RecordedRoom, FilesThatWillNotDoAreExplained) {
  const TempDir folder;
  const std::string steady = WriteSound(folder, "steady.wav", Hiss(64000, 0.1F));
  EXPECT_INPUT_ERROR(FindRoom(steady), "steady.wav: it does not die away");
  EXPECT_INPUT_ERROR(FindRoom(WriteSound(folder, "song.wav", Hiss(400000, 0.1F))), "longer than 20 s");
  EXPECT_INPUT_ERROR(FindRoom(WriteSound(folder, "zero.wav", std::vector<float>(8000))), "zero.wav: it is silent");
  EXPECT_INPUT_ERROR(FindRoom(folder / "absent.wav"), "absent.wav");
  EXPECT_INPUT_ERROR(FindRoom("club", folder.Write("notes.wav", "not sound")), "--noise");
  EXPECT_INPUT_ERROR(FindRoom("club", WriteSound(folder, "short.wav", Hiss(8000, 0.1F))), "shorter than 3 s");
  EXPECT_INPUT_ERROR(FindRoom("club", steady, 90), "from -60 to 60");
  EXPECT_INPUT_ERROR(FindRoom("club", "", -5), "give --noise FILE too");
}

}  // namespace
}  // namespace tactus::testing
