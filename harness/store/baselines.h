#pragma once

#include <map>
#include <string>

#include "harness/store/experiments.h"

// Names for the experiments that checks are held against.

namespace tactus {

std::map<std::string, ExperimentId> ListBaselines(Database& database);

// Gives the name, or moves it. Throws InputError for one that could be taken for a number or a flag.
void NameBaseline(Database& database, const std::string& name, ExperimentId id);
// The experiment stays. Throws InputError when there is no such name.
void ForgetBaseline(Database& database, const std::string& name);

// By its name or its number. Throws InputError when there is none.
ExperimentId FindBaseline(Database& database, const std::string& word);
// One of its names, or nothing.
std::string NameOfBaseline(Database& database, ExperimentId id);

}  // namespace tactus
