#include "harness/experiment/variation/outliers.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include <set>
#include <utility>
#include "harness/base/averages.h"
#include "harness/score/statistics/paired_scores.h"

namespace tactus {
namespace {

// Healthy devices differ too, so an outlier must pass these sizes as well as a test.
constexpr double kOutlierF1Gap = 0.08;
constexpr double kOutlierLevelGapDb = 12;
constexpr double kOutlierTimingGapMs = 25;
constexpr double kOutlierDriftPpm = 500;
constexpr double kOutlierInvalidShare = 0.2;
constexpr double kOutlierAlpha = 0.01;
constexpr double kDbPerGainStep = 0.5;

using TakeMeasure = std::function<std::optional<double>(const Take&)>;
using TakesOfDevice = std::vector<const Take*>;

std::optional<double> ConditionOf(const Take& take, const std::string& key) {
  const auto entry = take.conditions.find(key);
  return entry == take.conditions.end() ? std::nullopt : std::optional(entry->second);
}

std::optional<double> InputLevelDb(const Take& take) {
  const auto level = ConditionOf(take, "raw_level");
  // Without music, a microphone reports only its own noise.
  if (!level || !take.scores.f1) return std::nullopt;
  return 20 * std::log10(std::max(*level, 1e-6)) - kDbPerGainStep * ConditionOf(take, "mic_gain").value_or(0);
}

std::map<size_t, double> MeasureByTrack(const TakesOfDevice& takes, const TakeMeasure& measure) {
  std::map<size_t, std::vector<double>> values;
  for (const Take* take : takes) {
    if (const auto value = take->valid() ? measure(*take) : std::nullopt) values[take->trial.track].push_back(*value);
  }
  std::map<size_t, double> means;
  for (const auto& [track, list] : values) means[track] = MeanOf(list);
  return means;
}

std::vector<Estimate> GapsFromPeers(const std::vector<TakesOfDevice>& takes, const TakeMeasure& measure) {
  std::vector<std::map<size_t, double>> by_device;
  by_device.reserve(takes.size());
  for (const TakesOfDevice& own : takes) by_device.push_back(MeasureByTrack(own, measure));
  std::vector<Estimate> estimates;
  for (const auto& own : by_device) {
    std::vector<double> gaps;
    for (const auto& [track, value] : own) {
      std::vector<double> peers;
      for (const auto& other : by_device) {
        if (&other != &own && other.contains(track)) peers.push_back(other.at(track));
      }
      if (!peers.empty()) gaps.push_back(value - MedianOf(std::move(peers)));
    }
    estimates.push_back(EstimateMean(gaps, kScoreResolution));
  }
  return estimates;
}

void Blame(DeviceStanding& standing, std::string cause, std::string detail) {
  standing.cause = std::move(cause);
  standing.detail = std::move(detail);
}

std::string CauseOf(FaultKind kind) {
  switch (kind) {
    case FaultKind::kOverrun:
      return "overruns";
    case FaultKind::kClock:
      return "clock";
    case FaultKind::kMicrophone:
      return "level";
    case FaultKind::kLink:
      return "link";
    default:
      return "unknown";
  }
}

void BlameFaults(DeviceStanding& standing, const TakesOfDevice& takes) {
  const Take& example = **std::ranges::find_if(takes, [](const Take* take) { return !take->valid(); });
  Blame(standing, CauseOf(example.fault.kind),
        fmt::format("{} of its {} takes were invalid ({})", standing.invalid_takes, standing.takes,
                    example.fault.message));
}

size_t ValidRounds(const TakesOfDevice& takes) {
  std::set<std::pair<size_t, int>> rounds;
  for (const Take* take : takes) {
    if (take->valid()) rounds.emplace(take->trial.track, take->trial.repeat);
  }
  return rounds.size();
}

// The others take over from a device that is lost, so it may have a single invalid take, or none.
void BlameAbsence(DeviceStanding& standing, const TakesOfDevice& takes, size_t most_rounds) {
  const size_t rounds = ValidRounds(takes);
  const size_t missed = most_rounds - rounds;
  const bool ended_badly = !takes.empty() && takes.back()->fault.kind == FaultKind::kLink;
  if (missed == 0 || (!ended_badly && missed < kOutlierInvalidShare * most_rounds)) return;
  const std::string share = fmt::format("it was scored in {} of the {} plays", rounds, most_rounds);
  if (takes.empty() || takes.back()->valid()) return Blame(standing, "link", "it was missing for a time; " + share);
  const Take& last = *takes.back();
  Blame(standing, CauseOf(last.fault.kind),
        fmt::format("it dropped out in play {} ({}); {}", last.play, last.fault.message, share));
}

// The most direct evidence first: a condition of measurement explains a low score, and not the other way round.
void Diagnose(DeviceStanding& standing, const TakesOfDevice& takes, size_t devices, size_t fewest_invalid) {
  const auto is_clear = [&](const Estimate& gap) { return gap.PValue() < kOutlierAlpha / devices; };
  // With fewer than three peers, a bad one drags their median along: only the worse side can be named.
  const bool has_majority = devices > 3;
  const double level_db = standing.level_gap_db.mean;
  // Faults that every device shares are the speaker's or the host's.
  const size_t own_faults = standing.invalid_takes - fewest_invalid;
  if (own_faults > 1 && own_faults >= kOutlierInvalidShare * standing.takes) {
    BlameFaults(standing, takes);
  } else if (level_db < -kOutlierLevelGapDb || (has_majority && level_db > kOutlierLevelGapDb)) {
    Blame(standing, "level",
          fmt::format("its microphone level is {:.0f} dB {} the others'; check the microphone and its place",
                      std::abs(level_db), level_db < 0 ? "below" : "above"));
  } else if (std::abs(standing.clock_drift_ppm.value_or(0)) > kOutlierDriftPpm) {
    Blame(standing, "clock", fmt::format("its clock is off by {:+.0f} ppm", *standing.clock_drift_ppm));
  } else if (has_majority && std::abs(standing.timing_gap_ms.mean) > kOutlierTimingGapMs &&
             is_clear(standing.timing_gap_ms)) {
    Blame(standing, "clock",
          fmt::format("its beats are {:+.0f} ms from the others'; calibrate it again", standing.timing_gap_ms.mean));
  } else if (standing.f1_gap.mean < -kOutlierF1Gap && is_clear(standing.f1_gap)) {
    Blame(standing, "unknown",
          fmt::format("its F1 is {:.3f} below the others', though its level and clock are normal",
                      -standing.f1_gap.mean));
  }
}

}  // namespace

std::vector<DeviceStanding> AssessDevices(std::span<const DeviceInfo> devices, std::span<const Take> takes) {
  std::vector<TakesOfDevice> by_device(devices.size());
  for (const Take& take : takes) {
    const auto device = std::ranges::find(devices, take.device_id, &DeviceInfo::id);
    if (device != devices.end()) by_device[device - devices.begin()].push_back(&take);
  }
  const TakeMeasure f1 = [](const Take& take) { return take.scores.f1; };
  const auto f1_gaps = GapsFromPeers(by_device, f1);
  const auto level_gaps = GapsFromPeers(by_device, InputLevelDb);
  const auto timing_gaps = GapsFromPeers(by_device, [](const Take& take) { return take.scores.timing_error_ms; });

  std::vector<DeviceStanding> standings(devices.size());
  for (size_t device = 0; device < devices.size(); ++device) {
    DeviceStanding& standing = standings[device];
    std::vector<double> drifts;
    for (const Take* take : by_device[device]) {
      ++standing.takes;
      standing.invalid_takes += take->valid() ? 0 : 1;
      if (const auto drift = ConditionOf(*take, "clock_drift_ppm")) drifts.push_back(*drift);
    }
    if (!drifts.empty()) standing.clock_drift_ppm = MedianOf(drifts);
    standing.f1_by_track = MeasureByTrack(by_device[device], f1);
    standing.f1_gap = f1_gaps[device];
    standing.level_gap_db = level_gaps[device];
    standing.timing_gap_ms = timing_gaps[device];
  }
  const size_t fewest_invalid = std::ranges::min_element(standings, {}, &DeviceStanding::invalid_takes)->invalid_takes;
  const size_t most_rounds = ValidRounds(std::ranges::max(by_device, {}, ValidRounds));
  for (size_t device = 0; device < devices.size(); ++device) {
    Diagnose(standings[device], by_device[device], devices.size(), fewest_invalid);
    if (standings[device].cause.empty()) BlameAbsence(standings[device], by_device[device], most_rounds);
  }
  return standings;
}

}  // namespace tactus
