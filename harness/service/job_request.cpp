#include "harness/service/job_request.h"

#include <fmt/core.h>

#include <algorithm>

#include "harness/base/json.h"
#include "harness/base/text.h"
#include "harness/experiment/spec_fields.h"
#include "harness/service/device_watch.h"
#include "harness/service/http/message.h"

namespace tactus {
namespace {

bool IsAmongPaths(const std::string& given, const std::vector<std::string>& allowed) {
  const auto normal = [](const std::string& path) { return (std::filesystem::path(path) / "").lexically_normal(); };
  return std::ranges::any_of(allowed, [&](const std::string& path) { return normal(path) == normal(given); });
}

std::string WhyNotFromTheWeb(const SpecField& field, const std::string& value) {
  const std::string what = fmt::format("{} {}", FlagOf(field), Printable(value));
  if (field.source == SpecField::Source::kTerminal) return what + " cannot come from the web";
  return fmt::format("{} is not the daemon's own, and over the web a job may use no other", what);
}

}  // namespace

ExperimentSpec ParseJobRequest(const std::string& body, const DaemonConfig& config) {
  const Json request = ParseJson(body, "the request");
  ExperimentSpec spec = OwnSpec(config);
  from_json(request, spec);
  RefuseOutsidePrograms(spec);
  if (IsReplay(spec) && !spec.replay) {
    // A capture brings its own rig and music.
    spec = {};
    from_json(request, spec);
  }
  if (spec.listen_s) {
    spec.library = {};
    from_json(request, spec);
  }
  const KindInfo& kind = InfoOf(FindKind(request.value("kind", "")));
  if (!request.contains("repeats")) spec.repeats = kind.usual_repeats;
  // The daemon's labels and faults belong to its own music and devices.
  if (spec.library.music_dir != config.library.music_dir && !request.contains("labels")) spec.library.labels_dir = "";
  if (spec.rig.ports != config.rig.ports && !request.contains("sim_fault")) spec.rig.sim_faults.clear();
  return spec;
}

void RefuseOutsidePrograms(const ExperimentSpec& spec) {
  if (!RunsAProgram(spec)) return;
  throw HttpError(http_status::kForbidden,
                  "the daemon never runs an outside program; use 'harness compare' at a terminal");
}

ExperimentSpec OwnSpec(const DaemonConfig& config) {
  ExperimentSpec spec;
  spec.rig = config.rig;
  spec.library = config.library;
  return spec;
}

std::optional<std::string> ForeignResource(const ExperimentSpec& spec, const DaemonConfig& config,
                                           const std::optional<ExperimentSpec>& origin) {
  ExperimentSpec own = OwnSpec(config);
  // A terminal may have named the very boards that `auto` finds.
  for (const PortInfo& port : PortsToWatch(config.rig.ports)) own.rig.ports.push_back(port.path);
  const std::vector<FilledField> asked = FieldsOf(spec);
  const std::vector<FilledField> daemons = FieldsOf(own);
  const std::vector<FilledField> earlier = FieldsOf(origin.value_or(own));
  for (size_t row = 0; row < asked.size(); ++row) {
    const SpecField& field = asked[row].field;
    for (const std::string& value : asked[row].texts) {
      const bool is_file = field.source == SpecField::Source::kFile;
      const bool is_allowed = is_file
                                  ? IsAmongPaths(value, daemons[row].texts) || IsAmongPaths(value, earlier[row].texts)
                                  : std::ranges::count(daemons[row].texts, value) > 0;
      if (!is_allowed && !field.IsOpenToAll(value)) return WhyNotFromTheWeb(field, value);
    }
  }
  return std::nullopt;
}

bool IsInsideFolder(const std::string& path, const std::string& folder) {
  std::error_code error;
  const std::filesystem::path relative = std::filesystem::relative(path, folder, error);
  return !folder.empty() && !error && !relative.empty() && *relative.begin() != "..";
}

}  // namespace tactus
