#include "harness/run/live/ledger.h"

#include <utility>

namespace tactus {

Ledger::Ledger(Database& database, ExperimentId id, std::function<void(const Take&, bool)> on_play)
    : database_(database), id_(id), on_play_(std::move(on_play)) {
  for (const Take& take : LoadTakes(database, id)) Enter(take);
}

const Ledger::Entry* Ledger::Find(const Trial& trial) const {
  const auto found = entries_.find(trial);
  return found == entries_.end() ? nullptr : &found->second;
}

void Ledger::AddPlay(std::span<RecordedTake> takes, bool screening) {
  for (RecordedTake& recorded : takes) recorded.take.play = last_play_ + 1;
  tactus::AddPlay(database_, id_, takes, screening);
  for (const RecordedTake& recorded : takes) Enter(recorded.take);
  on_play_(takes.front().take, screening);
}

void Ledger::Enter(const Take& take) {
  Entry& entry = entries_[take.trial];
  entry.latest = take;
  // The speaker's faults say nothing about the trial or its device. A speaker that keeps failing ends the experiment.
  if (take.fault.kind != FaultKind::kPlayback) ++entry.attempts;
  last_play_ = take.play;
}

}  // namespace tactus
