#include "firmware/rhythm/beat_gate.h"

#include "firmware/base/math.h"
#include "firmware/base/smoothing.h"

namespace tactus::fw {
namespace {

// Evidence is in the network's log odds of rhythm, times seconds. The constants were chosen on music, and on speech,
// noise and rooms that were kept out of training.

// Talk and noise repeat less than this nearly always, and music in a quiet room more.
constexpr float kChanceSignificance = 3.7F;
constexpr float kEvidencePerSignificance = 2;
// A machine repeats as well as any music, so repeated noise must not outweigh a network that is sure. Repeated notes
// may: the network can take a voice that sings or raps alone for talk.
constexpr float kMostFromRepeatedNoise = 3.5F;
constexpr float kMostFromRepeatedNotes = 8;
constexpr float kMostFromNetwork = 6;
// Music needs some seconds to repeat, and under a crowd it hardly does, so little repetition is only weak evidence.
constexpr float kMostAgainstFromRepetition = 2;
// So much is kept beyond the margin. Talk spends it in a few seconds, and a breakdown in about twenty.
constexpr float kEvidenceInHand = 9;
constexpr float kBreakdownCostASecond = 0.6F;
// Music under a crowd is seldom rated lower than this, so below it the evidence can be spent twice as fast.
constexpr float kSurelyNoMusicLogOdds = -2.5F;
// Bowed strings, and music under a crowd or in an echoing hall, have few clear strikes. The network's word can stand in
// for them, and it takes more to open the gate than to keep it open.
constexpr float kLogOddsToOpenUnstruck = 2;
constexpr float kLogOddsToStayOpenUnstruck = 0.5F;
// The network takes some pads for rhythm, so it must be surer of held notes.
constexpr float kLogOddsToOpenOnHeldNotes = 4;
// A sparse groove may be hardly struck, and leave the network unsure of a rhythm, yet repeat this plainly.
constexpr float kPlainSignificance = 5;
// A loud voice over music makes the network hear talk, but leaves the tracker as sure of its beat as it was.
constexpr float kUnshakenConfidence = 0.97F;
constexpr float kLeastSignificanceUnderAVoice = 2.5F;
// A sound is one of notes when they have been heard for this share of the last seconds.
constexpr float kLeastShareOfNotes = 0.5F;
constexpr float kUsualLogOddsSeconds = 1.5F;

}  // namespace

void BeatGate::Update(const Settings& settings, const FrontEnd& front_end, const neural::Verdict* verdict,
                      float period_frames, float confidence) {
  strikes_.Update(front_end, period_frames);
  const auto kind = static_cast<GateKind>(settings.Whole("beatgate"));
  if (kind != GateKind::kNetwork) {
    rhythmic_log_odds_ = musical_log_odds_ = usual_log_odds_ = 0;
  } else if (verdict != nullptr) {
    rhythmic_log_odds_ = Clamp(verdict->rhythmic, -kMostFromNetwork, kMostFromNetwork);
    musical_log_odds_ = verdict->musical;
  }
  Follow(usual_log_odds_, rhythmic_log_odds_, kUsualLogOddsSeconds);

  const float margin = settings.Number("gatemargin");
  evidence_ = Clamp(evidence_ + EvidenceASecond(front_end.repetition(), margin, confidence) * kFrameSeconds, 0,
                    margin + kEvidenceInHand);
  convinced_ = kind == GateKind::kStrikes || evidence_ >= margin || (convinced_ && evidence_ > 0);
  // The network is slow to believe in silence, so there must be sound.
  sounding_s_ = front_end.microphone().rms() > front_end.loudness() / 2 ? 1 : Max(sounding_s_ - kFrameSeconds, 0);
  Follow(notes_share_, strikes_.HearsHeldNotes() ? 1.0F : 0.0F, kUsualLogOddsSeconds);
  open_ = convinced_ && (strikes_.open() || (sounding_s_ > 0 && NetworkVouches(front_end.repetition())));
}

bool BeatGate::NetworkVouches(float significance) const {
  const bool is_repeating_music = musical_log_odds_ > kLogOddsToOpenUnstruck && significance > kPlainSignificance;
  if (open_) return usual_log_odds_ > kLogOddsToStayOpenUnstruck || is_repeating_music;
  return usual_log_odds_ > (notes_share_ > kLeastShareOfNotes ? kLogOddsToOpenOnHeldNotes : kLogOddsToOpenUnstruck);
}

float BeatGate::EvidenceASecond(float significance, float margin, float confidence) const {
  const float most = notes_share_ > kLeastShareOfNotes ? kMostFromRepeatedNotes : kMostFromRepeatedNoise;
  const float evidence = rhythmic_log_odds_ + Clamp(kEvidencePerSignificance * (significance - kChanceSignificance),
                                                    -kMostAgainstFromRepetition, most);
  // A gate that has barely opened gets no such patience on the network's word alone.
  const bool in_breakdown = convinced_ && (strikes_.in_lull() || (musical_log_odds_ > 0 && evidence_ > margin));
  if (evidence_ > margin && confidence > kUnshakenConfidence && significance > kLeastSignificanceUnderAVoice)
    return Max(evidence, -kBreakdownCostASecond);
  if (musical_log_odds_ < kSurelyNoMusicLogOdds && evidence < 0) return 2 * evidence;
  return in_breakdown ? Max(evidence, -kBreakdownCostASecond) : evidence;
}

}  // namespace tactus::fw
