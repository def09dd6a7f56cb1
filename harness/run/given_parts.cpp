#include "harness/run/given_parts.h"

#include <fmt/core.h>

#include <utility>

#include "harness/base/errors.h"
#include "harness/library/catalogue/catalogue.h"
#include "harness/rig/replay/outside_program.h"
#include "harness/run/check_baseline.h"
#include "harness/store/provenance.h"

namespace tactus {
namespace {

void CheckPrograms(const ExperimentSpec& spec) {
  constexpr double kLongestLimitSeconds = 86400;
  for (const std::string& command : {spec.a_command, spec.b_command}) {
    if (!command.empty()) CheckBeatCommand(command);
  }
  if (spec.command_timeout_s && !(*spec.command_timeout_s > 0 && *spec.command_timeout_s <= kLongestLimitSeconds))
    throw InputError(fmt::format("--command-timeout must be above 0 and at most {} seconds", kLongestLimitSeconds));
}

void CheckModelsSuitSides(const Setup& setup) {
  const ExperimentSpec& spec = setup.spec;
  if ((!spec.a_model.empty() || !spec.b_model.empty()) && spec.kind != Kind::kCompare)
    throw InputError("only compare takes a model for a side");
  if ((!spec.a_model.empty() && !spec.a_command.empty()) || (!spec.b_model.empty() && !spec.b_command.empty()))
    throw InputError("an outside program takes no model");
  for (const TestedImage& image : setup.images) {
    const bool has_own = image.role != "image" && !(image.role == "a_image" ? spec.a_model : spec.b_model).empty();
    if ((has_own || !spec.model.empty()) && !image.firmware.capabilities.loads_models)
      throw InputError(fmt::format("{} is of a release that cannot take a model", image.id));
  }
}

}  // namespace

void ReadGivenParts(Database& database, Setup& setup) {
  ExperimentSpec& spec = setup.spec;
  const bool has_side = RunsAProgram(spec) || !spec.a_image.empty() || !spec.b_image.empty();
  if (has_side && spec.kind != Kind::kCompare) throw InputError("only compare takes an image or a command for a side");
  if (spec.kind == Kind::kCheck) {
    spec = WithBaselineConditions(database, spec);
    setup.reference = LoadReference(database, spec);
    setup.tracks = LoadProvenance(database, setup.reference->id).value().tracks;
  } else if (!spec.image.empty() || !spec.baseline.empty()) {
    throw InputError("only check takes --baseline and --image; --ports emu:IMAGE runs an image in any experiment");
  }
  CheckPrograms(spec);
  for (const auto& [role, path] :
       {std::pair("a_image", spec.a_image), {"b_image", spec.b_image}, {"image", spec.image}}) {
    if (!path.empty()) setup.images.push_back(ReadTestedImage(role, path));
  }
  CheckModelsSuitSides(setup);
  if (!setup.images.empty() && spec.rig.as_found)
    throw InputError("--as-found has no meaning for an image, which starts from its own defaults");
  // A program can hear only recorded sound, and a simulated device has no flash for an image.
  if (has_side && !NamesCapture(spec) && (RunsAProgram(spec) || IsVirtual(spec.rig))) spec.replay = true;
}

Setup WithGivenParts(Setup made, const Setup& given) {
  made.images = given.images;
  made.reference = given.reference;
  if (given.reference) made.tracks = given.tracks;
  return made;
}

void RemarkOnBaselineLabels(Setup& check, const std::vector<FollowedTrack>& today) {
  for (size_t i = 0; i < check.tracks.size(); ++i) {
    const Track& track = check.tracks[i];
    if (track.rejected()) {
      check.remarks.push_back({track.id, kWhyRejected, true});
    } else if (i < today.size() && (today[i].track.rejected() || today[i].is_relabelled)) {
      check.remarks.push_back(
          {track.id, fmt::format("its labels have since {}, but the baseline's are used until 'harness rescore {}'",
                                 today[i].track.rejected() ? "been rejected" : "changed", check.reference->id)});
    }
  }
}

}  // namespace tactus
