#pragma once

#include <gmock/gmock.h>

#include <filesystem>
#include <string>

#include "harness/promotion/promote.h"
#include "harness/rig/virtual/virtual_fleet.h"
#include "harness/run/stored_experiment.h"
#include "harness/store/provenance.h"
#include "tests/harness/experiment/synthetic_rig.h"
#include "tests/support/paths.h"

namespace tactus::testing {

inline ExperimentId StoreFinished(Database& database, const Setup& setup, const ExperimentReport& report) {
  const ExperimentId id = QueueExperiment(database, setup.spec, "cli");
  SaveProvenance(database, id, {setup.tracks, setup.devices, setup.settings}, "", 0);
  SaveReport(database, id, report);
  SetStatus(database, id, status::kFinished);
  return id;
}

// A database, a copy of the firmware, and a comparison that `kWinner` wins, with the real firmware's settings.
class PromotionFixture : public ::testing::Test {
 protected:
  // Values that no tuning would make the defaults, in two files of the table.
  inline static const std::vector<std::string> kWinner = {"bpmmax=187.5", "fastagcperiod=4321"};

  void SetUp() override {
    std::filesystem::copy(SourceDir() / "firmware", options.firmware_dir, std::filesystem::copy_options::recursive);
    const DeviceInfo real = VirtualFleet({}).devices().front();
    version = *real.settings_version;
    rig.setup.settings = real.settings;
    for (DeviceInfo& device : rig.setup.devices) {
      device.dialect = real.dialect;
      device.settings_version = version;
    }
    rig.spec().b = kWinner;
    rig.truth = [](const Configuration& c) { return c.contains("bpmmax") ? 0.7 : 0.4; };
  }

  ExperimentId Store() {
    rig.takes.clear();
    rig.plays = 0;
    rig.Run();
    return StoreFinished(database, rig.setup, MakeProcedure(rig.setup)->Report(rig.takes));
  }

  TempDir folder;
  Database database{":memory:", Database::Access::kCreate};
  PromoteOptions options{.firmware_dir = folder / "firmware"};
  SyntheticRig rig{"compare", 1};
  int version = 0;
};

}  // namespace tactus::testing
