#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string_view>

namespace tactus {

// Where a file comes among the kinds that hold beats, going by what follows the track's name in its own, in lower
// case. Of a track's files the first is used. Nothing for any other file.
std::optional<size_t> BeatFileRank(std::string_view suffix);

// Whether a file that has one of those names is something else: lyrics in ID.txt, or a download's notes in ID.json.
bool HoldsSomethingElse(const std::filesystem::path& path, std::string_view suffix);

// Whether a file of none of those kinds may still have been meant as labels, unlike a picture or a playlist.
bool MayHoldLabels(std::string_view suffix);

bool IsAudioExtension(std::string_view extension);

}  // namespace tactus
