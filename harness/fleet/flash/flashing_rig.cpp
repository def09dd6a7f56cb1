#include "harness/fleet/flash/flashing_rig.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <set>
#include <utility>

#include "harness/base/errors.h"
#include "harness/base/json.h"
#include "harness/base/log.h"
#include "harness/base/text.h"
#include "harness/device/device_error.h"
#include "harness/fleet/flash/image_writer.h"
#include "harness/fleet/flash/packaged_image.h"
#include "harness/store/images.h"
#include "harness/store/stored_rig_memory.h"

namespace tactus {
namespace {

// Its one entry maps each board's USB serial number to what it had, and to the builds that may be on it now.
constexpr const char* kFirmwareTopic = "firmware";
constexpr const char* kFirmwareKey = "boards";
// No experiment has this id, so its claim stands for the journal.
constexpr ExperimentId kFirmwareClaim = 0;

Json ReadFirmwareJournal(Database& database) {
  return ParseJson(StoredRigMemory(database).Recall(kFirmwareTopic, kFirmwareKey).value_or("{}"),
                   "the journal of firmware");
}

void WriteFirmwareJournal(Database& database, const Json& journal) {
  StoredRigMemory(database).Remember(kFirmwareTopic, kFirmwareKey, DumpJson(journal));
}

PortInfo PortOfBoard(const std::string& usb_serial) {
  const std::vector<PortInfo> ports = DiscoverPorts();
  const auto found = std::ranges::find(ports, usb_serial, &PortInfo::usb_serial);
  if (found == ports.end()) throw DeviceError("it is not on USB");
  return *found;
}

BoardSession ConnectToBoard(const std::string& usb_serial) {
  const FlashOptions options;
  const PortInfo port = PortOfBoard(usb_serial);
  auto connection =
      port.in_bootloader ? nullptr : std::make_unique<Connection>(port, std::stop_token(), options.patience_s);
  return {port, std::move(connection), options.system_root, options.patience_s};
}

// The pages that hold the saved settings and the device config are not written, so they are there again afterwards.
void WriteToBoard(BoardSession& session, const std::string& usb_serial, const Uf2Image& image) {
  FlashedBoard board{PortOfBoard(usb_serial)};
  WriteImage(image, FlashOptions(), session, board);
}

void PutBackBoard(Database& database, const std::string& usb_serial, const Json& entry) {
  BoardSession session = ConnectToBoard(usb_serial);
  if (session.is_connected()) {
    const std::string& build = session.connection().info().build;
    // Its owner has flashed it since.
    if (build != entry.at("build").get<std::string>() &&
        !entry.at("tested").get<std::set<std::string>>().contains(build))
      return;
  }
  const std::optional<Uf2Image> original = FindKeptImage(database, entry.at("image").get<std::string>());
  if (!original) return LogWarning(usb_serial + " keeps the image under test, since there is none of what it had");
  LogInfo(fmt::format("Putting build {} back on {}", original->build, usb_serial));
  WriteToBoard(session, usb_serial, *original);
  session.connection().client().Apply(entry.at("settings").get<Configuration>());  // those that it had not saved
}

void PutBackBoards(Database& database) {
  Json journal = ReadFirmwareJournal(database);
  for (const Json boards = journal; const auto& [usb_serial, entry] : boards.items()) {
    try {
      PutBackBoard(database, usb_serial, entry);
      journal.erase(usb_serial);
      WriteFirmwareJournal(database, journal);
    } catch (const std::runtime_error& error) {
      LogWarning(
          fmt::format("{} may still have an image under test: {}. The next experiment on a live rig will try again",
                      usb_serial, error.what()));
    }
  }
}

std::optional<Uf2Image> FindOriginalImage(Database& database, const DeviceInfo& device,
                                          std::span<const TestedImage> tested) {
  std::vector<Uf2Image> known;
  for (const TestedImage& image : tested) known.push_back(*image.uf2);
  if (std::optional<Uf2Image> kept = FindImageOf(database, device)) known.push_back(std::move(*kept));
  try {
    known.push_back(ReadUf2(FindPackagedImage()));
  } catch (const InputError&) {
    // This program came without one.
  }
  std::erase_if(known, [&](const Uf2Image& image) { return image.build != device.build; });
  if (known.empty()) return std::nullopt;
  return std::ranges::max(known, {},
                          [&](const Uf2Image& image) { return image.commit.ToString() == device.commit.ToString(); });
}

class RigWithImages final : public Rig {
 public:
  RigWithImages(Database& database, const FlashingOptions& options)
      : database_(database),
        options_(options.rig),
        images_(options.images.begin(), options.images.end()),
        open_rig_(options.open_rig),
        inner_(open_rig_(options_)),
        devices_(inner_->devices()),
        seconds_between_plays_(inner_->EstimatePlaySeconds(0)) {
    for (const DeviceInfo& device : devices_) {
      const std::string usb_serial = ResolvePorts({device.port}).front().usb_serial;
      if (usb_serial.empty()) {
        throw InputError(
            fmt::format("{} is not a XIAO nRF52840 Sense on USB, so it cannot be flashed; --replay runs images under "
                        "emulation instead",
                        device.port));
      }
      if (!device.capabilities.has_our_defaults)
        throw InputError(fmt::format(
            "{} runs other firmware, which could not be put back; 'harness flash' changes it for good", device.id));
      boards_.push_back({usb_serial, FindOriginalImage(database, device, images_)});
    }
  }

