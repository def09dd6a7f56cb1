#include "harness/preview/encoders.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstring>

#include "harness/base/errors.h"
#include "harness/base/log.h"
#include "harness/base/text.h"
#include "harness/preview/device_painter.h"
#include "harness/preview/media_writer.h"
#include "harness/preview/palette.h"

extern "C" {
#include <libavutil/opt.h>
}

namespace tactus {
namespace {

constexpr AVRational kGifFrameS = {1, 25};
constexpr AVRational kVideoFrameS = {2, 125};  // the firmware's own
constexpr double kVideoReportEveryS = 10;
constexpr int kNarrowestVideo = 360;

void SetPictureFormat(AVCodecContext& codec, int width, int height, AVPixelFormat format, AVRational frame_s) {
  codec.width = width;
  codec.height = height;
  codec.pix_fmt = format;
  codec.time_base = frame_s;
  codec.framerate = av_inv_q(frame_s);
}

// Calls `use` with the time into the window of each frame.
void ForEachFrameTime(const LightShow& show, AVRational frame_s, const std::stop_token& stop,
                      const std::function<void(double)>& use) {
  const int64_t frames = std::max<int64_t>(1, std::llround(show.window.duration_s() / av_q2d(frame_s)));
  for (int64_t frame = 0; frame < frames; ++frame) {
    if (stop.stop_requested()) throw Interrupted();
    use(static_cast<double>(frame) * av_q2d(frame_s));
  }
}

uint8_t* RowOf(AVFrame& frame, int plane, int y) { return frame.data[plane] + ptrdiff_t{y} * frame.linesize[plane]; }

void FillPaletted(AVFrame& frame, const Picture& picture, const Palette& palette) {
  for (int y = 0; y < picture.height(); ++y) {
    for (int x = 0; x < picture.width(); ++x) RowOf(frame, 0, y)[x] = palette.IndexOf(picture.at(x, y));
  }
  // The entries left over stay transparent, which lets the encoder skip pixels that did not change.
  std::array<uint32_t, AVPALETTE_COUNT> entries{};
  std::ranges::transform(palette.colors(), entries.begin(),
                         [](Pixel color) { return 0xFF000000 | color[0] << 16 | color[1] << 8 | color[2]; });
  std::memcpy(frame.data[1], entries.data(), sizeof entries);
}

// BT.709 in video range, with the picture centred on black.
void FillYuv420(AVFrame& frame, const Picture& picture) {
  std::memset(frame.data[0], 16, static_cast<size_t>(frame.linesize[0]) * frame.height);
  for (const int plane : {1, 2})
    std::memset(frame.data[plane], 128, static_cast<size_t>(frame.linesize[plane]) * frame.height / 2);
  const int left = (frame.width - picture.width()) / 4 * 2;
  for (int y = 0; y < picture.height(); y += 2) {
    for (int x = 0; x < picture.width(); x += 2) {
      int u = 0;
      int v = 0;
      for (int corner = 0; corner < 4; ++corner) {
        const auto [red, green, blue] = picture.at(x + corner % 2, y + corner / 2);
        RowOf(frame, 0, y + corner / 2)[left + x + corner % 2] = 16 + ((47 * red + 157 * green + 16 * blue + 128) >> 8);
        u += -26 * red - 86 * green + 112 * blue;
        v += 112 * red - 102 * green - 10 * blue;
      }
      RowOf(frame, 1, y / 2)[(left + x) / 2] = 128 + ((u + 512) >> 10);
      RowOf(frame, 2, y / 2)[(left + x) / 2] = 128 + ((v + 512) >> 10);
    }
  }
}

int AddH264Stream(MediaWriter& writer, const DevicePainter& painter) {
  return writer.AddStream(AV_CODEC_ID_H264, [&](AVCodecContext& codec) {
    SetPictureFormat(codec, std::max(painter.width(), kNarrowestVideo), painter.height(), AV_PIX_FMT_YUV420P,
                     kVideoFrameS);
    codec.colorspace = AVCOL_SPC_BT709;
    codec.color_primaries = AVCOL_PRI_BT709;
    codec.color_trc = AVCOL_TRC_IEC61966_2_1;
    codec.color_range = AVCOL_RANGE_MPEG;
    av_opt_set(codec.priv_data, "preset", "veryfast", 0);
    av_opt_set(codec.priv_data, "crf", "20", 0);
  });
}

int AddAacStream(MediaWriter& writer, int sample_rate_hz) {
  return writer.AddStream(AV_CODEC_ID_AAC, [&](AVCodecContext& codec) {
    codec.sample_fmt = AV_SAMPLE_FMT_FLTP;
    codec.sample_rate = sample_rate_hz;
    codec.time_base = {1, sample_rate_hz};
    codec.bit_rate = 128000;
    av_channel_layout_default(&codec.ch_layout, 1);
    av_opt_set(codec.priv_data, "aac_coder", "fast", 0);
  });
}

}  // namespace

std::string EncodePng(const Picture& picture) {
  MediaWriter writer("image2pipe");
  const int stream = writer.AddStream(AV_CODEC_ID_PNG, [&](AVCodecContext& codec) {
    SetPictureFormat(codec, picture.width(), picture.height(), AV_PIX_FMT_RGB24, {1, 1});
    av_opt_set(codec.priv_data, "pred", "mixed", 0);
  });
  writer.Write(stream, [&](AVFrame& frame) {
    for (int y = 0; y < picture.height(); ++y)
      std::memcpy(RowOf(frame, 0, y), &picture.at(0, y), sizeof(Pixel) * picture.width());
  });
  return writer.Finish();
}

std::string EncodeGif(const LightShow& show, const std::stop_token& stop) {
  const DevicePainter painter(show, 400, 400);
  Palette palette;
  ForEachFrameTime(show, kGifFrameS, stop,
                   [&](double at_s) { palette.Count(painter.Paint(show.window.start_s + at_s)); });
  palette.Choose();
  MediaWriter writer("gif");
  const int stream = writer.AddStream(AV_CODEC_ID_GIF, [&](AVCodecContext& codec) {
    SetPictureFormat(codec, painter.width(), painter.height(), AV_PIX_FMT_PAL8, kGifFrameS);
  });
  ForEachFrameTime(show, kGifFrameS, stop, [&](double at_s) {
    writer.Write(stream,
                 [&](AVFrame& frame) { FillPaletted(frame, painter.Paint(show.window.start_s + at_s), palette); });
  });
  return writer.Finish();
}

std::string EncodeMp4(const LightShow& show, const Audio& sound, const std::stop_token& stop) {
  const DevicePainter painter(show, 640, 640);
  MediaWriter writer("mp4");
  const int video = AddH264Stream(writer, painter);
  const int audio = AddAacStream(writer, sound.sample_rate_hz);
  size_t sent = 0;
  double next_report_s = kVideoReportEveryS;
  const auto send_sound_until = [&](double at_s) {
    while (sent < sound.samples.size() && static_cast<double>(sent) <= at_s * sound.sample_rate_hz) {
      writer.Write(audio, [&](AVFrame& frame) {
        frame.nb_samples = static_cast<int>(std::min<size_t>(frame.nb_samples, sound.samples.size() - sent));
        std::memcpy(frame.data[0], &sound.samples[sent], sizeof(float) * frame.nb_samples);
        sent += frame.nb_samples;
      });
    }
  };
  ForEachFrameTime(show, kVideoFrameS, stop, [&](double at_s) {
    if (at_s >= next_report_s) {
      LogInfo(fmt::format("{} of {} encoded", FormatDuration(at_s), FormatDuration(show.window.duration_s())));
      next_report_s += kVideoReportEveryS;
    }
    send_sound_until(at_s);
    writer.Write(video, [&](AVFrame& frame) { FillYuv420(frame, painter.Paint(show.window.start_s + at_s)); });
  });
  send_sound_until(sound.duration_s());
  return writer.Finish();
}

}  // namespace tactus
