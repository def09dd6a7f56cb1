#pragma once

#include <string>
#include <string_view>

#include "harness/labels/sound_mark.h"
#include "harness/labels/track.h"

namespace tactus {

// The text of an ID.beats.json that now holds `labels`, with all else that its author put there: other keys, hits that
// are not beats, and whatever each beat carried. Throws InputError, naming `source`, if `bytes` are not labels.
std::string RewriteJsonLabels(std::string_view bytes, std::string_view source, const Labels& labels,
                              const SoundMark& made_for);

// ID.review.json: a person's verdict on labels that are in a file of another kind, or cannot be read.
std::string FormatReview(LabelReview review, const SoundMark& made_for);
LabelReview ParseReview(std::string_view bytes, std::string_view source);

}  // namespace tactus
