#pragma once

#include <functional>
#include <map>
#include <span>
#include <vector>

#include "harness/store/plays.h"

namespace tactus {

// The takes of one experiment, stored and new: what has been measured, and what has failed how often.
class Ledger {
 public:
  struct Entry {
    Take latest;
    int attempts = 0;
  };

  // `on_play` hears of each new play once it is stored.
  Ledger(Database& database, ExperimentId id, std::function<void(const Take&, bool screening)> on_play);

  // Null for a trial that was never attempted.
  const Entry* Find(const Trial& trial) const;

  // Numbers the play and stores it.
  void AddPlay(std::span<RecordedTake> takes, bool screening);

 private:
  void Enter(const Take& take);

  Database& database_;
  ExperimentId id_;
  std::function<void(const Take&, bool)> on_play_;
  std::map<Trial, Entry> entries_;
  int last_play_ = 0;
};

}  // namespace tactus
