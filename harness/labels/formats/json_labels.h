#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "harness/labels/formats/table.h"
#include "harness/labels/sound_mark.h"

namespace tactus {

// The JSON files of a library; schemas/ has their shapes. Each parser takes text (see DecodeText), keeps the file's
// order, and throws InputError naming `source` and the place.

// <id>.beats.json, or the JSON of another program.
Labels ParseJsonLabels(std::string_view text, std::string_view source, ReadingNotes& notes);
std::string FormatJsonLabels(std::string_view id, double duration_s, const Labels& labels,
                             const SoundMark& made_for = {});

// <id>.onsets_consensus.json
std::vector<double> ParseOnsets(std::string_view text, std::string_view source);
std::string FormatOnsets(const std::vector<double>& onsets_s);

// <id>.onsets_human.json, whose edits refer to the consensus onsets by their place in the file.
std::vector<double> ApplyOnsetEdits(const std::vector<double>& onsets_s, std::string_view text,
                                    std::string_view source);

// track_manifest.json: seconds, by track id.
std::map<std::string, double> ParseSeekOffsets(std::string_view text, std::string_view source);

}  // namespace tactus
