#pragma once

#include <string>

#include "harness/experiment/spec.h"
#include "harness/service/config.h"

namespace tactus {

// The spec in a request's body, with the daemon's rig and library for whatever it leaves out. Throws InputError.
ExperimentSpec ParseJobRequest(const std::string& body, const DaemonConfig& config);

// Web clients may use the daemon's own ports, speakers and library, simulated devices and the generated patterns.
// Throws HttpError for anything else.
void RequireOwnResources(const ExperimentSpec& spec, const DaemonConfig& config);

// Whether `path` lies in `folder` once every link is followed.
bool IsInsideFolder(const std::string& path, const std::string& folder);

}  // namespace tactus