  ~RigWithImages() override {
    inner_.reset();
    if (!has_journal_) return;
    try {
      PutBackBoards(database_);
    } catch (const std::exception& error) {
      LogWarning(fmt::format("while putting the boards' firmware back: {}", error.what()));
    }
  }

  const std::vector<DeviceInfo>& devices() const override { return devices_; }
  double EstimatePlaySeconds(double music_s) const override { return music_s + seconds_between_plays_; }

  std::vector<std::string> BoardsWithoutOriginal() const {
    std::vector<std::string> names;
    for (size_t board = 0; board < boards_.size(); ++board) {
      if (!boards_[board].original)
        names.push_back(fmt::format("{} (build {})", devices_[board].id, devices_[board].build));
    }
    return names;
  }

  void Play(std::span<const PlayRequest> requests, const PlayObserver& observer, const std::stop_token& stop) override {
    for (size_t first = 0, end = 0; first < requests.size(); first = end) {
      Prepare(requests[first], stop);
      while (end < requests.size() && BoardsToFlash(requests[end]).empty()) ++end;
      const auto finished = [&](size_t request, auto raw_takes) {
        observer.finished(first + request, std::move(raw_takes));
      };
      inner_->Play(requests.subspan(first, end - first), {finished, observer.live}, stop);
    }
  }

 private:
  struct Board {
    std::string usb_serial;
    std::optional<Uf2Image> original;
    std::string image = {};  // the id of the one that it has now; empty for its own
  };

  std::vector<size_t> BoardsToFlash(const PlayRequest& request) const {
    std::vector<size_t> boards;
    for (size_t board = 0; board < boards_.size(); ++board) {
      if (request.settings[board] && request.images.at(board) != boards_[board].image) boards.push_back(board);
    }
    return boards;
  }

  // One board at a time, so that an image that does not start reaches only the first.
  void Prepare(const PlayRequest& request, const std::stop_token& stop) {
    for (const size_t index : BoardsToFlash(request)) {
      if (stop.stop_requested()) throw Interrupted();
      inner_.reset();
      Board& board = boards_[index];
      const std::string& wanted = request.images[index];
      Journal(index);
      LogInfo(fmt::format("Flashing {} with {}", board.usb_serial, wanted.empty() ? "its own firmware" : wanted));
      try {
        BoardSession session = ConnectToBoard(board.usb_serial);
        WriteToBoard(session, board.usb_serial,
                     wanted.empty() ? board.original.value() : *ImageWithId(images_, wanted).uf2);
      } catch (const DeviceError& error) {
        throw std::runtime_error(fmt::format("{} could not be flashed: {}", board.usb_serial, error.what()));
      }
      board.image = wanted;
    }
    if (inner_) return;
    options_.ports.clear();
    for (const Board& board : boards_) options_.ports.push_back(PortOfBoard(board.usb_serial).path);
    inner_ = open_rig_(options_);
  }

  void Journal(size_t index) {
    if (!has_journal_) claim_ = ClaimExperiment(database_, kFirmwareClaim);
    has_journal_ = true;
    const Board& board = boards_[index];
    Json tested = Json::array();
    for (const TestedImage& image : images_) tested.push_back(image.firmware.build);
    Json journal = ReadFirmwareJournal(database_);
    journal[board.usb_serial] = {{"build", devices_[index].build},
                                 {"image", board.original ? KeepImage(database_, *board.original) : ""},
                                 {"settings", devices_[index].found},
                                 {"tested", tested}};
    WriteFirmwareJournal(database_, journal);
  }

  Database& database_;
  RigOptions options_;
  std::vector<TestedImage> images_;
  std::function<std::unique_ptr<Rig>(const RigOptions&)> open_rig_;
  std::unique_ptr<Rig> inner_;  // none while boards are being flashed
  std::vector<DeviceInfo> devices_;
  double seconds_between_plays_;
  std::vector<Board> boards_;
  bool has_journal_ = false;
  FileDescriptor claim_;
};

}  // namespace

FlashingRig OpenFlashingRig(Database& database, const FlashingOptions& options) {
  auto rig = std::make_unique<RigWithImages>(database, options);
  const size_t boards = rig->devices().size();
  const std::string unknown = Join(rig->BoardsWithoutOriginal(), ", ");
  if (!unknown.empty() && options.needs_own_firmware)
    throw InputError(fmt::format("there is no image of the firmware on {}, so name one for each side", unknown));
  if (!unknown.empty() && !options.rig.allow_flash_writes) {
    throw InputError(
        fmt::format("the firmware on {} cannot be put back afterwards, since there is no image of it.\nAdd "
                    "--allow-flash-writes to go on and leave an image under test there.",
                    unknown));
  }
  const int writes = static_cast<int>(options.images.size()) + (options.needs_own_firmware ? 1 : 0) + 1;
  std::vector<std::string> notes = {fmt::format(
      "At most {} writes of an image on {}{}, unless one has to be repeated. The last puts back what the board had.",
      writes, boards > 1 ? "each of " : "", Count(boards, "board"))};
  if (!unknown.empty())
    notes.push_back(
        fmt::format("The firmware on {} cannot be put back: an image under test will stay there.", unknown));
  return {std::move(rig), writes, std::move(notes)};
}

void PutBackFirmware(Database& database) {
  if (ReadFirmwareJournal(database).empty()) return;
  FileDescriptor claim;
  try {
    claim = ClaimExperiment(database, kFirmwareClaim);
  } catch (const InputError&) {
    return;  // the run that flashed them is still going
  }
  PutBackBoards(database);
}

}  // namespace tactus
