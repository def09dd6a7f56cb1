#include "harness/learn/checkpoint.h"

#include <cstring>
#include <span>
#include <utility>

#include "harness/base/hash.h"

namespace tactus::learn {
namespace {

// A checkpoint lives only as long as its run. Raise this when training changes, and older ones are begun again.
constexpr std::string_view kCheckpointMark = "Tactus checkpoint 1";
constexpr size_t kCheckpointHashBytes = 64;

// Calls `visit` with each run of numbers but the curve.
template <typename State, typename Visit>
void ForEachNumbers(State& state, Visit visit) {
  visit(std::span(&state.step, 1));
  for (auto* layers : {&state.layers, &state.moments.means, &state.moments.squares}) {
    for (auto& layer : *layers) visit(layer.values());
  }
}

}  // namespace

std::string Checkpoint::Bytes() const {
  std::string bytes(kCheckpointMark);
  const auto append = [&](auto numbers) {
    bytes.append(reinterpret_cast<const char*>(numbers.data()), numbers.size_bytes());
  };
  ForEachNumbers(*this, append);
  for (const CurvePoint& point : curve) {
    const double numbers[] = {static_cast<double>(point.step), point.learnt, point.held_back};
    append(std::span(numbers));
  }
  return HashBytes(bytes) + bytes;
}

bool Checkpoint::Restore(std::string_view bytes) {
  if (bytes.size() < kCheckpointHashBytes || !bytes.starts_with(HashBytes(bytes.substr(kCheckpointHashBytes))))
    return false;
  bytes.remove_prefix(kCheckpointHashBytes);
  if (!bytes.starts_with(kCheckpointMark)) return false;
  bytes.remove_prefix(kCheckpointMark.size());
  bool whole = true;
  const auto take = [&](auto numbers) {
    whole = whole && numbers.size_bytes() <= bytes.size();
    if (!whole) return;
    std::memcpy(numbers.data(), bytes.data(), numbers.size_bytes());
    bytes.remove_prefix(numbers.size_bytes());
  };
  Checkpoint restored = {0, layers, moments};
  ForEachNumbers(restored, take);
  while (whole && !bytes.empty()) {
    double numbers[3] = {};
    take(std::span(numbers));
    restored.curve.push_back({static_cast<int>(numbers[0]), numbers[1], numbers[2]});
  }
  if (whole) *this = std::move(restored);
  return whole;
}

}  // namespace tactus::learn
