#pragma once

#include <gmock/gmock.h>

#include <optional>

#include "harness/base/json.h"
#include "tests/support/process.h"

namespace tactus::testing {

using Words = std::vector<std::string>;

// A private sound server, with `harness simulate` listening to it, and a database.
class LiveBench : public ::testing::Test {
 protected:
  void SetUp() override { StartSoundServer(); }

  void StartSoundServer();
  void StartDevices(int count, Words flags = {});
  std::string Port(int device) const { return dir_ / ("ports/dev" + std::to_string(device)); }

  // These add the database. OnRig also adds the ports and the speaker.
  Words OnRig(Words arguments) const;
  Process Start(Words arguments) const;
  Finished Run(Words arguments) const { return Start(std::move(arguments)).Wait(); }

  // Of experiment 1, with their events.
  Json Takes() const { return Run({"export", "1", "--json"}).json()["takes"]; }
  std::vector<Json> TakesThatAre(bool valid) const;
  // What a device holds, asked without the database, and so without restoring it.
  std::string Held(int device, const std::string& setting) const;
  // With --trace: waits until device 0 has been told to stream for a play that is not counted yet.
  void AwaitNextPlay();

  TempDir dir_;
  Words environment_ = {"PULSE_SERVER=unix:" + dir_ / "pulse/socket", "TACTUS_SYSTEM_ROOT=" + dir_ / "usb",
                        "TACTUS_RECONNECT_S=6"};
  std::optional<Process> sound_server_;
  std::optional<Process> simulator_;

 private:
  std::string ports_;
  size_t trace_read_ = 0;
};

}  // namespace tactus::testing
