#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "harness/store/take.h"

namespace tactus {

// An experiment's takes in playing order: a view of some in memory, or of stored ones, which may be too many to hold.
class TakeList {
 public:
  using Visitor = std::function<void(const Take&)>;
  // Visits the takes of one stage, or else all.
  using Reader = std::function<void(const std::optional<std::string>& stage, const Visitor&)>;

  TakeList(std::span<const Take> takes = {})
      : read_([takes](const std::optional<std::string>& stage, const Visitor& visit) {
          for (const Take& take : takes) {
            if (!stage || take.trial.stage == stage) visit(take);
          }
        }) {}
  TakeList(const std::vector<Take>& takes) : TakeList(std::span(takes)) {}
  explicit TakeList(Reader read) : read_(std::move(read)) {}

  void VisitStage(const std::string& stage, const Visitor& visit) const { read_(stage, visit); }
  std::vector<Take> All() const {
    std::vector<Take> takes;
    read_(std::nullopt, [&](const Take& take) { takes.push_back(take); });
    return takes;
  }

 private:
  Reader read_;
};

}  // namespace tactus
