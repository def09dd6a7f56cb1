#include "harness/cli/run_experiment.h"

#include <fmt/core.h>
#include <unistd.h>

#include <filesystem>
#include "harness/base/errors.h"
#include "harness/base/json.h"
#include "harness/base/log.h"
#include "harness/base/text.h"
#include "harness/cli/output.h"
#include "harness/cli/progress_line.h"
#include "harness/cli/shared_flags.h"
#include "harness/report/documents.h"
#include "harness/report/report_text.h"
#include "harness/run/stored_experiment.h"
#include "harness/service/daemon_client.h"
#include "harness/store/models.h"

namespace tactus {
namespace {

using ProgressCallback = std::function<void(const Progress&)>;

// Runs `work` with a progress line. If it is cut short, the error says how to go on.
void WithProgress(const Database& database, const std::function<void(const ProgressCallback&)>& work) {
  ExperimentId started = 0;
  try {
    ProgressLine line;
    work([&](const Progress& progress) {
      started = progress.id;
      line.Show(progress);
    });
  } catch (const std::exception& error) {
    if (started == 0 || database.path().empty()) throw;
    const std::string message = fmt::format("{}\nFinished plays are kept. To go on: harness resume {} --db {}",
                                            error.what(), started, ShellWord(database.path()));
    if (dynamic_cast<const InputError*>(&error) != nullptr) throw InputError(message);
    throw std::runtime_error(message);
  }
}

ExperimentId RunHere(const Database& database, Session& session, const std::stop_token& stop) {
  for (const std::string& note : session.plan().notes) LogInfo(note);
  ExperimentId id = 0;
  WithProgress(database, [&](const ProgressCallback& progress) { id = session.Run({progress, nullptr}, stop); });
  return id;
}

void FollowInDaemon(Database& database, DaemonClient& daemon, ExperimentId id, const std::stop_token& stop) {
  LogInfo(fmt::format("The daemon has the rig, and runs this as experiment {}.", id));
  WithProgress(database, [&](const ProgressCallback& progress) {
    daemon.Follow(id, progress, stop);
    const std::string ending = FindExperiment(database, id).status;
    if (ending != status::kFinished) throw std::runtime_error(fmt::format("experiment {} was {}", id, ending));
  });
}

// The daemon never writes where a terminal says, so the command does, also when it has only resumed the work.
void WriteLearntModel(Database& database, ExperimentId id) {
  const ExperimentRow row = FindExperiment(database, id);
  if (const std::string file = SpecOf(row).output; !file.empty())
    LoadModel(database, FindSetup(database, row).training.model_id).Write(file);
}

void RequireWritableOutput(const std::string& file) {
  const std::filesystem::path path = std::filesystem::absolute(file);
  std::error_code unreadable;
  if (::access(path.parent_path().c_str(), W_OK) != 0 || std::filesystem::is_directory(path, unreadable))
    throw InputError(fmt::format("--output {}: a file cannot be written there", file));
}

}  // namespace

ExperimentId RunExperiment(Database& database, const ExperimentSpec& spec, const std::stop_token& stop) {
  if (!spec.output.empty()) RequireWritableOutput(spec.output);
  if (const std::unique_ptr<DaemonClient> daemon = FindDaemonToRun(database, spec, stop)) {
    const ExperimentId id = daemon->Submit(spec);
    FollowInDaemon(database, *daemon, id, stop);
    WriteLearntModel(database, id);
    return id;
  }
  Session session(database, spec, stop);
  const ExperimentId id = RunHere(database, session, stop);
  WriteLearntModel(database, id);
  return id;
}

void ResumeExperiment(Database& database, ExperimentId id, const std::vector<std::string>& ports,
                      const std::stop_token& stop) {
  const ExperimentSpec spec = SpecOf(FindExperiment(database, id));
  if (const std::unique_ptr<DaemonClient> daemon = FindDaemonToRun(database, spec, stop)) {
    if (!ports.empty()) throw InputError("the daemon has the rig; stop it to resume on other ports");
    daemon->Resume(id);
    FollowInDaemon(database, *daemon, id, stop);
    return WriteLearntModel(database, id);
  }
  Session session(database, id, ports, stop);
  RunHere(database, session, stop);
  WriteLearntModel(database, id);
}

Plan PlanExperiment(Database& database, const ExperimentSpec& spec, const std::stop_token& stop) {
  if (const std::unique_ptr<DaemonClient> daemon = FindDaemon(database, spec, stop)) return daemon->Estimate(spec);
  return Session(database, spec, stop).plan();
}

ExperimentSpec WithKeptModels(Database& database, ExperimentSpec spec) {
  for (std::string* model : {&spec.model, &spec.a_model, &spec.b_model}) {
    if (!model->empty()) *model = KeepModel(database, ReadNamedModel(database, *model));
  }
  return spec;
}

void PrintExperiment(Database& database, ExperimentId id, bool as_json) {
  as_json ? PrintJson(ExperimentDocument(database, id)) : Print(ExperimentText(database, id, DatabaseFlag(database)));
}

int ExitStatusOf(Database& database, ExperimentId id) {
  const Json passed = LoadReport(database, id).value("passed", Json(true));
  return passed.is_null() ? 2 : passed == true ? 0 : 1;
}

std::string DatabaseFlag(const Database& database) {
  std::error_code no_such_file;
  const bool is_default = std::filesystem::equivalent(database.path(), DefaultDatabasePath(), no_such_file);
  return is_default ? "" : " --db " + ShellWord(database.path());
}

}  // namespace tactus
