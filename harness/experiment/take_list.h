#pragma once

#include <functional>
#include <map>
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
  // The events of a play's takes, by device.
  using EventsReader = std::function<std::map<std::string, Events>(int play)>;

  TakeList(std::span<const Take> takes = {})
      : read_([takes](const std::optional<std::string>& stage, const Visitor& visit) {
          for (const Take& take : takes) {
            if (!stage || take.trial.stage == stage) visit(take);
          }
        }) {}
  TakeList(const std::vector<Take>& takes) : TakeList(std::span(takes)) {}
  explicit TakeList(Reader read) : read_(std::move(read)) {}

  TakeList WithEvents(EventsReader read_events) && {
    read_events_ = std::move(read_events);
    return std::move(*this);
  }
  // None unless it has a reader for them.
  std::map<std::string, Events> EventsOfPlay(int play) const {
    return read_events_ ? read_events_(play) : std::map<std::string, Events>();
  }

  void VisitStage(const std::string& stage, const Visitor& visit) const { read_(stage, visit); }
  std::vector<Take> All() const {
    std::vector<Take> takes;
    read_(std::nullopt, [&](const Take& take) { takes.push_back(take); });
    return takes;
  }

 private:
  Reader read_;
  EventsReader read_events_;
};

}  // namespace tactus
