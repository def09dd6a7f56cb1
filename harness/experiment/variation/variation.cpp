#include "harness/experiment/variation/variation.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "harness/base/averages.h"
#include "harness/base/errors.h"
#include "harness/base/text.h"
#include "harness/experiment/contest/report_parts.h"
#include "harness/experiment/variation/device_agreement.h"
#include "harness/experiment/variation/outliers.h"
#include "harness/score/statistics/variance.h"

namespace tactus {
namespace {

// A change of settings suits some tracks more than others, which no repeat of one configuration can show. This is the
// largest deviation of a gain between real clips that we measured; see docs/reference/statistics.md.
constexpr double kGainDeviationBetweenTracks = 0.15;

VarianceComponents VarianceOfF1(std::span<const DeviceInfo> devices, std::span<const Take> takes) {
  std::vector<Observation> observations;
  for (const Take& take : takes) {
    const size_t device = std::ranges::find(devices, take.device_id, &DeviceInfo::id) - devices.begin();
    if (take.valid() && take.scores.f1) observations.push_back({0, take.trial.track, device, *take.scores.f1});
  }
  return SplitVariance(observations);
}

// The best device's mean F1 less the worst's.
std::optional<double> SpreadOf(std::span<const DeviceStanding> standings) {
  std::vector<double> means;
  for (const DeviceStanding& standing : standings) {
    if (!standing.f1_by_track.empty()) means.push_back(MeanOf(ScoresOf(standing.f1_by_track)));
  }
  if (means.empty()) return std::nullopt;
  return std::ranges::max(means) - std::ranges::min(means);
}

class Variation final : public Procedure {
 public:
  explicit Variation(const Setup& setup)
      : setup_(setup),
        contest_(MakeContest(setup, "variation", {ReadBaseline(setup, notes_)}, {}, Contest::Pace::kAllDevices)) {
    if (const auto difference = setup.spec.difference) {
      if (!(*difference >= 0.001 && *difference <= 1)) {
        throw InputError(fmt::format("--difference is an F1 difference from 0.001 to 1, not {}", *difference));
      }
      differences_ = {*difference};
    }
    if (setup.devices.size() == 1) notes_.emplace_back("One device shows how plays differ, but not how devices do.");
    if (setup.spec.repeats == 1) notes_.emplace_back("--repeats 2 would separate the variance between repeats.");
  }

  Plan plan() const override {
    return {.plays = contest_.MaxPlays(),
            .title = fmt::format("{}, {}", Count(setup_.devices.size(), "device"),
                                 NameOf(setup_.settings, contest_.candidates[0])),
            .steps = {fmt::format("Play {}, with the same settings on every device.", ExtentText(setup_))},
            .notes = notes_,
            .typical = contest_.candidates};
  }

  void Run(const Bench& bench) const override { RunContest(contest_, bench.rig); }

  ExperimentReport Report(const TakeList& list) const override {
    const std::vector<Take> takes = list.All();
    const std::vector<DeviceStanding> standings = AssessDevices(setup_.devices, takes);
    VariationFindings findings{SpreadOf(standings), {}, TrackNames(setup_), VarianceOfF1(setup_.devices, takes), {}};
    for (size_t device = 0; device < standings.size(); ++device) {
      findings.devices.push_back(DeviceFindings(setup_.devices[device], standings[device]));
    }
    if (const auto unexplained = findings.variance.unexplained) findings.plays_needed = PlaysNeeded(*unexplained);
    AddAgreement(setup_, list, findings);
    ExperimentReport report = BeginReport(setup_, contest_.TallyOf(takes), 0, notes_);
    report.verdict.summary = Summary(standings);
    if (const std::string agreement = AgreementText(findings); !agreement.empty())
      report.verdict.summary += " " + agreement;
    report.findings = std::move(findings);
    return report;
  }

 private:
  std::string Summary(std::span<const DeviceStanding> standings) const {
    std::vector<std::string> sentences;
    for (size_t device = 0; device < standings.size(); ++device) {
      if (standings[device].cause.empty()) continue;
      sentences.push_back(fmt::format("{} is an outlier: {}.", setup_.devices[device].id, standings[device].detail));
    }
    if (sentences.empty()) sentences.emplace_back("No device stands out.");
    const std::optional<double> spread = SpreadOf(standings);
    const size_t scored =
        std::ranges::count_if(standings, [](const DeviceStanding& standing) { return !standing.f1_by_track.empty(); });
    sentences.push_back(scored > 1 ? fmt::format("Mean F1 spreads by {:.3f} over {}.", *spread, Count(scored, "device"))
                        : scored == 1 ? "Only one device was scored, so there is no spread between devices."
                                      : "No track has beats to score, so only levels and clocks were compared.");
    return Join(sentences, " ");
  }

  VariationFindings::Device DeviceFindings(const DeviceInfo& device, const DeviceStanding& standing) const {
    const Estimate f1 = EstimateMean(ScoresOf(standing.f1_by_track));
    return {.id = device.id,
            .port = device.port,
            .f1 = MeanIfAny(f1),
            .f1_interval = ScoreInterval(f1),
            .is_outlier = !standing.cause.empty(),
            .cause = standing.cause.empty() ? std::nullopt : std::optional(standing.cause),
            .detail = standing.detail,
            .delta = MeanIfAny(standing.f1_gap),
            .level_db = MeanIfAny(standing.level_gap_db),
            .timing_ms = MeanIfAny(standing.timing_gap_ms),
            .clock_drift_ppm = standing.clock_drift_ppm,
            .takes = standing.takes,
            .invalid_takes = standing.invalid_takes,
            .by_track = InTrackOrder(setup_, standing.f1_by_track)};
  }

  // For `compare` on this rig, where pairing removes the track and the fit removes the device.
  std::vector<VariationFindings::PlaysNeeded> PlaysNeeded(double take_variance) const {
    const size_t devices = setup_.devices.size();
    const double takes_a_side = std::max<size_t>(1, devices / 2);
    const double deviation = std::hypot(kGainDeviationBetweenTracks, std::sqrt(2 * take_variance / takes_a_side));
    std::vector<VariationFindings::PlaysNeeded> list;
    list.reserve(differences_.size());
    for (const double difference : differences_) {
      list.push_back({difference, TracksNeeded(difference, deviation, kAlpha) * (devices == 1 ? 2 : 1)});
    }
    return list;
  }

  const Setup& setup_;
  std::vector<std::string> notes_;
  Contest contest_;
  std::vector<double> differences_ = {0.01, 0.02, 0.05, 0.1};
};

}  // namespace

std::unique_ptr<Procedure> MakeVariation(const Setup& setup) { return std::make_unique<Variation>(setup); }

}  // namespace tactus
