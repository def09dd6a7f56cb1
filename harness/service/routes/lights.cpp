#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <memory>

#include "firmware/light/looks.h"
#include "harness/base/errors.h"
#include "harness/base/json.h"
#include "harness/device/device_error.h"
#include "harness/fleet/device_lights.h"
#include "harness/library/library.h"
#include "harness/piece/palette_file.h"
#include "harness/piece/pixel_maps.h"
#include "harness/preview/led_places.h"
#include "harness/service/http/responses.h"
#include "harness/service/lights/light_studio.h"
#include "harness/service/routes/json_request.h"
#include "harness/service/routes/requested_play.h"
#include "harness/service/routes/routes.h"
#include "harness/service/routes/track_audio.h"
#include "harness/simulation/room/room_kind.h"

namespace tactus {
namespace {

// A phone holds this much sound, and a Pi this much hearing.
constexpr double kLongestLightsSongS = 600;
constexpr int kMostFramesAtOnce = 500;

std::string StopsText(const fw::PaletteStops& palette) {
  std::string text;
  for (size_t stop = 0; stop < palette.count; ++stop) text += fmt::format("{:08x}", palette.stops[stop]);
  return text;
}

HttpResponse GetLights(const RouteContext& /*context*/, const RouteCall& /*call*/) {
  Json looks = Json::array({{{"name", "show"}, {"help", "Changes look and colour with the music"}}});
  for (const fw::Look& look : fw::Looks()) looks.push_back({{"name", look.name}, {"help", look.help}});
  Json palettes = Json::array();
  for (const auto& [name, stops] : fw::kPalettes) palettes.push_back({{"name", name}, {"stops", StopsText(stops)}});
  SettingsTable settings = FirmwareSettings();
  std::erase_if(settings, [](const SettingInfo& setting) { return setting.affects_hearing; });
  std::vector<std::string> patterns;
  for (const Track& track : LoadLibrary({})) patterns.push_back(track.id);
  return JsonResponse({{"pieces", KnownPieceNames()},
                       {"looks", looks},
                       {"palettes", palettes},
                       {"settings", settings},
                       {"patterns", patterns},
                       {"longest_s", kLongestLightsSongS}});
}

// Exactly one of the two is given.
Track LightsSong(const RouteContext& context, const std::string& song, const std::string& pattern) {
  if (song.empty() == pattern.empty()) throw InputError("give either 'song' or 'pattern'");
  if (song.empty()) {
    LibraryOptions patterns;
    patterns.track_ids = {pattern};
    return LoadLibrary(patterns).front();
  }
  Track track = ReadableTrack(context, song);
  track.window = {0, std::min(track.duration_s, kLongestLightsSongS)};
  return track;
}

HttpResponse GetLightsAudio(const RouteContext& context, const RouteCall& call) {
  return WindowAudioResponse(LightsSong(context, call.Text("song"), call.Text("pattern")));
}

void UseLitDevice(const RouteContext& context, const std::string& id, const std::function<void(DeviceClient&)>& use) {
  Database database = context.Connect();
  context.rig.UseDevices(database, [&](const Fleet& fleet) {
    const auto member =
        std::ranges::find_if(fleet, [&](const FleetMember& each) { return each.client && each.info.id == id; });
    if (member == fleet.end()) throw HttpError(http_status::kNotFound, fmt::format("no device '{}' answers", id));
    try {
      use(*member->client);
    } catch (const DeviceError& error) {
      throw HttpError(http_status::kConflict, fmt::format("{}: {}", id, error.what()));
    }
  });
}

HttpResponse PostLightsPiece(const RouteContext& context, const RouteCall& call) {
  const JsonRequest request(call, {"name", "text", "device"});
  const std::string name = request.Get<std::string>("name").value_or("the file");
  const std::vector<std::string> known = KnownPieceNames();
  Piece piece;
  Json settings = Json::object();
  if (const auto device = request.Get<std::string>("device")) {
    UseLitDevice(context, *device, [&](DeviceClient& client) {
      piece = ReadDevicePiece(client);
      for (const auto& [setting, value] : client.ReadSettings()) {
        const auto ours = std::ranges::find(FirmwareSettings(), setting, &SettingInfo::name);
        if (ours != FirmwareSettings().end() && !ours->affects_hearing) settings[setting] = value;
      }
    });
  } else if (const auto text = request.Get<std::string>("text")) {
    piece = ParsePiece(*text, name, std::nullopt);
  } else if (std::ranges::count(known, name) > 0) {
    piece = LoadPiece({name});
  } else {
    throw HttpError(http_status::kNotFound, "give the 'name' of a known piece, the 'text' of a file, or a 'device'");
  }
  if (piece.config.empty()) throw InputError(fmt::format("{}: this is a palette, not a piece", name));
  Json places = Json::array();
  for (const std::optional<LedPlace>& place : PlaceLeds(piece))
    places.push_back(place ? Json{place->x, place->y} : Json());
  const Json config = Json::parse(piece.config);
  return JsonResponse({{"config", piece.config},
                       {"map", piece.map ? PixelMapText(*piece.map) : ""},
                       {"palette", config.value("ledPalette", "")},
                       {"brightness", config.at("brightness")},
                       {"places", places},
                       {"settings", settings},
                       {"warnings", UnknownKeyWarnings(piece, "The firmware")}});
}

HttpResponse PostLightsPalette(const RouteContext& /*context*/, const RouteCall& call) {
  const JsonRequest request(call, {"name", "text"});
  const std::string name = request.Get<std::string>("name").value_or("the file");
  return JsonResponse({{"stops", ParsePaletteFile(request.Get<std::string>("text").value_or(""), name)}});
}

Configuration RequestedLightSettings(const JsonRequest& request) {
  std::vector<std::string> assignments;
  for (const auto& [name, value] : request.Get<Configuration>("settings").value_or(Configuration())) {
    if (FindSetting(FirmwareSettings(), name).affects_hearing)
      throw InputError(name + " is not a setting of the lights");
    assignments.push_back(fmt::format("{}={}", name, value));
  }
  return ParseAssignments(FirmwareSettings(), assignments);
}

// Empty for none.
std::string RequestedPalette(const JsonRequest& request) {
  const std::string text = request.Get<std::string>("palette").value_or("");
  const std::optional<fw::PaletteStops> stops = fw::ParsePaletteStops(text);
  if (!stops && !text.empty()) throw InputError("'palette' must be 2 to 18 stops, each as PPRRGGBB");
  return stops ? StopsText(*stops) : "";
}

FramesWanted RequestedFrames(const JsonRequest& request) {
  constexpr int kLastFrame = 1'000'000;
  FramesWanted wanted;
  const std::string config = request.Get<std::string>("config").value_or("");
  wanted.piece = ParsePiece(config, "'config'", std::nullopt);
  if (wanted.piece.is_partial) throw InputError("'config' must be a device config");
  if (const std::string map = request.Get<std::string>("map").value_or(""); !map.empty()) {
    wanted.piece.map = ParsePixelMapText(map);
  }
  wanted.piece.config =
      ConfigReplacing({.palette = RequestedPalette(request), .is_partial = true}, wanted.piece.config);
  wanted.settings = RequestedLightSettings(request);
  const int64_t first = request.Get<int64_t>("from").value_or(0);
  const int64_t count = request.Get<int64_t>("count").value_or(0);
  if (first < 0 || first > kLastFrame || count < 1 || count > kMostFramesAtOnce) {
    throw InputError(fmt::format("'from' must be 0 to {}, and 'count' 1 to {}", kLastFrame, kMostFramesAtOnce));
  }
  wanted.first_frame = first;
  wanted.frames = count;
  return wanted;
}

HttpResponse FramesResponse(LightStudio& studio, const FramesWanted& wanted, const RouteCall& call) {
  return {.content_type = "application/octet-stream", .body = studio.Draw(wanted, call.request.abandoned)};
}

// The hearing goes on when the visitor moves a slider and so gives up this request, since the next one needs it too.
HttpResponse PostSongFrames(const RouteContext& context, LightStudio& studio, const RouteCall& call) {
  const JsonRequest request(call, {"config", "map", "palette", "settings", "from", "count", "song", "pattern", "room"});
  FramesWanted wanted = RequestedFrames(request);
  const HearingOptions options{.room = request.Get<std::string>("room").value_or("none")};
  if (IsRoomFile(options.room)) throw HttpError(http_status::kForbidden, "'room' must be a built-in room");
  const Track track = LightsSong(context, request.Get<std::string>("song").value_or(""),
                                 request.Get<std::string>("pattern").value_or(""));
  std::error_code no_file;
  const auto changed = std::filesystem::last_write_time(track.audio_path, no_file).time_since_epoch().count();
  wanted.music_key = fmt::format("song {} {} {} {}", track.id, track.audio_path, changed, options.room);
  wanted.hear = [&] { return std::make_shared<const HeardTrack>(track, options, context.shutdown); };
  return FramesResponse(studio, wanted, call);
}

HttpResponse PostTakeFrames(const RouteContext& context, LightStudio& studio, const RouteCall& call) {
  FramesWanted wanted = RequestedFrames({call, {"config", "map", "palette", "settings", "from", "count"}});
  Database database = context.Connect();
  RequestedPlay play = FindRequestedPlay(database, call);
  const auto take = static_cast<size_t>(call.numbers.at("take"));
  if (take >= play.takes.size()) throw HttpError(http_status::kNotFound, "the play has no such take");
  Window& window = play.track.window;
  window.end_s = std::min(window.end_s, window.start_s + kLongestLightsSongS);
  wanted.music_key = fmt::format("take {} {} {} {}", play.experiment, play.number, take, play.track.audio_hash);
  wanted.hear = [&] {
    play.track = WithOwnAudio(play.track, context, context.shutdown);
    auto heard = std::make_shared<HeardTrack>(play.track, HearingOptions(), context.shutdown);
    heard->TakeBeatsFrom(play.takes[take].events);
    return heard;
  };
  return FramesResponse(studio, wanted, call);
}

HttpResponse PostLightsToDevice(const RouteContext& context, const RouteCall& call) {
  const JsonRequest request(call, {"device", "settings", "palette"});
  const Configuration values = RequestedLightSettings(request);
  const std::string palette = RequestedPalette(request);
  Json changes = Json::array();
  UseLitDevice(context, request.Get<std::string>("device").value_or(""), [&](DeviceClient& client) {
    for (const auto& [name, from, to] : SendLights(client, values, palette)) {
      changes.push_back({{"name", name}, {"from", from}, {"to", to}});
    }
  });
  return JsonResponse({{"changes", changes}});
}

}  // namespace

std::vector<Route> LightRoutes(const RouteContext& context) {
  const auto studio = std::make_shared<LightStudio>();
  const auto with_studio = [&](HttpResponse (*function)(const RouteContext&, LightStudio&, const RouteCall&)) {
    return [&context, studio, function](const RouteCall& call) { return function(context, *studio, call); };
  };
  return {
      {"GET", "/api/lights", {}, Bound(context, GetLights)},
      {"GET", "/api/lights/audio", {"song", "pattern"}, Bound(context, GetLightsAudio)},
      {"POST", "/api/lights/piece", {}, Bound(context, PostLightsPiece)},
      {"POST", "/api/lights/palette", {}, Bound(context, PostLightsPalette)},
      {"POST", "/api/lights/frames", {}, with_studio(PostSongFrames)},
      {"POST", "/api/lights/send", {}, Bound(context, PostLightsToDevice)},
      {"POST", "/api/experiments/{id}/plays/{play}/takes/{take}/lights", {}, with_studio(PostTakeFrames)},
  };
}

}  // namespace tactus
