#pragma once

#include <optional>
#include <string>

#include "harness/experiment/spec.h"
#include "harness/service/config.h"

namespace tactus {

// The spec in a request's body, with the daemon's rig and library for whatever it leaves out. Throws InputError.
ExperimentSpec ParseJobRequest(const std::string& body, const DaemonConfig& config);

// What a job gets for whatever its request leaves out.
ExperimentSpec OwnSpec(const DaemonConfig& config);

// Why a web client may not ask for this, if so. It may use the daemon's own ports, speakers and library, simulated
// devices, the generated patterns, and the files that were read by the stored experiment from which this one derives.
std::optional<std::string> ForeignResource(const ExperimentSpec& spec, const DaemonConfig& config,
                                           const std::optional<ExperimentSpec>& origin = std::nullopt);

// Whether `path` lies in `folder` once every link is followed.
bool IsInsideFolder(const std::string& path, const std::string& folder);

// The daemon has rights that whoever asks may lack, so it runs no outside program for anyone. Throws HttpError.
void RefuseOutsidePrograms(const ExperimentSpec& spec);

}  // namespace tactus
