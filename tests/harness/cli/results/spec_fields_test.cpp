#include "harness/experiment/spec_fields.h"

#include <gmock/gmock.h>

#include <regex>
#include <set>

#include "harness/experiment/spec.h"
#include "tests/support/process.h"

namespace tactus::testing {
namespace {

// A flag without a row would not reach the daemon, the database, "Run again" or a validation.
TEST(SpecFields, AreExactlyTheFlagsOfEachKindsCommand) {
  // These say what to do with a result, and not what to measure.
  const std::set<std::string> kOutsideTheSpec = {"--db",    "--dry-run",  "--help",        "--json",
                                                 "--junit", "--markdown", "--record-audio"};
  const std::regex declared(R"(\n +(?:-\w, ?)?(--[a-z][a-z-]*))");
  for (const std::string& name : KindNames()) {
    const Kind kind = FindKind(name);
    const std::string help = RunHarness({name, "--help"}).out;
    std::set<std::string> flags;
    for (std::sregex_iterator match(help.begin(), help.end(), declared), end; match != end; ++match) {
      if (!kOutsideTheSpec.contains((*match)[1])) flags.insert((*match)[1]);
    }
    if (!InfoOf(kind).param_tuner_file.empty()) flags.erase("--output");
    std::set<std::string> rows;
    for (const FilledField& filled : FieldsOf(ExperimentSpec())) {
      if (filled.field.IsFor(kind) && filled.field.key != "kind") rows.insert(FlagOf(filled.field));
    }
    EXPECT_EQ(flags, rows) << name;
  }
}

}  // namespace
}  // namespace tactus::testing
