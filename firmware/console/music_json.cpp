#include "firmware/console/music_json.h"

#include "firmware/base/math.h"

namespace tactus::fw {
namespace {

float ShareOfBestTempo(const MusicState& music) {
  float best = 0;
  float total = 0;
  for (const float evidence : music.tempo_spectrum) {
    best = Max(best, evidence);
    total += evidence;
  }
  return total > 0 ? best / total : 0;
}

}  // namespace

float BeatPeriodFrames(const MusicState& music) { return music.bpm >= 1 ? 60 * kFramesPerSecond / music.bpm : 0; }

float FramesToNextBeat(const MusicState& music) { return (1 - music.phase) * BeatPeriodFrames(music); }

void WriteRhythmMembers(JsonWriter& json, const MusicState& music, const AudioClock& clock, float bpm_per_second) {
  const SampleTime next_beat = clock.frame_end() + static_cast<int32_t>(FramesToNextBeat(music) * kFrameSamples);
  json.Fixed("bpm", music.bpm, 1).Fixed("periodicityStrength", music.periodicity, 3);
  json.Fixed("beatStability", music.beat_stability, 3).Whole("nextBeatMs", clock.MillisAt(next_beat));
  json.Fixed("phase", music.phase, 3).Fixed("rhythmStrength", music.rhythm_strength, 3);
  json.Fixed("cbssConfidence", music.confidence, 3).Whole("beatCount", music.beat_count);
  json.Fixed("onsetDensity", music.onsets_per_second, 1).Fixed("tempoVelocity", bpm_per_second, 2);
  json.Fixed("bayesBestConf", ShareOfBestTempo(music), 3);
}

void WriteTempoSpectrum(TextWriter& out, const MusicState& music) {
  out.Text("[");
  for (size_t bin = 0; bin < music.tempo_spectrum.size(); ++bin) {
    out.Text(bin == 0 ? "" : ",").Fixed(music.tempo_spectrum[bin], 2);
  }
  out.Text("]");
}

}  // namespace tactus::fw
