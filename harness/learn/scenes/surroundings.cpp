#include "harness/learn/scenes/surroundings.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "harness/base/parallel.h"
#include "harness/learn/scenes/effects.h"
#include "harness/learn/scenes/noises.h"
#include "harness/simulation/room/talk.h"

namespace tactus::learn {
namespace {

constexpr size_t kMadeUpVoices = 24;
constexpr double kMadeUpVoiceS = 30;
constexpr size_t kMadeUpEffects = 300;
// Each is a dozen people in a room, mixed once, since a large crowd would be slow to mix for every scene.
constexpr size_t kBabbles = 24;

void FadeEnds(Sound& sound, size_t in_samples, size_t out_samples) {
  for (size_t i = 0; i < std::min(in_samples, sound.size()); ++i)
    sound[i] *= static_cast<float>(i) / static_cast<float>(in_samples);
  for (size_t i = 0; i < std::min(out_samples, sound.size()); ++i)
    sound[sound.size() - 1 - i] *= static_cast<float>(i) / static_cast<float>(out_samples);
}

}  // namespace

Surroundings::Surroundings(SoundStore& store, Recordings recordings, uint64_t seed)
    : store_(store), recorded_(std::move(recordings)) {
  const auto make = [&](std::string_view kind, size_t count, const auto& make_one) {
    std::vector<StoredSound> sounds(count);
    ParallelFor(count, [&](size_t index) {
      Dice dice(SubSeed(SubSeed(seed, kind), index));
      sounds[index] = store.Add(make_one(dice));
    });
    return sounds;
  };
  made_up_voices_ = make("voices", kMadeUpVoices,
                         [](Dice& dice) { return Equalised(dice, SynthesiseTalk(kMadeUpVoiceS, 1, dice.Bits()), 5); });
  made_up_effects_ = make("effects", kMadeUpEffects, ShortNoise);
  babbles_ = make("babbles", kBabbles, [&](Dice& dice) {
    Sound people(kSceneSamples);
    for (int person = 0; person < 12; ++person) {
      const Sound voice = Monologue(dice);
      MixIn(people, voice, dice.Gain(-8, 0));
    }
    return Convolved(people, Response(dice));
  });
}

Sound Surroundings::AtParty(Dice& dice, const Sound& music) const {
  constexpr double kQuietestCrowdDb = -13, kLoudestCrowdDb = 2;
  Sound response = dice.Chance(0.1) ? Sound{1} : Response(dice);
  if (dice.Chance(0.4)) response = WithSpeaker(dice, std::move(response));
  const bool has_crowd = dice.Chance(0.8);
  const float crowd_gain = dice.Gain(kQuietestCrowdDb, kLoudestCrowdDb);
  // Recorded voices make more kinds of crowd than a few recordings hold. Made-up voices do not.
  const bool recorded =
      !(recorded_.places.empty() && recorded_.beds.empty()) && dice.Chance(recorded_.voices.empty() ? 0.7 : 0.25);
  const bool shares_room = has_crowd && !recorded && dice.Chance(0.6);
  Sound heard = AtUnitRms(music);
  if (shares_room) MixIn(heard, MixedCrowd(dice), crowd_gain);
  heard = AtUnitRms(Convolved(heard, response));
  if (has_crowd && !shares_room) MixIn(heard, recorded ? RecordedCrowd(dice) : MixedCrowd(dice), crowd_gain);
  if (dice.Chance(0.25)) {
    const Sound nearby = Nearby(dice);
    MixIn(heard, nearby, dice.Gain(-20, 0));
  }
  return dice.Chance(0.12) ? Overloaded(dice, std::move(heard)) : AtUnitRms(std::move(heard));
}

Sound Surroundings::Talk(Dice& dice) const { return dice.Chance(0.5) ? Monologue(dice) : Conversation(dice); }

Sound Surroundings::AnythingButMusic(Dice& dice) const {
  Sound track = OneKindOfNoise(dice);
  while (dice.Chance(0.35)) {
    const Sound more = OneKindOfNoise(dice);
    MixIn(track, more, dice.Gain(-20, 0));
  }
  if (dice.Chance(0.45)) track = Convolved(track, Response(dice));
  return AtUnitRms(dice.Chance(0.5) ? Equalised(dice, std::move(track), 5) : std::move(track));
}

Sound Surroundings::OneKindOfNoise(Dice& dice) const {
  const double kind = dice.Uniform();
  if (kind < 0.25) return Talk(dice);
  if (kind < 0.39) return MixedCrowd(dice);
  if (kind < 0.55) return Clatter(dice);
  if (kind < 0.69) return Footsteps(dice);
  return kind < 0.72 ? Wind(dice) : Place(dice);
}

Sound Surroundings::Nearby(Dice& dice) const {
  const double kind = dice.Uniform();
  if (kind < 0.25) return Talk(dice);
  if (kind < 0.45) return Clatter(dice);
  if (kind < 0.6) return Footsteps(dice);
  // Wind on a microphone can be far louder than the music, and still leave its higher notes.
  return kind < 0.8 ? Scaled(Wind(dice), 12) : Place(dice);
}

Sound Surroundings::Excerpt(Dice& dice, StoredSound sound, double most_speed, size_t samples) const {
  const size_t first = dice.Below(sound.samples);
  return AtUnitRms(store_.Play(sound, first, dice.LogUniform(1 / most_speed, most_speed), samples));
}

StoredSound Surroundings::Voice(Dice& dice) const {
  return dice.Pick(recorded_.voices.empty() || dice.Chance(0.08) ? made_up_voices_ : recorded_.voices);
}

Sound Surroundings::Response(Dice& dice) const {
  // A single room would be learnt by heart, so it is not the only one.
  const double made_up_share = 0.1 + 0.3 / static_cast<double>(recorded_.rooms.size() + 1);
  if (recorded_.rooms.empty() || dice.Chance(made_up_share)) return RandomResponse(dice);
  Sound response = dice.Pick(recorded_.rooms);
  if (dice.Chance(0.25)) {  // nearer to the source
    const float size = Rms(response) * std::sqrt(static_cast<float>(response.size()));
    response[std::min<size_t>(8, response.size() - 1)] += size * dice.Gain(-10, 3);
  }
  return dice.Chance(0.3) ? Equalised(dice, std::move(response), 3) : response;
}

Sound Surroundings::WithSpeaker(Dice& dice, Sound response) const {
  response.resize(std::max(response.size(), SamplesOf(0.1)));
  if (!recorded_.speakers.empty() && dice.Chance(0.5)) return Convolved(response, dice.Pick(recorded_.speakers));
  return HighPassed(std::move(response), dice.LogUniform(50, 260));
}

Sound Surroundings::Monologue(Dice& dice) const { return Excerpt(dice, Voice(dice), 1.25); }

// People take turns, with pauses and interruptions.
Sound Surroundings::Conversation(Dice& dice) const {
  std::vector<std::pair<StoredSound, float>> people(dice.Pick({1, 2, 2, 3, 4}));
  for (auto& person : people) person = {Voice(dice), dice.Gain(-12, 0)};
  const double longest_pause_s = dice.LogUniform(0.2, 3);
  Sound track(kSceneSamples);
  for (double time_s = dice.Uniform(-1, 1); time_s < kSceneS;) {
    const auto& [voice, gain] = dice.Pick(people);
    const double length_s = dice.LogUniform(0.4, 6);
    Sound turn = Excerpt(dice, voice, 1.2, SamplesOf(length_s));
    FadeEnds(turn, SamplesOf(0.02), SamplesOf(0.1));
    MixIn(track, turn, gain, time_s);
    time_s += length_s + dice.Uniform(-0.3, longest_pause_s);
  }
  return AtUnitRms(std::move(track));
}

// A few people nearby, and often many more behind them.
Sound Surroundings::MixedCrowd(Dice& dice) const {
  Sound track(kSceneSamples);
  const auto add = [&](const Sound& sound, double low_db, double high_db) {
    MixIn(track, sound, dice.Gain(low_db, high_db));
  };
  const double spread_db = dice.Uniform(3, 18);
  for (long left = std::lround(dice.LogUniform(2, 7)); left > 0; --left) add(Monologue(dice), -spread_db, 0);
  track = AtUnitRms(std::move(track));
  for (int left = dice.Pick({0, 1, 1, 2, 2}); left > 0; --left) add(Excerpt(dice, dice.Pick(babbles_), 1.15), -8, 10);
  track = AtUnitRms(std::move(track));
  if (dice.Chance(0.4)) add(Clatter(dice), -18, -2);
  return AtUnitRms(std::move(track));
}

Sound Surroundings::RecordedCrowd(Dice& dice) const {
  const auto one = [&] {
    const size_t index = dice.Below(recorded_.places.size() + recorded_.beds.size());
    const bool is_bed = index >= recorded_.places.size();
    return Excerpt(dice, is_bed ? recorded_.beds[index - recorded_.places.size()] : recorded_.places[index], 1.15);
  };
  Sound track = one();
  if (dice.Chance(0.3)) {
    const Sound more = one();
    MixIn(track, more, dice.Gain(-10, 0));
  }
  return AtUnitRms(dice.Chance(0.3) ? Equalised(dice, std::move(track), 3) : std::move(track));
}

// Things that happen at no particular time: scattered, or in runs too short or too loose to be a beat.
Sound Surroundings::Clatter(Dice& dice) const {
  std::vector<StoredSound> things(dice.Pick({1, 2, 4, 12}));
  for (StoredSound& thing : things) {
    if (!recorded_.places.empty() && dice.Chance(0.15)) {
      const double from = dice.Uniform(0, 0.9);
      thing = dice.Pick(recorded_.places).Part(from, from + 0.1);
    } else {
      thing = dice.Pick(recorded_.effects.empty() || dice.Chance(0.15) ? made_up_effects_ : recorded_.effects);
    }
  }
  const double gap_s = dice.LogUniform(0.12, 2), looseness = dice.Uniform(0.08, 0.3);
  const size_t longest = SamplesOf(dice.LogUniform(0.15, 3));
  const bool in_runs = dice.Chance(0.4);
  Sound track(kSceneSamples);
  for (double time_s = dice.Uniform(-1, 1); time_s < kSceneS; time_s -= gap_s * std::log(1 - dice.Uniform())) {
    const StoredSound thing = dice.Pick(things);
    const double pace_s = dice.LogUniform(0.15, 0.8);
    const float gain = dice.Gain(-15, 0);
    for (size_t left = in_runs ? 2 + dice.Below(8) : 1; left > 0; --left) {
      const double speed = dice.LogUniform(0.85, 1.15), length = static_cast<double>(std::min(thing.samples, longest));
      Sound sound = store_.Play(thing, 0, speed, static_cast<size_t>(length / speed));
      FadeEnds(sound, 0, sound.size() / 3);
      MixIn(track, sound, gain * dice.Gain(-6, 0), time_s);
      if (in_runs) time_s += pace_s * std::exp(looseness * dice.Normal());
    }
  }
  return AtUnitRms(std::move(track));
}

Sound Surroundings::Place(Dice& dice) const {
  if (recorded_.places.empty() || dice.Chance(0.25)) return SteadyNoise(dice);
  return Excerpt(dice, dice.Pick(recorded_.places), 1.4);
}

Sound Surroundings::Footsteps(Dice& dice) const { return StepsOn(dice, Equalised(dice, Place(dice), 8)); }

}  // namespace tactus::learn
