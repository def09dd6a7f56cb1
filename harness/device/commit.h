#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace tactus {

// The git commit that some firmware was built from.
struct Commit {
  std::string hash = {};  // empty when it is not known
  bool is_dirty = false;  // the tree had changes besides
  int64_t time_s = 0;     // since 1970; 0 when it is not known

  // From and to the form "0a1b2c3d4e5f-dirty". Any other text is an unknown commit.
  static Commit Parse(std::string_view text, int64_t time_s = 0);
  std::string ToString() const { return is_dirty ? hash + "-dirty" : hash; }

  bool operator==(const Commit&) const = default;
};

}  // namespace tactus
