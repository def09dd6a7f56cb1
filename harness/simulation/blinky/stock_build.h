#pragma once

#include <array>
#include <string_view>
#include <utility>

namespace tactus {

// In the order of their dates. The three in the middle stand for builds that the harness has no table for.
enum class StockBuild {
  kV22,
  kMarch,  // as v22, with one more setting and other defaults
  kFull,   // the same, but its table of settings overflowed before the Bayesian ones
  kApril,  // still calls itself 1.0.1, but has the later tracker, saves after every change, and has no gain lock
  kNewer,  // also times its audio lines, and tells its time and overruns in `json info`
};

// As `simulate --dialect` takes them.
inline constexpr auto kStockBuildNames =
    std::to_array<std::pair<std::string_view, StockBuild>>({{"v22", StockBuild::kV22},
                                                            {"v22-march", StockBuild::kMarch},
                                                            {"v22-full", StockBuild::kFull},
                                                            {"v22-april", StockBuild::kApril},
                                                            {"v22-newer", StockBuild::kNewer}});

}  // namespace tactus
