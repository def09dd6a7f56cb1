#include "harness/cli/parser.h"

#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <charconv>
#include <type_traits>

#include "harness/base/errors.h"
#include "harness/base/text.h"
#include "harness/base/version.h"
#include "harness/cli/help.h"
#include "harness/cli/output.h"

namespace tactus {
namespace {

using Words = std::vector<std::string>;

// CLI11's own conversions would read 010 as eight and accept nan.
template <typename T>
T Convert(const std::string& flag, const std::string& word) {
  if constexpr (std::is_same_v<T, std::string>) {
    return word;
  } else if constexpr (std::is_floating_point_v<T>) {
    if (const auto number = ParseNumber(word)) return *number;
    throw InputError(fmt::format("{} needs a number, not '{}'", flag, word));
  } else {
    T value = 0;
    const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
    if (error == std::errc() && end == word.data() + word.size()) return value;
    const bool too_large = error == std::errc::result_out_of_range;
    throw InputError(fmt::format("{} needs a {}whole number{}, not '{}'", flag, too_large ? "smaller " : "",
                                 std::is_unsigned_v<T> ? " from 0 up" : "", word));
  }
}

struct Assign {
  const std::string& flag;
  const Words& words;
  bool split_at_commas;

  template <typename T>
  void operator()(T* target) const {
    *target = Convert<T>(flag, words.back());
  }
  template <typename T>
  void operator()(std::optional<T>* target) const {
    *target = Convert<T>(flag, words.back());
  }
  void operator()(Words* target) const {
    *target = split_at_commas ? Split(Join(words, ","), ',') : words;
    if (target->empty()) throw InputError(flag + " needs at least one value");
  }
};

struct DefaultText {
  template <typename T>
  std::string operator()(T* target) const {
    return fmt::format("{}", *target);
  }
  template <typename T>
  std::string operator()(std::optional<T>* target) const {
    return *target ? (*this)(&**target) : "";
  }
  std::string operator()(Words* target) const { return Join(*target, ","); }
};

class Cli11Arguments final : public Arguments {
 public:
  explicit Cli11Arguments(CLI::App& app) : app_(app) {}

  void Option(const std::string& names, const std::string& value_name, Target target,
              const std::string& help) override {
    const std::string initial = std::visit(DefaultText{}, target);
    Add(names, target, initial.empty() ? help : fmt::format("{} (default: {})", help, initial))
        ->option_text(value_name);
  }
  void Required(const std::string& names, const std::string& value_name, Target target,
                const std::string& help) override {
    Add(names, target, help + " (required)")->option_text(value_name)->required();
  }
  void Flag(const std::string& names, bool* target, const std::string& help) override {
    app_.add_flag(names, *target, help);
  }
  void Positional(const std::string& name, Target target, const std::string& help) override {
    CLI::Option* option = Add(name, target, help)->option_text(" ")->required();
    if (std::holds_alternative<Words*>(target)) option->expected(1, -1)->allow_extra_args();
  }

  void OptionalPositional(const std::string& name, Target target, const std::string& help) override {
    Add(name, target, help)->option_text(" ");
  }

 private:
  CLI::Option* Add(const std::string& names, Target target, const std::string& help) {
    const auto assign = [flag = names.substr(0, names.find(',')), target](const Words& words) {
      std::visit(Assign{flag, words, flag.starts_with('-')}, target);
      return true;
    };
    return app_.add_option(names, CLI::callback_t(assign), help)->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
  }

  CLI::App& app_;
};

void RefuseLeftovers(const CLI::App& app) {
  for (const std::string& word : app.remaining()) {
    if (word == "--") continue;
    Words flags;
    for (const CLI::Option* option : app.get_options()) flags.push_back(option->get_name());
    throw InputError(fmt::format("unexpected argument '{}'.{}\nSee '{} --help'.", word,
                                 DidYouMean(word.substr(0, word.find('=')), flags), app.get_name()));
  }
}

std::unique_ptr<Command> ParseArguments(const CommandEntry& entry, Words words) {
  std::unique_ptr<Command> command = entry.create();
  CLI::App app(entry.info.summary, "harness " + entry.info.name);
  app.allow_extras()->footer("Examples:\n  " + Join(entry.info.examples, "\n  "));
  Cli11Arguments arguments(app);
  command->Declare(arguments);
  std::ranges::reverse(words);
  try {
    app.parse(words);
  } catch (const CLI::CallForHelp&) {
    Print(app.help());
    return nullptr;
  } catch (const CLI::ParseError& error) {
    // A mistyped flag is the likelier cause of a missing one.
    RefuseLeftovers(app);
    throw InputError(fmt::format("{}\nSee '{} --help'.", error.what(), app.get_name()));
  }
  RefuseLeftovers(app);
  return command;
}

bool IsHelpFlag(const std::string& word) { return word == "--help" || word == "-h"; }

}  // namespace

std::unique_ptr<Command> ParseCommandLine(Words words) {
  if (words.empty()) throw InputError("no command given. See 'harness --help'.");
  if (words[0] == "--version") {
    Print("harness " + HarnessBuild() + "\n");
    return nullptr;
  }
  if (words[0] == "help") {
    words.erase(words.begin());
    words.emplace_back("--help");
  }
  Words names;
  Words family;
  for (const CommandEntry& entry : AllCommands()) {
    const Words name = Split(entry.info.name, ' ');
    if (name.size() <= words.size() && std::equal(name.begin(), name.end(), words.begin())) {
      return ParseArguments(entry, {words.begin() + std::ssize(name), words.end()});
    }
    names.push_back(name.front());
    if (name.front() == words[0]) family.push_back(name.back());
  }
  if (IsHelpFlag(words[0]) || (!family.empty() && IsHelpFlag(words.back()))) {
    Print(CommandOverview(family.empty() ? "" : words[0]));
    return nullptr;
  }
  if (!family.empty()) throw InputError(fmt::format("'harness {}' needs one of: {}", words[0], Join(family, ", ")));
  throw InputError(
      fmt::format("unknown command '{}'.{}\nSee 'harness --help'.", words[0], DidYouMean(words[0], names)));
}

}  // namespace tactus
