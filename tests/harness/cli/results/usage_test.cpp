#include <gmock/gmock.h>

#include <regex>

#include "harness/base/text.h"
#include "tests/support/process.h"

namespace tactus::testing {
namespace {

TEST(Usage, EveryCommandHasHelpWithAnExample) {
  const std::regex listed(R"(\n  ([a-z-]+(?: [a-z]+)?)  +[A-Z])");
  const std::string overview = RunHarness({"--help"}).out;
  int commands = 0;
  for (std::sregex_iterator match(overview.begin(), overview.end(), listed), end; match != end; ++match, ++commands) {
    const std::string name = (*match)[1];
    const Finished help = RunHarness(Split(name + " --help", ' '));
    EXPECT_EQ(help.status, 0) << name;
    EXPECT_THAT(help.out, ::testing::ContainsRegex("Examples:\n.*harness " + name));
  }
  EXPECT_GE(commands, 28);
  // A name that runs into its summary would not have matched. The one other indented line is the example.
  const std::regex indented("\n  ");
  EXPECT_EQ(std::distance(std::sregex_iterator(overview.begin(), overview.end(), indented), {}), commands + 1);
}

TEST(Usage, TheVersionNamesTheCommit) {
  EXPECT_THAT(RunHarness({"--version"}).out,
              ::testing::MatchesRegex("harness [0-9.]+ \\(commit ([0-9a-f]{12}(, dirty)?|unknown)\\)\n"));
}

TEST(Usage, MistakesExitWithTwoAndSayWhatIsWrong) {
  const std::pair<const char*, const char*> cases[] = {
      {"", "no command given"},
      {"evalute", "Did you mean 'evaluate'?"},
      {"music", "needs one of: "},
      {"evaluate --prots sim:2", "Did you mean '--ports'?"},
      {"evaluate --repeats two", "--repeats needs a whole number, not 'two'"},
      {"evaluate --repeats 0", "--repeats must be from 1"},
      {"evaluate --seed -1", "--seed"},
      {"evaluate --duration nan", "--duration needs a number"},
      {"evaluate --duration 4 --patterns silence", "the first 5 s of a play are not scored"},
      {"evaluate --ports sim:2,/dev/null", "never pooled"},
      {"evaluate --gain 81", "--gain must be from 0 to 80"},
      {"evaluate --volume 0", "--volume must be above 0"},
      {"show", "ID is required"},
      {"show 1", "there is no results database here"},
      {"beats absent.wav", "absent.wav"},
  };
  for (const auto& [words, message] : cases) {
    const Finished run = RunHarness(Split(words, ' '));
    EXPECT_EQ(run.status, 2) << words;
    EXPECT_EQ(run.out, "") << words;
    EXPECT_THAT(run.err, ::testing::HasSubstr(message)) << words;
  }
}

}  // namespace
}  // namespace tactus::testing
