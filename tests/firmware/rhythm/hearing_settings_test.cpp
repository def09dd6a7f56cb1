#include <gtest/gtest.h>

#include <cmath>
#include <optional>

#include "tests/support/hearing.h"

namespace tactus::testing {
namespace {

constexpr auto kHearingSettings = fw::Join(fw::kAudioSettings, fw::kRhythmSettings);
constexpr auto kOlderDetectors = std::to_array<fw::SettingName>(
    {"drummer_enable", "spectral_enable", "hfc_enable", "bass_enable", "complex_enable", "novelty_enable"});

// Everything that the lights and the telemetry can see.
std::vector<float> VisibleOutput(const Heard& heard) {
  std::vector<float> values;
  for (const fw::MusicState& s : heard.states) {
    values.insert(values.end(),
                  {s.level, static_cast<float>(s.mic_gain), s.onset_strength, s.transient,
                   static_cast<float>(s.beat_count), static_cast<float>(s.beat_in_bar), s.bpm, s.phase, s.confidence,
                   s.beat_stability, s.rhythm_active ? 1.0F : 0.0F, s.rhythm_strength, s.energy, s.pulse});
  }
  return values;
}

// Switches on whatever `spec` needs, and whatever that needs. A weight and its switch need each other.
void MeetNeeds(fw::Settings& settings, const fw::SettingSpec& spec) {
  std::optional<size_t> needed = fw::FindSetting(spec.needs);
  for (int depth = 0; needed && depth < 4; ++depth) {
    const fw::SettingSpec& other = fw::kSettingTable[*needed];
    if (settings.At(*needed) == 0) settings.SetAt(*needed, other.type == fw::SettingType::kBool ? 1 : 0.3F);
    needed = fw::FindSetting(other.needs);
  }
}

bool HasEffect(const fw::SettingSpec& spec, fw::Settings settings, const LabelledSound& sound) {
  const size_t index = fw::FindSetting(spec.name).value();
  MeetNeeds(settings, spec);
  settings.SetAt(index, spec.min);
  const std::vector<float> at_least = VisibleOutput(Hear(settings, sound));
  return std::ranges::any_of(std::array{spec.max, std::round((3 * spec.min + spec.max) / 4)}, [&](float value) {
    settings.SetAt(index, value);
    return VisibleOutput(Hear(settings, sound)) != at_least;
  });
}

TEST(HearingSettings, EveryOneChangesTheOutputWhenItsNeedsAreMet) {
  // Some show only on lone hats, when the music changes, when the gain nears its target, or when detectors meet.
  const LabelledSound music = BuiltInSound("full-mix").Last(7).Amplify(-20);
  const LabelledSound changing = BuiltInSound("tempo-change").Amplify(-30).Amplify(8, 3).AddNoise(-70);
  const LabelledSound swelling = LabelledSound().Last(11).AddNoise(-40, 0).Amplify(8, 3);
  const LabelledSound hats = SoundOfParts({{.voice = Voice::kHat, .steps = "9..."}}, 120, 1);
  fw::Settings with_low_target = SettingsForTracker("bayes");
  with_low_target.Set("hwtarget", 0.08F);
  for (const fw::SettingSpec& spec : kHearingSettings) {
    fw::Settings settings = SettingsForTracker("bayes");
    bool effective = HasEffect(spec, settings, music) || HasEffect(spec, settings, hats) ||
                     HasEffect(spec, settings, swelling) || HasEffect(spec, with_low_target, swelling);
    for (const fw::SettingName detector : kOlderDetectors) {
      settings.Set(detector, 1);
      effective = effective || HasEffect(spec, settings, music);
    }
    EXPECT_TRUE(effective || HasEffect(spec, SettingsForTracker("bayes"), changing)) << spec.name;
  }
}

TEST(HearingSettings, NoneHasAnEffectWhileWhatItNeedsIsOff) {
  const LabelledSound music = BuiltInSound("full-mix").Last(4).Amplify(-20);
  for (const fw::SettingSpec& spec : kHearingSettings) {
    const std::optional<size_t> needed = fw::FindSetting(spec.needs);
    if (!needed) continue;
    fw::Settings settings = SettingsForTracker("bayes");
    settings.SetAt(*needed, 0);
    settings.SetAt(fw::FindSetting(spec.name).value(), spec.min);
    const std::vector<float> at_least = VisibleOutput(Hear(settings, music));
    settings.SetAt(fw::FindSetting(spec.name).value(), spec.max);
    EXPECT_TRUE(VisibleOutput(Hear(settings, music)) == at_least) << spec.name;
  }
}

TEST(HearingSettings, AnyValuesChangedAtAnyTimeKeepTheOutputInRange) {
  const std::array sounds = {BuiltInSound("full-mix").Last(1.5).Amplify(20), LabelledSound().Last(1.5),
                             LabelledSound().Last(1.5).AddNoise(-90), BuiltInSound("strong-beats").Last(1.5)};
  fw::Settings settings = SettingsForTracker("bayes");
  fw::Listener listener(settings);
  fw::Random random;
  for (int round = 0; round < 150; ++round) {
    for (const fw::SettingSpec& spec : kHearingSettings) {
      const float value = random.Chance(0.5F)   ? random.Between(spec.min, spec.max)
                          : random.Chance(0.5F) ? spec.min
                                                : spec.max;
      if (spec.name == std::string_view("tracker")) continue;
      settings.SetAt(fw::FindSetting(spec.name).value(),
                     spec.type == fw::SettingType::kFloat ? value : std::round(value));
    }
    const Heard heard = Hear(listener, sounds[random.Below(sounds.size())]);
    for (const float value : VisibleOutput(heard))
      ASSERT_TRUE(value >= 0 && value < 1e4) << value << " in round " << round;
    for (const fw::MusicState& s : heard.states) {
      ASSERT_LE(std::max({s.level, s.transient, s.phase, s.confidence, s.rhythm_strength, s.energy, s.pulse}), 1);
      ASSERT_LT(s.beat_delay_samples, fw::kFrameSamples);
    }
  }
}

}  // namespace
}  // namespace tactus::testing
