#include "harness/experiment/spec.h"

#include <filesystem>

#include "harness/base/json.h"
#include "tests/support/errors.h"

namespace tactus {
namespace {

ExperimentSpec SpecFrom(const std::string& text) { return Json::parse(text).get<ExperimentSpec>(); }

TEST(ExperimentSpec, SurvivesJson) {
  const ExperimentSpec spec =
      SpecFrom(R"({"kind":"tune","seed":18446744073709551615,"values":[0.5,true,"a"],"budget":9})");
  EXPECT_EQ(spec.rig.seed, UINT64_MAX);
  EXPECT_THAT(spec.values, ::testing::ElementsAre("0.5", "true", "a"));
  EXPECT_EQ(DumpJson(SpecFrom(DumpJson(spec))), DumpJson(spec));
}

TEST(ExperimentSpec, WrongKeysAndTypesAreNamed) {
  EXPECT_INPUT_ERROR(SpecFrom(R"({"repeat":2})"), "unknown key 'repeat'. Did you mean 'repeats'?");
  EXPECT_INPUT_ERROR(SpecFrom(R"({"repeats":2.5})"), "'repeats' must be a whole number");
  EXPECT_INPUT_ERROR(SpecFrom(R"({"repeats":4294967297})"), "'repeats' must be a whole number");
  EXPECT_INPUT_ERROR(SpecFrom(R"({"seed":-1})"), "'seed' must be a whole number");
  EXPECT_INPUT_ERROR(SpecFrom(R"({"params":"bayesacf"})"), "'params' must be a list");
  EXPECT_INPUT_ERROR(SpecFrom("[]"), "JSON object");
}

TEST(ExperimentSpec, PathsAreResolvedAndOtherPortsAreNot) {
  const std::string here = std::filesystem::current_path();
  const ExperimentSpec spec =
      WithResolvedPaths(SpecFrom(R"({"music":"m","ports":["sim:2","auto","emu:a.uf2","dev0"]})"));
  EXPECT_EQ(spec.library.music_dir, here + "/m");
  EXPECT_EQ(spec.library.labels_dir, "");
  EXPECT_THAT(spec.rig.ports, ::testing::ElementsAre("sim:2", "auto", "emu:" + here + "/a.uf2", here + "/dev0"));
}

}  // namespace
}  // namespace tactus
