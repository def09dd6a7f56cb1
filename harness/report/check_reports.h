#pragma once

#include <string>

#include "harness/run/stored_experiment.h"

// A finished check, for people and for CI systems. `database_flag` goes at the end of the commands that they quote.

namespace tactus {

const CheckFindings& CheckFindingsOf(const StoredExperiment& check);

// The tracks that lost most, and how to hear each; nothing when none lost.
std::string CheckLossesText(const StoredExperiment& check, const std::string& database_flag);

// JUnit XML: a test case for the score, for each guard rail and for each track.
std::string CheckJunit(const StoredExperiment& check, const std::string& database_flag);
// A short summary for a pull request.
std::string CheckMarkdown(const StoredExperiment& check, const std::string& database_flag);

// The same two for a check that came to no verdict.
std::string ErrorJunit(const std::string& error);
std::string ErrorMarkdown(const std::string& error);

}  // namespace tactus
