#pragma once

#include <cstdint>
#include <vector>

#include "harness/learn/scenes/sound_store.h"

namespace tactus::learn {

// Recordings of what a device hears besides music. Any list may be empty.
struct Recordings {
  std::vector<StoredSound> places = {};   // crowds, streets and weather, as a microphone heard them
  std::vector<StoredSound> beds = {};     // the same with traces of music, so only to lay under music
  std::vector<StoredSound> voices = {};   // each of one person, close by
  std::vector<StoredSound> effects = {};  // short noises
  std::vector<Sound> rooms = {};          // impulse responses
  std::vector<Sound> speakers = {};
};

// Mixes those recordings with made-up ones. Each sound that it gives is a scene long, with an RMS of 1.
class Surroundings {
 public:
  Surroundings(SoundStore& store, Recordings recordings, uint64_t seed);

  // The music through a loudspeaker and a room, mostly with people in it.
  Sound AtParty(Dice& dice, const Sound& music) const;
  Sound Talk(Dice& dice) const;
  Sound AnythingButMusic(Dice& dice) const;

 private:
  Sound Excerpt(Dice& dice, StoredSound sound, double most_speed, size_t samples = kSceneSamples) const;
  StoredSound Voice(Dice& dice) const;
  Sound Response(Dice& dice) const;
  Sound WithSpeaker(Dice& dice, Sound response) const;
  Sound Monologue(Dice& dice) const;
  Sound Conversation(Dice& dice) const;
  Sound MixedCrowd(Dice& dice) const;
  Sound RecordedCrowd(Dice& dice) const;
  Sound Clatter(Dice& dice) const;
  Sound Place(Dice& dice) const;
  Sound Footsteps(Dice& dice) const;
  Sound Nearby(Dice& dice) const;
  Sound OneKindOfNoise(Dice& dice) const;

  const SoundStore& store_;
  Recordings recorded_;
  std::vector<StoredSound> made_up_voices_, made_up_effects_, babbles_;
};

}  // namespace tactus::learn
