#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <stop_token>
#include <string>
#include <vector>

namespace tactus {

class Catalogue;
struct AudioFile;

struct LabellingOptions {
  std::string music_dir;
  std::string labels_dir = {};  // empty to write beside the audio
  bool all = false;             // also the tracks and stretches that are in doubt
};

struct LabellingOutcome {
  enum class State {
    kWritten,
    kDoubted,     // and so kept only as a draft
    kKept,        // it had labels already
    kUnreadable,  // see `error`
  };

  std::string id;
  State state = State::kKept;
  // The labeller's, from this run or an earlier one. There is none for labels of another maker.
  std::optional<double> confidence = {};
  bool trusted = false;
  // Of labels made in this run.
  std::optional<double> bpm = {};
  std::optional<double> unscored_s = {};
  std::string error = {};
};

// Listens to a track, unless it has labels or has been doubted before, and saves its labels or a draft. Throws
// InputError when they cannot be written, and Interrupted.
LabellingOutcome LabelAndSave(Catalogue& catalogue, const AudioFile& audio, bool all, const std::stop_token& stop);

// After each track that had to be listened to, one call at a time.
using LabellingProgress = std::function<void(size_t done, size_t total, const LabellingOutcome&)>;

// Writes ID.beats.json for the tracks that have no beat labels, each as soon as it is done, so that another call goes
// on where an interrupted one stopped. Gives every track's outcome, ordered by id. Throws InputError when a folder
// cannot be listed or written to, and Interrupted after `stop`.
std::vector<LabellingOutcome> LabelFolder(const LabellingOptions& options, const LabellingProgress& progress,
                                          const std::stop_token& stop = {},
                                          std::map<std::string, size_t>* passed_over = nullptr);

}  // namespace tactus
