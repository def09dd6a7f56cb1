#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "harness/library/catalogue/file_stamp.h"

namespace tactus {

// What has been read from the files of one library, so that it need not be read again. It is an SQLite file in the
// user's cache, which processes share, and holds nothing that cannot be worked out afresh. Where it cannot be kept
// it lives in memory. Any thread may call.
class Memo {
 public:
  enum class Topic : char { kSound = 's', kReading = 'r', kHead = 'h', kLabels = 'l', kCheck = 'c', kParts = 'p' };
  using Fields = std::vector<std::string>;

  explicit Memo(const std::filesystem::path& library);
  ~Memo();

  // Nothing unless it was remembered with this stamp.
  std::optional<Fields> Recall(Topic topic, std::string_view key, FileStamp stamp);
  // No field may hold a zero byte. A failure may be the disk's or the network's, so it is not `lasting`: only this
  // object recalls it.
  void Remember(Topic topic, std::string_view key, FileStamp stamp, const Fields& fields, bool lasting = true);
  void Flush();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

// Numbers as fields, exactly.
std::string NumberField(double number);
double FieldNumber(std::string_view field);

}  // namespace tactus
