#include "harness/run/replay/captures.h"

#include <fmt/core.h>

#include <filesystem>

#include "harness/base/json.h"
#include "harness/base/log.h"
#include "harness/base/table.h"
#include "harness/base/text.h"
#include "harness/cli/output.h"
#include "harness/cli/stored_experiment_command.h"
#include "harness/run/replay/replay_setup.h"
#include "harness/run/stored_experiment.h"
#include "harness/store/baselines.h"
#include "harness/store/capture_file.h"

namespace tactus {
namespace {

std::string CapturesTable(const std::vector<CaptureSummary>& captures) {
  Table table({"id", "made (UTC)", "rig", "status", "tracks", "devices", "sound", "size", "build", "replays"});
  for (const auto& [row, tracks, devices, build, sound, replays] : captures) {
    table.AddRow({std::to_string(row.id), row.created_at.substr(0, row.created_at.find('T')),
                  row.simulated ? "simulated" : "real", row.status, std::to_string(tracks), std::to_string(devices),
                  FormatDuration(sound.duration_s), FormatBytes(static_cast<double>(sound.bytes)), build,
                  std::to_string(replays.size())});
  }
  return table.ToString();
}

class CapturesListCommand final : public Command {
 public:
  void Declare(Arguments& arguments) override {
    DeclareDatabaseFlag(arguments, database_path_);
    DeclareJsonFlag(arguments, json_);
  }

  int Run(const std::stop_token& /*stop*/) override {
    std::error_code unreadable;
    const bool is_missing = !std::filesystem::exists(database_path_, unreadable) && !unreadable;
    Database database(is_missing ? ":memory:" : database_path_, Database::Access::kRead);
    const std::vector<CaptureSummary> captures = ListCaptures(database);
    if (json_) {
      PrintJson({{"captures", captures}});
    } else {
      Print(captures.empty() ? fmt::format("No captured sound is kept in {}.\n", database_path_)
                             : CapturesTable(captures));
    }
    return 0;
  }

 private:
  std::string database_path_;
  bool json_ = false;
};

class CapturesDeleteCommand final : public StoredExperimentCommand {
  void DeclareOwn(Arguments& arguments) override {
    arguments.Flag("--force", &force_, "Delete it even if a replay of it is queued, or a baseline needs it");
  }

  int Run(const std::stop_token& /*stop*/) override {
    Database database(database_path_, Database::Access::kWrite);
    const DeletedCapture deleted = DeleteCapture(database, id_, force_);
    for (const ExperimentId replay : deleted.stranded_replays)
      LogWarning(fmt::format("experiment {} is an unfinished replay of it, and can now never be finished", replay));
    for (const auto& [name, baseline] : ListBaselines(database)) {
      if (FindExperiment(database, baseline).capture_id.value_or(baseline) == id_)
        LogWarning(fmt::format("baseline {} needs that sound, and can no longer be checked", name));
    }
    if (json_) {
      PrintJson(deleted);
    } else if (deleted.sound.takes == 0) {
      Print(fmt::format("Capture {} holds no sound.\n", id_));
    } else {
      Print(fmt::format(
          "Erased the sound of capture {} ({}). Its scores stay. Earlier backups and exports still hold it.\n", id_,
          FormatBytes(static_cast<double>(deleted.sound.bytes))));
    }
    return 0;
  }

  bool force_ = false;
};

class CapturesExportCommand final : public StoredExperimentCommand {
  void DeclareOwn(Arguments& arguments) override {
    arguments.Required("--output,-o", "FILE", &file_, "The file to write");
  }

  int Run(const std::stop_token& stop) override {
    Database database(database_path_, Database::Access::kRead);
    const ExperimentId capture = FindReplayableCapture(database, id_).id;
    ExportCapture(database, capture, file_, stop);
    const uintmax_t bytes = std::filesystem::file_size(file_);
    if (json_) {
      PrintJson({{"id", capture}, {"file", file_}, {"bytes", bytes}});
    } else {
      Print(fmt::format("Wrote capture {} to {} ({}).\nOn the other machine: harness captures import {}\n", capture,
                        Printable(file_), FormatBytes(static_cast<double>(bytes)),
                        ShellWord(std::filesystem::path(file_).filename())));
    }
    return 0;
  }

  std::string file_;
};

class CapturesImportCommand final : public Command {
 public:
  void Declare(Arguments& arguments) override {
    arguments.Positional("FILE", &file_, "What 'harness captures export' wrote");
    DeclareDatabaseFlag(arguments, database_path_);
    DeclareJsonFlag(arguments, json_);
  }

  int Run(const std::stop_token& stop) override {
    Database database(database_path_, Database::Access::kCreate);
    const auto [id, warnings] = ImportCapture(database, file_, stop);
    for (const std::string& warning : warnings) LogWarning(warning);
    const char* use = SpecOf(FindExperiment(database, id)).listen_s ? "harness learn --noise" : "--ports";
    json_ ? PrintJson({{"id", id}, {"warnings", warnings}})
          : Print(fmt::format("Imported as capture {0}. Use it with {1} replay:{0}\n", id, use));
    return 0;
  }

 private:
  std::string file_;
  std::string database_path_;
  bool json_ = false;
};

const bool kHasCapturesList = RegisterCommand<CapturesListCommand>(
    {"captures list", CommandGroup::kResults, "List the captured sound that is kept", {"harness captures list"}});
const bool kHasCapturesDelete = RegisterCommand<CapturesDeleteCommand>({"captures delete",
                                                                        CommandGroup::kResults,
                                                                        "Erase a capture's sound, and keep its scores",
                                                                        {"harness captures delete 3"}});
const bool kHasCapturesExport =
    RegisterCommand<CapturesExportCommand>({"captures export",
                                            CommandGroup::kResults,
                                            "Write a capture to one file, to replay it on another machine",
                                            {"harness captures export 3 -o living-room.capture"}});
const bool kHasCapturesImport =
    RegisterCommand<CapturesImportCommand>({"captures import",
                                            CommandGroup::kResults,
                                            "Add a capture from such a file",
                                            {"harness captures import living-room.capture"}});

}  // namespace
}  // namespace tactus
