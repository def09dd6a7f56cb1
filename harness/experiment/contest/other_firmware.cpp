#include "harness/experiment/contest/other_firmware.h"

#include <fmt/core.h>

#include <algorithm>

#include "harness/base/errors.h"
#include "harness/experiment/contest/candidates.h"

namespace tactus {

const TestedImage* ImageInRole(const Setup& setup, const std::string& role) {
  const auto found = std::ranges::find(setup.images, role, &TestedImage::role);
  return found == setup.images.end() ? nullptr : &*found;
}

const SettingsTable& TableOf(const Setup& setup, const Candidate& candidate) {
  return candidate.image.empty() ? setup.settings : ImageWithId(setup.images, candidate.image).firmware.settings;
}

Commit CommitOf(const Setup& setup) {
  if (const TestedImage* image = ImageInRole(setup, "image")) return image->firmware.commit;
  if (setup.devices.empty() || !setup.images.empty()) return {};
  const Commit& first = setup.devices.front().commit;
  return std::ranges::count(setup.devices, first, &DeviceInfo::commit) == std::ssize(setup.devices) ? first : Commit();
}

Candidate SideWithImage(const Setup& setup, const std::string& role, const std::vector<std::string>& assignments,
                        std::vector<std::string>& notes) {
  const TestedImage* image = ImageInRole(setup, role);
  if (image == nullptr)
    return Overlay(setup.settings, ReadBaseline(setup, notes), ReadAssignments(setup.settings, assignments));
  const DeviceInfo& firmware = image->firmware;
  Candidate side;
  side.image = image->id;
  try {
    side.settings = Overlay(firmware.settings, ReadAssignments(firmware.settings, setup.spec.set),
                            ReadAssignments(firmware.settings, assignments));
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", image->id, error.what()));
  }
  AddNote(notes,
          fmt::format("{} is build {}{}, and starts from its own defaults (settings version {}).", image->id,
                      firmware.build, firmware.commit.hash.empty() ? "" : " of commit " + firmware.commit.ToString(),
                      firmware.settings_version.value_or(0)));
  for (const SettingInfo* setting : SettingsIn(firmware.settings, side.settings)) {
    if (auto reason = WhyInert(firmware.settings, *setting, side.settings)) AddNote(notes, std::move(*reason));
  }
  return side;
}

Candidate SideWithProgram(const Setup& setup, const std::string& side, const std::string& command,
                          const std::vector<std::string>& assignments, std::vector<std::string>& notes) {
  if (!assignments.empty() || ImageInRole(setup, side + "_image") != nullptr)
    throw InputError(fmt::format("--{0}-command is all of side {0}: leave out --{0} and --{0}-image", side));
  AddNote(notes,
          fmt::format(
              "{} is an outside program. It got each take whole, so it may have looked ahead, which a device cannot.",
              side));
  Candidate candidate;
  candidate.program = command;
  return candidate;
}

}  // namespace tactus
