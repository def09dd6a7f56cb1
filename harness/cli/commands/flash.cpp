#include <fmt/core.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <iostream>

#include "harness/base/errors.h"
#include "harness/base/json.h"
#include "harness/base/log.h"
#include "harness/base/table.h"
#include "harness/base/text.h"
#include "harness/cli/command.h"
#include "harness/cli/output.h"
#include "harness/cli/shared_flags.h"
#include "harness/fleet/flash/flasher.h"
#include "harness/fleet/flash/packaged_image.h"

namespace tactus {
namespace {

// A script has only the warning, since there is nobody to ask.
bool ConfirmAtTerminal(std::string_view question, const std::stop_token& stop) {
  if (::isatty(STDIN_FILENO) == 0 || ::isatty(STDERR_FILENO) == 0) return true;
  std::cerr << question << " [y/N] " << std::flush;
  for (pollfd input = {STDIN_FILENO, POLLIN, 0}; ::poll(&input, 1, 100) <= 0;) {
    if (stop.stop_requested()) return false;
  }
  std::string answer;
  std::getline(std::cin, answer);
  return Lowercase(Trim(answer)).starts_with('y');
}

class FlashCommand : public Command {
 public:
  void Declare(Arguments& arguments) override {
    arguments.OptionalPositional("IMAGE", &path_, "A UF2 file (default: the firmware that came with this program)");
    arguments.Option("--ports", "LIST", &options_.ports, "Serial ports, or auto; the first is the canary");
    arguments.Option("--timeout", "S", &options_.patience_s, "How long a board may take over each step");
    arguments.Flag("--dry-run", &options_.dry_run, "Check the image and list the boards, but change nothing");
    arguments.Flag("--force", &options_.force, "Go on even if a board loses Bluetooth or part of its device config");
    DeclareJsonFlag(arguments, json_);
  }

  int Run(const std::stop_token& stop) override {
    constexpr double kShortestSeconds = 3, kLongestSeconds = 600;
    if (!(options_.patience_s >= kShortestSeconds && options_.patience_s <= kLongestSeconds)) {
      throw InputError(fmt::format("--timeout must be from {:g} to {:g}", kShortestSeconds, kLongestSeconds));
    }
    if (path_.empty()) path_ = FindPackagedImage();
    if (!options_.force)
      options_.may_remove_bluetooth = [&] { return ConfirmAtTerminal("Go on without Bluetooth?", stop); };
    const Uf2Image image = ReadUf2(path_);
    if (image.build.empty()) LogWarning(Printable(path_) + " is not Tactus firmware, so it has no build id to verify");
    boards_ = FlashBoards(image, options_, stop);
    json_ ? PrintJson(ToJson(image)) : Print(ToText(image));
    for (const FlashedBoard& board : boards_) {
      if (!board.error.empty()) LogError(fmt::format("{}: {}", board.port.usb_serial, board.error));
      if (board.old_config.empty() || (board.error.empty() && board.lost.empty())) continue;
      LogInfo(fmt::format("The device config of {} was {}", board.port.usb_serial, board.old_config));
    }
    if (!Succeeded() && !HasError() && stop.stop_requested()) throw Interrupted();
    return Succeeded() ? 0 : 1;
  }

 private:
  size_t CountVerified() const { return std::ranges::count(boards_, FlashStatus::kVerified, &FlashedBoard::status); }
  bool HasError() const {
    return std::ranges::any_of(boards_, [](const FlashedBoard& board) { return !board.error.empty(); });
  }
  bool Succeeded() const { return options_.dry_run ? !HasError() : CountVerified() == boards_.size(); }

  std::string StatusOf(const FlashedBoard& board) const {
    if (board.status == FlashStatus::kUntouched) return options_.dry_run ? "planned" : "untouched";
    if (board.status == FlashStatus::kRefused) return "refused";
    return board.status == FlashStatus::kVerified ? "verified" : "failed";
  }

  static std::string ConfigStateOf(const FlashedBoard& board) {
    if (board.status == FlashStatus::kFailed || (board.port.in_bootloader && board.status != FlashStatus::kVerified)) {
      return "unknown";
    }
    if (!board.configured) return board.old_config.empty() ? "none" : "lost";
    if (board.status != FlashStatus::kVerified) return "present";
    if (!board.lost.empty()) return "partly lost";
    return board.config_carried_over ? "carried over" : "kept";
  }

  Json ToJson(const Uf2Image& image) const {
    const auto or_null = [](const std::string& text) { return text.empty() ? Json() : Json(text); };
    Json devices = Json::array();
    for (const FlashedBoard& board : boards_) {
      devices.push_back({{"id", board.port.usb_serial},
                         {"port", board.port.path},
                         {"name", or_null(board.name)},
                         {"canary", devices.empty()},
                         {"from_dialect", or_null(board.old_dialect)},
                         {"from_build", or_null(board.old_build)},
                         {"from_config", board.old_config.empty() ? Json() : Json::parse(board.old_config)},
                         {"config", ConfigStateOf(board)},
                         {"lost", board.lost},
                         {"loses_bluetooth", board.loses_bluetooth},
                         {"bootloader", or_null(board.bootloader)},
                         {"writes", board.writes},
                         {"status", StatusOf(board)},
                         {"error", or_null(board.error)}});
    }
    return {{"image",
             {{"path", path_},
              {"build", or_null(image.build)},
              {"commit", or_null(image.commit.hash)},
              {"dirty", image.commit.is_dirty},
              {"bytes", image.flash.size()}}},
            {"dry_run", options_.dry_run},
            {"ok", Succeeded()},
            {"devices", devices}};
  }

  std::string ToText(const Uf2Image& image) const {
    Table table({"board", "port", "name", "had", "config", "status"});
    for (const FlashedBoard& board : boards_) {
      const std::string had = board.port.in_bootloader ? "bootloader" : board.old_dialect + " " + board.old_build;
      table.AddRow({board.port.usb_serial, Printable(board.port.path), Printable(board.name), Printable(had),
                    ConfigStateOf(board), StatusOf(board)});
    }
    const std::string outcome =
        options_.dry_run && Succeeded()
            ? fmt::format("Dry run: would flash {}, the first as the canary.", Count(boards_.size(), "board"))
            : fmt::format("Flashed and verified {} of {}.", CountVerified(), Count(boards_.size(), "board"));
    return fmt::format("{}: build {}{}, {} bytes\n\n{}\n{}\n", Printable(path_),
                       image.build.empty() ? "unknown" : image.build,
                       image.commit.hash.empty() ? "" : " of commit " + image.commit.ToString(), image.flash.size(),
                       table.ToString(), outcome);
  }

  std::string path_;
  FlashOptions options_;
  bool json_ = false;
  std::vector<FlashedBoard> boards_;
};

const bool kHasFlash =
    RegisterCommand<FlashCommand>({"flash",
                                   CommandGroup::kFleet,
                                   "Put firmware on the boards: one canary, then the rest, each verified",
                                   {"harness flash", "harness flash build/firmware/tactus.uf2 --dry-run",
                                    "harness flash stock.uf2 --ports /dev/ttyACM2"}});

}  // namespace
}  // namespace tactus
