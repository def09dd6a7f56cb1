#include "harness/report/version_trend.h"

#include <algorithm>
#include <vector>

#include "harness/base/averages.h"
#include "harness/base/json.h"
#include "harness/run/stored_experiment.h"
#include "harness/store/digests.h"

namespace tactus {
namespace {

constexpr size_t kMostTrendSeries = 12;

struct TrendVersion {
  int settings_version = 0;
  ExperimentId latest_id = 0;
  std::vector<double> f1s = {};
  std::vector<double> chances = {};
};

struct TrendSeries {
  std::string key;
  std::string music;
  int tracks = 0;
  bool simulated = false;
  std::string room;
  std::vector<TrendVersion> versions = {};
};

// Whether its F1 is that of the defaults, on all its tracks and a sound rig. A race may stop early, a sweep may select
// another tracker, and a replay would count its capture again.
bool MeasuresTheDefaults(Database& database, const ExperimentRow& row, const ExperimentSpec& spec) {
  return row.f1 && row.settings_version && !row.capture_id && InfoOf(spec.kind).scores_whole_baseline && !spec.race &&
         spec.set.empty() && spec.model.empty() && spec.rig.sim_faults.empty() && spec.rig.noise.empty() &&
         BeginsWithDefaults(database, row.id);
}

std::vector<TrendSeries> FindTrendSeries(Database& database) {
  ExperimentFilter finished;
  finished.status = status::kFinished;
  std::vector<TrendSeries> all;
  for (const ExperimentRow& row : ListExperiments(database, finished).rows) {
    const ExperimentSpec spec = SpecOf(row);
    if (!MeasuresTheDefaults(database, row, spec)) continue;
    const MusicDigest music = DigestOfMusic(database, row.id);
    const std::string room = row.simulated ? spec.rig.room : "";
    const std::string key = room + " " + music.text;
    auto series = std::ranges::find(all, key, &TrendSeries::key);
    if (series == all.end()) {
      if (all.size() == kMostTrendSeries) continue;
      series = all.insert(series, {key, spec.library.music_dir, music.tracks, row.simulated, room});
    }
    auto version = std::ranges::find(series->versions, *row.settings_version, &TrendVersion::settings_version);
    if (version == series->versions.end()) version = series->versions.insert(version, {*row.settings_version, row.id});
    version->f1s.push_back(*row.f1);
    version->chances.push_back(row.chance_f1.value_or(0));
  }
  return all;
}

Json MeasureVersionTrend(Database& database) {
  Json list = Json::array();
  for (const TrendSeries& series : FindTrendSeries(database)) {
    Json& entry = list.emplace_back(Json{
        {"music", series.music}, {"tracks", series.tracks}, {"simulated", series.simulated}, {"room", series.room}});
    for (const TrendVersion& version : series.versions) {
      entry["versions"].push_back({{"settings_version", version.settings_version},
                                   {"f1", MeanOf(version.f1s)},
                                   {"chance_f1", MeanOf(version.chances)},
                                   {"experiments", version.f1s.size()},
                                   {"latest_id", version.latest_id}});
    }
  }
  return {{"series", list}};
}

}  // namespace

Json VersionTrend::Document(Database& database) {
  const std::string digest = DigestOfResults(database);
  const std::lock_guard lock(mutex_);
  if (digest != results_digest_) {
    document_ = DumpJson(MeasureVersionTrend(database));
    results_digest_ = digest;
  }
  return ParseJson(document_, "the trend");
}

}  // namespace tactus
