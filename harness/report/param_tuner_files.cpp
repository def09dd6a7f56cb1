#include "harness/report/param_tuner_files.h"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <cstring>
#include <functional>
#include <set>

#include "harness/base/errors.h"
#include "harness/base/files.h"
#include "harness/base/json.h"
#include "harness/run/stored_experiment.h"
#include "harness/store/plays.h"

namespace tactus {
namespace {

using ChosenTakes = std::vector<const RecordedTake*>;

ChosenTakes ChooseTakes(ChosenTakes takes, const std::function<bool(const Take&)>& wanted) {
  std::erase_if(takes, [&](const RecordedTake* recorded) { return !wanted(recorded->take); });
  return takes;
}

std::optional<double> MeanOfTakes(const ChosenTakes& takes,
                                  const std::function<std::optional<double>(const Take&)>& value) {
  double sum = 0;
  int count = 0;
  for (const RecordedTake* recorded : takes) {
    const std::optional<double> one = value(recorded->take);
    sum += one.value_or(0);
    count += one ? 1 : 0;
  }
  return count > 0 ? std::optional(sum / count) : std::nullopt;
}

std::optional<double> MeanScoreOfTakes(const ChosenTakes& takes, std::optional<double> Scores::* score) {
  return MeanOfTakes(takes, [&](const Take& take) { return take.scores.*score; });
}

class ParamTunerFile {
 public:
  ParamTunerFile(Database& database, ExperimentId id, bool with_levels)
      : row_(FindExperiment(database, id)),
        setup_(FindSetup(database, row_)),
        report_(LoadReport(database, id)),
        with_levels_(with_levels) {
    for (int play = 1; play <= row_.plays; ++play)
      std::ranges::move(LoadPlay(database, id, play), std::back_inserter(stored_));
    for (const RecordedTake& recorded : stored_) {
      if (recorded.take.scores.f1) scored_.push_back(&recorded);
    }
  }

  Json Sweeps() const {
    Json file = Heading();
    Json& results = file["results"] = Json::array();
    for (const Json& sweep : report_.at("sweeps")) results.push_back(Sweep(sweep));
    return file;
  }

  Json Variation() const {
    constexpr double kConsistentSpread = 0.1;
    Json tracks = Json::array();
    Json summary = {
        {"avgF1PerDevice", Json::object()}, {"avgF1Spread", 0}, {"consistentTracks", 0}, {"divergentTracks", 0}};
    double spread_sum = 0;
    for (size_t track = 0; track < setup_.tracks.size(); ++track) {
      const ChosenTakes takes = ChooseTakes(scored_, [&](const Take& take) { return take.trial.track == track; });
      if (takes.empty()) continue;
      const double spread = tracks.emplace_back(AcrossDevices(takes)).at("f1Spread");
      spread_sum += spread;
      Json& count = summary[spread <= kConsistentSpread ? "consistentTracks" : "divergentTracks"];
      count = count.get<int>() + 1;
    }
    if (!tracks.empty()) summary["avgF1Spread"] = spread_sum / static_cast<double>(tracks.size());
    Json file = Heading();
    for (const DeviceInfo& device : setup_.devices) {
      file["ports"].push_back(PortOf(device));
      summary["avgF1PerDevice"][PortOf(device)] = MeanScoreOfTakes(OfDevice(scored_, device), &Scores::f1);
    }
    file["tracks"] = tracks;
    file["summary"] = summary;
    return file;
  }

 private:
  // Simulated devices share one port, so they go by their ids.
  std::string PortOf(const DeviceInfo& device) const { return IsVirtual(setup_.spec.rig) ? device.id : device.port; }

  static ChosenTakes OfDevice(const ChosenTakes& takes, const DeviceInfo& device) {
    return ChooseTakes(takes, [&](const Take& take) { return take.device_id == device.id; });
  }

  Json Heading() const {
    return {{"timestamp", row_.created_at}, {"simulated", row_.simulated}, {"verdict", row_.summary}};
  }

