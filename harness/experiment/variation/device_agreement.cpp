#include "harness/experiment/variation/device_agreement.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <vector>

#include "harness/base/averages.h"
#include "harness/score/agreement.h"

namespace tactus {
namespace {

// Every track weighs the same.
VariationFindings::Shares MeanShares(const std::map<size_t, Agreement>& by_track) {
  const auto mean = [&](std::optional<double> (Agreement::*share)() const) {
    std::vector<double> shares;
    for (const auto& [track, agreement] : by_track) {
      if (const std::optional<double> value = (agreement.*share)()) shares.push_back(*value);
    }
    return shares.empty() ? std::nullopt : std::optional(MeanOf(shares));
  };
  return {mean(&Agreement::flash_together), mean(&Agreement::share_the_bar)};
}

}  // namespace

void AddAgreement(const Setup& setup, const TakeList& takes, VariationFindings& findings) {
  std::map<int, std::vector<Take>> plays;
  for (Take& take : takes.All()) {
    // Where there is no beat, agreeing on phantoms is no merit.
    const Labels& labels = setup.tracks.at(take.trial.track).labels;
    if (take.valid() && (take.scores.f1 || !labels.beats_labelled)) plays[take.play].push_back(std::move(take));
  }
  std::map<size_t, Agreement> by_track;
  std::map<std::string, std::map<size_t, Agreement>> by_device;
  for (const auto& [play, heard] : plays) {
    std::map<std::string, Events> events = takes.EventsOfPlay(play);
    const size_t track = heard.front().trial.track;
    for (auto first = heard.begin(); first != heard.end(); ++first) {
      for (auto second = first + 1; second != heard.end(); ++second) {
        const Agreement pair =
            AgreementOf(events[first->device_id], events[second->device_id], setup.tracks[track].window);
        by_track[track] += pair;
        by_device[first->device_id][track] += pair;
        by_device[second->device_id][track] += pair;
      }
    }
  }
  findings.agreement = MeanShares(by_track);
  for (const auto& [track, agreement] : by_track)
    findings.agreement_by_track.push_back(
        {setup.tracks[track].id, {agreement.flash_together(), agreement.share_the_bar()}});
  for (VariationFindings::Device& device : findings.devices) device.agreement = MeanShares(by_device[device.id]);
}

std::string AgreementText(const VariationFindings& findings) {
  const auto& [flash_together, share_the_bar] = findings.agreement;
  if (!flash_together) return "";
  return fmt::format(
      "Any two flash together on {:.0f} % of their beats{}.", 100 * *flash_together,
      share_the_bar ? fmt::format(", and on {:.0f} % of those they count the bar alike", 100 * *share_the_bar) : "");
}

}  // namespace tactus
