// Rekordbox gives each tempo as <TEMPO Inizio="seconds" Bpm Metro="4/4" Battito="beat in the bar">. Traktor gives each
// grid marker as <CUE_V2 TYPE="4" START="milliseconds">, with the track's tempo or a <GRID BPM> of its own.

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "harness/base/errors.h"
#include "harness/base/names.h"
#include "harness/base/text.h"
#include "harness/labels/formats/cells.h"
#include "harness/labels/formats/xml.h"
#include "harness/library/import/collection.h"
#include "harness/library/import/xml_pieces.h"

namespace tactus {
namespace {

std::optional<double> NumberAttribute(pugi::xml_node node, const char* name) {
  return ParseCell(Trim(node.attribute(name).value()));
}

// Nothing for 0, which both programs write for what they do not know.
std::optional<double> SizeAttribute(pugi::xml_node node, const char* name) {
  const std::optional<double> value = NumberAttribute(node, name);
  return value > 0 && value < 1e15 ? value : std::nullopt;
}

double GridAttribute(pugi::xml_node node, const char* name, DjTrack& track) {
  const std::optional<double> value = NumberAttribute(node, name);
  if (!value)
    track.problem = fmt::format("its {} has no number for {}", *node.name() != '\0' ? node.name() : "TEMPO", name);
  return value.value_or(0);
}

// "file://localhost/C:/My%20Music/a.mp3"
std::string PathOfFileUrl(std::string_view url) {
  for (const std::string_view scheme : {"file://localhost", "file://"}) {
    if (url.starts_with(scheme)) url.remove_prefix(scheme.size());
  }
  std::string path;
  for (size_t i = 0; i < url.size(); ++i) {
    unsigned char byte = 0;
    const char* digits = url.data() + i + 1;
    const bool is_escape =
        url[i] == '%' && i + 2 < url.size() && std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2;
    path += is_escape ? static_cast<char>(byte) : url[i];
    i += is_escape ? 2 : 0;
  }
  std::ranges::replace(path, '\\', '/');
  return path;
}

DjTrack RekordboxTrack(pugi::xml_node node) {
  constexpr double kLongestMetre = 32;
  DjTrack track{PathOfFileUrl(node.attribute("Location").value()), SizeAttribute(node, "TotalTime")};
  if (const std::optional<double> bytes = SizeAttribute(node, "Size")) track.bytes = static_cast<uint64_t>(*bytes);
  track.artist = node.attribute("Artist").value();
  track.album = node.attribute("Album").value();
  track.title = node.attribute("Name").value();
  for (const pugi::xml_node tempo : node.children("TEMPO")) {
    GridMarker marker{GridAttribute(tempo, "Inizio", track), GridAttribute(tempo, "Bpm", track)};
    const std::vector<double> metre = WholeNumbersIn(tempo.attribute("Metro").value());
    if (!metre.empty() && metre[0] >= 1 && metre[0] <= kLongestMetre) marker.beats_per_bar = static_cast<int>(metre[0]);
    const double beat = NumberAttribute(tempo, "Battito").value_or(0);
    if (beat >= 1 && beat <= marker.beats_per_bar) marker.beat_in_bar = static_cast<int>(beat);
    if (track.problem.empty()) track.markers.push_back(marker);
  }
  return track;
}

DjTrack TraktorTrack(pugi::xml_node node) {
  constexpr int kGridCue = 4;
  const pugi::xml_node location = node.child("LOCATION");
  DjTrack track{fmt::format("{}{}", location.attribute("VOLUME").value(), location.attribute("DIR").value())};
  // Folders are parted by "/:".
  for (size_t at = 0; (at = track.location.find("/:", at)) != std::string::npos;) track.location.erase(++at, 1);
  track.location += location.attribute("FILE").value();
  track.duration_s = SizeAttribute(node.child("INFO"), "PLAYTIME_FLOAT");
  if (!track.duration_s) track.duration_s = SizeAttribute(node.child("INFO"), "PLAYTIME");
  if (const std::optional<double> size = SizeAttribute(node.child("INFO"), "FILESIZE"))
    track.kilobytes = static_cast<uint64_t>(*size);
  track.artist = node.attribute("ARTIST").value();
  track.album = node.child("ALBUM").attribute("TITLE").value();
  track.title = node.attribute("TITLE").value();
  for (const pugi::xml_node cue : node.children("CUE_V2")) {
    if (cue.attribute("TYPE").as_int() != kGridCue) continue;
    const pugi::xml_node tempo = cue.child("GRID").empty() ? node.child("TEMPO") : cue.child("GRID");
    // Traktor counts bars of four from its first marker; later ones may stand on any beat.
    track.markers.push_back({GridAttribute(cue, "START", track) / 1000, GridAttribute(tempo, "BPM", track)});
  }
  if (!track.markers.empty()) std::ranges::min_element(track.markers, {}, &GridMarker::time_s)->beat_in_bar = 1;
  return track;
}

}  // namespace

DjCollection ParseXmlCollection(std::istream& bytes, std::string_view source) {
  constexpr size_t kMostMarkers = 4000000;
  XmlPieces pieces(bytes, source);
  const std::string root = pieces.RootName();
  const bool is_traktor = root == "NML";
  if (!is_traktor && root != "DJ_PLAYLISTS") {
    throw InputError(fmt::format(
        "{}: not a collection that Rekordbox exported as XML, a Traktor NML file or mixxxdb.sqlite", source));
  }
  DjCollection collection{is_traktor ? DjProgram::kTraktor : DjProgram::kRekordbox, {}};
  size_t markers = 0;
  pieces.VisitChildren("COLLECTION", is_traktor ? "ENTRY" : "TRACK", [&](pugi::xml_node node) {
    if (collection.tracks.size() == kMostCollectionTracks)
      throw InputError(fmt::format("{}: more than the limit of {} tracks", source, kMostCollectionTracks));
    DjTrack& track = collection.tracks.emplace_back(is_traktor ? TraktorTrack(node) : RekordboxTrack(node));
    track.location = NameAsUtf8(track.location);
    track.markers.shrink_to_fit();
    markers += track.markers.size();
    if (markers > kMostMarkers)
      throw InputError(fmt::format("{}: more than the limit of {} grid markers", source, kMostMarkers));
  });
  return collection;
}

}  // namespace tactus
