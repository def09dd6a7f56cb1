#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace tactus {

inline constexpr std::string_view kBeatsSuffix = ".beats.json";
inline constexpr std::string_view kReviewSuffix = ".review.json";
inline constexpr std::string_view kTiesFile = "ties";

enum class LabelKind { kBeats, kOnsets, kOnsetEdits, kReview, kDraft, kOther };

// What follows the track's name in that of a label file.
struct LabelSuffix {
  size_t size = 0;
  LabelKind kind = LabelKind::kBeats;
  size_t rank = 0;  // among the kinds of file that hold beats; of a track's files the first is used
};

// The longest known suffix of a name in lower case, if it has one.
std::optional<LabelSuffix> SplitLabelName(std::string_view name);

// Whether a file that has one of those names is something else: lyrics or a track list in ID.txt, or a download's notes
// in ID.json.
bool HoldsSomethingElse(const std::filesystem::path& path);
// The same, going by the name alone.
bool MayHoldSomethingElse(std::string_view name);

// These take an extension in lower case. The first tells whether a file that is not read may still have been meant as
// labels, unlike a picture or a playlist.
bool MayHoldLabels(std::string_view extension);
bool IsAudioExtension(std::string_view extension);
bool IsVideoExtension(std::string_view extension);

// A path without its extension, backwards and in one letter case and Unicode form: "A/B/Song" gives "song/b/a/". The
// more that two keys share from their start, the more alike the two places are.
std::string PlaceKey(std::string_view stem);

}  // namespace tactus
