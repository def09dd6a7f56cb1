#pragma once

#include <memory>

#include "harness/experiment/procedure.h"

// One maker for each kind of experiment. MakeProcedure has checked what they share.

namespace tactus {

std::unique_ptr<Procedure> MakeEvaluate(const Setup& setup);
std::unique_ptr<Procedure> MakeSweep(const Setup& setup);
std::unique_ptr<Procedure> MakeVariation(const Setup& setup);
std::unique_ptr<Procedure> MakeCompare(const Setup& setup);
std::unique_ptr<Procedure> MakeTune(const Setup& setup);

}  // namespace tactus