  // The takes are of one track; repeats are averaged.
  Json TrackResult(const ChosenTakes& takes) const {
    const Track& track = setup_.tracks.at(takes.front()->take.trial.track);
    const auto count = [&](std::optional<double> Scores::* score) {
      return std::lround(MeanScoreOfTakes(takes, score).value_or(0));
    };
    Json result;
    result["pattern"] = track.id;
    result["durationMs"] = std::lround(track.window.duration_s() * 1000);
    result["f1"] = MeanScoreOfTakes(takes, &Scores::f1);
    result["precision"] = MeanScoreOfTakes(takes, &Scores::precision);
    result["recall"] = MeanScoreOfTakes(takes, &Scores::recall);
    result["truePositives"] = count(&Scores::true_positives);
    result["falsePositives"] = count(&Scores::false_positives);
    result["falseNegatives"] = count(&Scores::false_negatives);
    result["expectedTotal"] = std::lround(*MeanOfTakes(takes, [](const Take& take) {
      return take.scores.true_positives.value_or(0) + take.scores.false_negatives.value_or(0);
    }));
    result["avgTimingErrorMs"] = MeanScoreOfTakes(takes, &Scores::timing_error_ms);
    result["audioLatencyMs"] = MeanOfTakes(takes, [](const Take& take) {
      return take.conditions.contains("delay_ms") ? std::optional(take.conditions.at("delay_ms")) : std::nullopt;
    });
    if (!with_levels_) return result;
    for (const TempoSample& sample : takes.front()->events.tempo) {
      result["audioSamples"].push_back({{"timestampMs", std::lround(sample.time_s * 1000)}, {"level", sample.level}});
    }
    return result;
  }

  Json AcrossDevices(const ChosenTakes& takes) const {
    Json entry = {{"pattern", setup_.tracks.at(takes.front()->take.trial.track).id}};
    std::set<double> f1s;
    for (const DeviceInfo& device : setup_.devices) {
      const ChosenTakes own = OfDevice(takes, device);
      if (own.empty()) continue;
      entry["perDevice"][PortOf(device)] = TrackResult(own);
      f1s.insert(*MeanScoreOfTakes(own, &Scores::f1));
    }
    entry["f1Spread"] = *f1s.rbegin() - *f1s.begin();
    return entry;
  }

  Json SweepPoint(const Json& result, const ChosenTakes& takes) const {
    Json point = {{"value", result.at("value")}, {"avgF1", result.at("f1")}};
    point["avgPrecision"] = MeanScoreOfTakes(takes, &Scores::precision);
    point["avgRecall"] = MeanScoreOfTakes(takes, &Scores::recall);
    Json& by_pattern = point["byPattern"] = Json::object();
    for (size_t track = 0; track < setup_.tracks.size(); ++track) {
      const ChosenTakes own = ChooseTakes(takes, [&](const Take& take) { return take.trial.track == track; });
      if (!own.empty()) by_pattern[setup_.tracks[track].id] = TrackResult(own);
    }
    return point;
  }

  Json Sweep(const Json& sweep) const {
    const auto param = sweep.at("param").get<std::string>();
    const SettingInfo& setting = FindSetting(setup_.settings, param);
    const ChosenTakes takes =
        ChooseTakes(scored_, [&](const Take& take) { return setup_.spec.grid || take.trial.stage == setting.name; });
    Json points = Json::array();
    Json optimal = {{"value", nullptr}, {"avgF1", nullptr}, {"clearWinner", false}};
    for (const Json& result : sweep.at("results")) {
      points.push_back(SweepPoint(result, ChooseTakes(takes, [&](const Take& take) {
                                    const Configuration& changes = take.trial.candidate.settings;
                                    return ValueToJson(setting, changes.contains(setting.name)
                                                                    ? changes.at(setting.name)
                                                                    : setting.default_value) == result.at("value");
                                  })));
      const bool is_winner = result.at("value") == sweep.at("winner");
      if (is_winner || (sweep.at("winner").is_null() && result.at("f1") > optimal["avgF1"])) {
        optimal = {{"value", result.at("value")}, {"avgF1", result.at("f1")}, {"clearWinner", is_winner}};
      }
    }
    std::set<int> plays;
    for (const RecordedTake* recorded : takes) plays.insert(recorded->take.play);
    return {{"parameter", setting.name},
            {"timestamp", row_.created_at},
            {"sweep", points},
            {"optimal", optimal},
            {"deviceCount", setup_.devices.size()},
            {"playbackCount", plays.size()},
            {"speedup", plays.empty() ? 1.0 : static_cast<double>(takes.size()) / static_cast<double>(plays.size())}};
  }

  ExperimentRow row_;
  Setup setup_;
  Json report_;
  bool with_levels_;
  std::vector<RecordedTake> stored_;
  ChosenTakes scored_;
};

}  // namespace

void PrepareParamTunerFolder(const std::filesystem::path& folder) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error || ::access(folder.c_str(), W_OK) != 0) {
    throw InputError(fmt::format("{}: cannot write results there: {}", folder.string(),
                                 error ? error.message() : std::strerror(errno)));
  }
}

void WriteParamTunerFile(Database& database, ExperimentId id, const std::filesystem::path& folder, bool with_levels) {
  const ParamTunerFile file(database, id, with_levels);
  const Kind kind = FindKind(FindExperiment(database, id).kind);
  WriteFileAtomically(folder / InfoOf(kind).param_tuner_file,
                      DumpJson(kind == Kind::kVariation ? file.Variation() : file.Sweeps(), 2) + "\n");
}

}  // namespace tactus
