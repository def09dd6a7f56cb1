#include "firmware/light/layout.h"

#include <numeric>

namespace tactus::fw {

Layout::Layout(const DeviceConfig& config) : type_(config.layout()), wiring_(config.wiring()) {
  const auto count = static_cast<int>(config.led_count());
  if (type_ == LayoutType::kMatrix && config.height == 1) type_ = LayoutType::kString;
  grid_ = type_ == LayoutType::kMatrix ? Grid{config.width, config.height, false} : Grid{1, count, true};
  if (type_ != LayoutType::kScattered) return;
  // Scattered LEDs have no known neighbours, so the string is shuffled: shapes become twinkles, and beats remain.
  stride_ = grid_.cells() * 382 / 1000;
  while (std::gcd(stride_, grid_.cells()) != 1) ++stride_;
}

size_t Layout::CellOf(size_t led) const {
  return type_ == LayoutType::kMatrix ? MatrixCellOf(static_cast<int>(led)) : led * stride_ % grid_.cells();
}

// Every wiring starts at the top left.
size_t Layout::MatrixCellOf(int led) const {
  const bool by_columns = wiring_ == Wiring::kColumns || wiring_ == Wiring::kZigzagColumns;
  const bool zigzag = wiring_ == Wiring::kZigzagColumns || wiring_ == Wiring::kZigzagRows;
  const int run_length = by_columns ? grid_.rows : grid_.columns;
  const int run = led / run_length;
  const int along = zigzag && run % 2 == 1 ? run_length - 1 - led % run_length : led % run_length;
  return by_columns ? grid_.CellAt(run, grid_.rows - 1 - along) : grid_.CellAt(along, grid_.rows - 1 - run);
}

}  // namespace tactus::fw
