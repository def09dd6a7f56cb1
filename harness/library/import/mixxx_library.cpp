// Mixxx keeps a track's beats as a protocol buffer (src/proto/beats.proto in its source), counted in sample frames:
// a tempo and a first beat, or every beat. It knows nothing of bars.

#include <SQLiteCpp/SQLiteCpp.h>
#include <fmt/core.h>

#include <algorithm>
#include <protozero/pbf_reader.hpp>
#include <set>

#include "harness/base/errors.h"
#include "harness/base/text.h"
#include "harness/library/import/collection.h"

namespace tactus {
namespace {

using protozero::pbf_wire_type;
using protozero::tag_and_type;

// Nothing for a beat that is switched off.
std::optional<double> FrameOfMixxxBeat(protozero::pbf_reader beat) {
  double frame = 0;
  bool enabled = true;
  while (beat.next()) {
    if (beat.tag_and_type() == tag_and_type(1, pbf_wire_type::varint)) {
      frame = beat.get_int32();
    } else if (beat.tag_and_type() == tag_and_type(2, pbf_wire_type::varint)) {
      enabled = beat.get_uint64() != 0;
    } else {
      beat.skip();
    }
  }
  return enabled ? std::optional(frame) : std::nullopt;
}

GridMarker MarkerOfMixxxGrid(protozero::pbf_reader grid, double sample_rate_hz) {
  GridMarker marker;
  while (grid.next()) {
    if (grid.tag_and_type() == tag_and_type(1, pbf_wire_type::length_delimited)) {
      for (protozero::pbf_reader bpm = grid.get_message(); bpm.next(1, pbf_wire_type::fixed64);)
        marker.bpm = bpm.get_double();
    } else if (grid.tag_and_type() == tag_and_type(2, pbf_wire_type::length_delimited)) {
      marker.time_s = FrameOfMixxxBeat(grid.get_message()).value_or(0) / sample_rate_hz;
    } else {
      grid.skip();
    }
  }
  return marker;
}

// Older libraries lack some columns.
DjTrack TrackOfMixxxRow(SQLite::Statement& row, const std::set<std::string>& columns) {
  const auto text = [&](const char* name) { return columns.contains(name) ? row.getColumn(name).getString() : ""; };
  DjTrack track{row.getColumn("path").getString()};
  std::ranges::replace(track.location, '\\', '/');
  if (const double seconds = row.getColumn("duration").getDouble(); seconds > 0) track.duration_s = seconds;
  if (const int64_t bytes = row.getColumn("filesize").getInt64(); bytes > 0) track.bytes = bytes;
  ParseMixxxBeats(row.getColumn("beats_version").getString(), row.getColumn("beats").getString(),
                  row.getColumn("samplerate").getDouble(), track);
  track.artist = text("artist");
  track.album = text("album");
  track.title = text("title");
  // Until Mixxx has analysed a track, it keeps a grid of the tempo in the file's tags that starts at 0.
  const bool is_placeholder = columns.contains("beats_sub_version") && text("beats_sub_version").empty() &&
                              text("bpm_lock") != "1" && track.markers.size() == 1 && track.markers[0].time_s == 0;
  if (is_placeholder) track.markers.clear();
  return track;
}

}  // namespace

void ParseMixxxBeats(std::string_view version, std::string_view blob, double sample_rate_hz, DjTrack& track) {
  if (blob.empty()) return;
  protozero::pbf_reader message(blob.data(), blob.size());
  try {
    if (!(sample_rate_hz >= 1)) {
      track.problem = "its sample rate is not recorded";
    } else if (version == "BeatGrid-2.0") {
      track.markers = {MarkerOfMixxxGrid(message, sample_rate_hz)};
    } else if (version == "BeatMap-1.0") {
      while (track.beats_s.size() <= kMostGridBeats && message.next(1, pbf_wire_type::length_delimited)) {
        if (const std::optional<double> frame = FrameOfMixxxBeat(message.get_message()))
          track.beats_s.push_back(*frame / sample_rate_hz);
      }
    } else {
      track.problem =
          fmt::format("its beats are in the form '{}', which is not read", Printable(version.substr(0, 40)));
    }
  } catch (const protozero::exception&) {
    track.problem = "its beats are damaged";
  }
}

DjCollection ReadMixxxLibrary(const std::filesystem::path& path) {
  constexpr int kPatienceMs = 2000;
  DjCollection collection{DjProgram::kMixxx, {}};
  try {
    const SQLite::Database database(std::filesystem::absolute(path).string(), SQLite::OPEN_READONLY, kPatienceMs);
    // A view by either name could run for ever.
    if (!database.tableExists("library") || !database.tableExists("track_locations")) {
      throw InputError(fmt::format("{}: this database is not a Mixxx library", path.string()));
    }
    SQLite::Statement row(
        database,
        "SELECT track_locations.location AS path, filesize, library.* FROM library "
        "JOIN track_locations ON track_locations.id = library.location WHERE NOT ifnull(mixxx_deleted, 0)");
    std::set<std::string> columns;
    for (int i = 0; i < row.getColumnCount(); ++i) columns.insert(row.getColumnName(i));
    while (row.executeStep()) {
      if (collection.tracks.size() == kMostCollectionTracks) {
        throw InputError(fmt::format("{}: more than the limit of {} tracks", path.string(), kMostCollectionTracks));
      }
      collection.tracks.push_back(TrackOfMixxxRow(row, columns));
    }
  } catch (const SQLite::Exception& error) {
    throw InputError(fmt::format("{}: cannot read it as a Mixxx library: {}", path.string(), error.what()));
  }
  return collection;
}

}  // namespace tactus
