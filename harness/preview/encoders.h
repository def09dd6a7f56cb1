#pragma once

#include <stop_token>
#include <string>

#include "harness/audio/audio.h"
#include "harness/preview/light_show.h"
#include "harness/preview/picture.h"

namespace tactus {

// Each returns the bytes of a file. The moving ones throw Interrupted.
std::string EncodePng(const Picture& picture);
std::string EncodeGif(const LightShow& show, const std::stop_token& stop);
// `sound` is that of the show's window.
std::string EncodeMp4(const LightShow& show, const Audio& sound, const std::stop_token& stop);

}  // namespace tactus
