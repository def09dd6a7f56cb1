#include "firmware/rhythm/listener.h"

#include <memory>

#include "firmware/rhythm/tempo.h"

namespace tactus::fw {

Listener::Listener(const Settings& settings, neural::Model model) : settings_(&settings), model_(model) {
  state_.mic_gain = front_end_.microphone().gain_control().gain();
  slot_.Select(settings);
}

void Listener::Reset(neural::Model model) {
  const std::optional<uint8_t> lock = gain_lock();
  const Settings& settings = *settings_;
  // In place: a temporary listener would not fit on the stack.
  std::construct_at(this, settings, model);
  if (lock) LockGain(*lock);
}

const MusicState& Listener::Process(std::span<const int16_t> frame) {
  front_end_.Process(*settings_, frame.first<kFrameSamples>());
  network_.Update(*settings_, model_, front_end_);
  return Decide(front_end_);
}

const MusicState& Listener::ProcessAfter(const Listener& leader) {
  network_.Adopt(leader.network_);
  return Decide(leader.front_end_);
}

const MusicState& Listener::Decide(const FrontEnd& front_end) {
  const Settings& settings = *settings_;
  const float transient = ensemble_.Update(settings, front_end.onset_clues(), gate_.open() ? state_.bpm : 0);
  network_.PushOnset(settings, front_end, onsets_);
  const BeatEstimate estimate = Track(front_end, transient);

  ReportSound(front_end, transient);
  ReportBeat(front_end, estimate);
  light_drive_.Update(settings, front_end.content(), gate_.open(), state_);
  return state_;
}

BeatEstimate Listener::Track(const FrontEnd& front_end, float transient) {
  const Settings& settings = *settings_;
  if (tracking_ && !front_end.awake()) {
    slot_.Restart(settings);
    gate_ = {};
    bars_ = {};
  }
  tracking_ = front_end.awake();
  Tracker& tracker = slot_.Select(settings);
  if (!tracking_) return {};
  const Activation& activation = network_.activation();
  const BeatEstimate estimate = tracker.Update({settings, front_end, onsets_, transient, activation, gate_.in_lull()});
  gate_.Update(settings, front_end, activation.verdict, estimate.period_frames, estimate.confidence);
  return estimate;
}

void Listener::LockGain(uint8_t gain) {
  front_end_.microphone().gain_control().Lock(gain);
  state_.mic_gain = front_end_.microphone().gain_control().gain();
}

bool Listener::Show(std::string_view topic, TextWriter& out) const {
  if (topic == "beat") {
    ShowBeat(out);
  } else if (topic == "detectors") {
    ensemble_.ShowDetectors(*settings_, out);
  } else if (topic == "ensemble") {
    ensemble_.ShowFusion(*settings_, out);
  } else {
    return slot_.tracker()->Show(*settings_, topic, out);
  }
  return true;
}

void Listener::WriteDebug(TextWriter& out) const { slot_.tracker()->WriteDebug(*settings_, out); }

void Listener::ReportSound(const FrontEnd& front_end, float transient) {
  const Microphone& microphone = front_end.microphone();
  state_.raw_level = microphone.raw_level();
  state_.level = microphone.level();
  state_.level_floor = microphone.raw_floor();
  state_.level_peak = microphone.raw_peak();
  state_.mic_gain = microphone.gain_control().gain();
  state_.onset_strength = onsets_.strength()[0];
  state_.transient = network_.FilterFlash(*settings_, transient);
  state_.bass_flux = front_end.flux()[kBass];
  state_.mid_flux = front_end.flux()[kMid];
  state_.high_flux = front_end.flux()[kHigh];
  state_.spectrum = front_end.spectrum().channels();
}

void Listener::ReportBeat(const FrontEnd& front_end, const BeatEstimate& estimate) {
  const float delay_frames = estimate.delay_frames.value_or(onsets_.delay_frames());
  const std::optional<uint16_t> tick = clock_.Advance(*settings_, estimate.period_frames, estimate.phase, delay_frames);
  const uint8_t beat_in_bar = CountBar(front_end, tick.has_value());
  state_.beat = tick && gate_.open() && !estimate.muted;
  state_.beat_delay_samples = state_.beat ? *tick : 0;
  if (state_.beat) {
    ++state_.beat_count;
    state_.beat_in_bar = beat_in_bar;
    state_.bar_margin = bars_.margin();
  }
  state_.bpm = estimate.period_frames > 0 ? FramesToBpm(estimate.period_frames) : 0;
  state_.phase = clock_.phase();
  state_.confidence = gate_.open() ? estimate.confidence : 0;
  state_.periodicity = estimate.periodicity;
  state_.beat_stability = clock_.stability();
  state_.tempo_spectrum = estimate.tempo_spectrum;
}

uint8_t Listener::CountBar(const FrontEnd& front_end, bool tick) {
  if (!settings_->IsOn("meter") || !tracking_) return 0;
  bars_.Listen(front_end, network_.activation(), clock_.phase());
  return tick ? bars_.OnBeat(*settings_, model_) : 0;
}

void Listener::ShowBeat(TextWriter& out) const {
  out.Text("Tempo: ").Fixed(state_.bpm, 1).Text(" BPM, phase ").Fixed(state_.phase, 2).EndLine();
  out.Text("Beats: ")
      .Whole(state_.beat_count)
      .Text(", the last ")
      .Whole(state_.beat_in_bar)
      .Text(" of its bar")
      .EndLine();
  out.Text("Confidence: ").Fixed(state_.confidence, 2).Text(", periodicity ").Fixed(state_.periodicity, 2);
  out.Text(", stability ").Fixed(state_.beat_stability, 2).EndLine();
  out.Text("Gate: ").Text(gate_.open() ? "open" : "closed").Text(gate_.in_lull() ? ", in a lull" : "").EndLine();
  out.Text("Evidence of rhythm: ").Fixed(gate_.evidence(), 1).Text(", repetition ").Fixed(front_end_.repetition(), 1);
  out.Text(tracking_ ? "" : ", resting").EndLine();
  if (!settings_->IsOn("contentweight")) return;
  out.Text("Centroid variability: ").Fixed(front_end_.content().centroid_variability(), 1);
  out.Text(", crest factor ").Fixed(front_end_.content().crest_factor(), 1).EndLine();
}

}  // namespace tactus::fw
