#include "firmware/audio/onsets/ensemble.h"

#include <string_view>

namespace tactus::fw {
namespace {

struct DetectorSettings {
  std::string_view name;
  SettingName enable;
  SettingName weight;
  SettingName threshold;
};

// The flux detector, then the others in the order of SimpleDetector.
constexpr std::array<DetectorSettings, OnsetEnsemble::kDetectors> kDetectorSettings = {{
    {"bandflux", "bandflux_enable", "bandflux_weight", "bandflux_thresh"},
    {"drummer", "drummer_enable", "drummer_weight", "drummer_thresh"},
    {"spectral", "spectral_enable", "spectral_weight", "spectral_thresh"},
    {"hfc", "hfc_enable", "hfc_weight", "hfc_thresh"},
    {"bass", "bass_enable", "bass_weight", "bass_thresh"},
    {"complex", "complex_enable", "complex_weight", "complex_thresh"},
    {"novelty", "novelty_enable", "novelty_weight", "novelty_thresh"},
}};

constexpr std::array<SettingName, OnsetEnsemble::kDetectors> kAgreementSettings = {
    "agree_1", "agree_2", "agree_3", "agree_4", "agree_5", "agree_6", "agree_7"};

// Detectors may notice one onset a frame apart.
constexpr int kVoteFrames = 2;

float CooldownMs(const Settings& settings, float bpm) {
  const float longest = settings.Number("enscooldown");
  if (bpm <= 0 || !settings.IsOn("ens_adaptcool")) return longest;
  // A fifth of a beat lets sixteenth notes through.
  return Min(longest, 60000 / bpm / 5);
}

}  // namespace

float OnsetEnsemble::Update(const Settings& settings, const OnsetClues& clues, float bpm) {
  CollectVotes(settings, clues);
  const Consensus consensus = Fuse(settings);
  ms_since_onset_ = Min(ms_since_onset_ + 1000 * kFrameSeconds, 1000);
  if (consensus.detection.strength <= 0 || consensus.detection.confidence < settings.Number("ensminconf") ||
      clues.level < settings.Number("ensminlevel") || ms_since_onset_ < CooldownMs(settings, bpm))
    return 0;
  ms_since_onset_ = 0;
  for (Vote& vote : votes_) vote.frames_left = 0;
  last_onset_ = consensus;
  return consensus.detection.strength;
}

void OnsetEnsemble::CollectVotes(const Settings& settings, const OnsetClues& clues) {
  bool simple_ones_ran = false;
  for (size_t i = 0; i < kDetectors; ++i) {
    if (votes_[i].frames_left > 0) --votes_[i].frames_left;
    if (!settings.IsOn(kDetectorSettings[i].enable)) continue;
    const Detection detection = i == 0 ? flux_detector_.Update(settings, clues)
                                       : simple_detectors_.Detect(static_cast<SimpleDetector>(i - 1), clues,
                                                                  settings.Number(kDetectorSettings[i].threshold));
    if (detection.strength > 0) votes_[i] = {detection, kVoteFrames};
    simple_ones_ran = i > 0;
  }
  if (simple_ones_ran) simple_detectors_.Remember(clues.channels);
}

OnsetEnsemble::Consensus OnsetEnsemble::Fuse(const Settings& settings) const {
  Detection sum;
  float weights = 0;
  int agreement = 0;
  for (size_t i = 0; i < kDetectors; ++i) {
    const float weight = settings.Number(kDetectorSettings[i].weight);
    if (votes_[i].frames_left == 0 || weight <= 0) continue;
    ++agreement;
    weights += weight;
    sum.strength += weight * votes_[i].detection.strength;
    sum.confidence += weight * votes_[i].detection.confidence;
  }
  if (agreement == 0) return {};
  const float trust = settings.Number(kAgreementSettings[static_cast<size_t>(agreement - 1)]) / weights;
  return {{Clamp01(sum.strength * trust), Clamp01(sum.confidence * trust)}, agreement};
}

void OnsetEnsemble::ShowDetectors(const Settings& settings, TextWriter& out) const {
  for (size_t i = 0; i < kDetectors; ++i) {
    const DetectorSettings& detector = kDetectorSettings[i];
    out.Text(detector.name).Text(settings.IsOn(detector.enable) ? ": on" : ": off");
    out.Text(", weight ").Fixed(settings.Number(detector.weight), 2);
    out.Text(", threshold ").Fixed(settings.Number(detector.threshold), 2);
    out.Text(", last strength ").Fixed(votes_[i].detection.strength, 2).EndLine();
  }
}

void OnsetEnsemble::ShowFusion(const Settings& settings, TextWriter& out) const {
  out.Text("Trust when 1 to 7 detectors agree:");
  for (const SettingName name : kAgreementSettings) out.Text(" ").Fixed(settings.Number(name), 2);
  out.EndLine().Text("Last onset: strength ").Fixed(last_onset_.detection.strength, 2);
  out.Text(", confidence ").Fixed(last_onset_.detection.confidence, 2);
  out.Text(", detectors ").Whole(last_onset_.agreement).EndLine();
}

}  // namespace tactus::fw
