#include "harness/labels/formats/svl_labels.h"

#include <fmt/core.h>

#include "harness/base/errors.h"
#include "harness/base/text.h"
#include "harness/labels/formats/xml.h"

namespace tactus {

Labels ParseSvlLabels(std::string_view text, std::string_view source, ReadingNotes& notes) {
  const pugi::xml_document document = ParseXml(text, source);
  const pugi::xml_node data = document.child("sv").child("data");
  const pugi::xml_node dataset = data.child("dataset");
  const double rate_hz = ParseNumber(data.child("model").attribute("sampleRate").value()).value_or(0);
  if (!dataset || !dataset.next_sibling("dataset").empty() || rate_hz < 1) {
    throw InputError(fmt::format(
        "{}: this XML is not one layer of Sonic Visualiser; 'harness music import' reads DJ collections", source));
  }
  LabelTable table{{0, {"time", "label", "value"}}, {}, "point"};
  for (const pugi::xml_node point : dataset.children("point")) {
    if (table.rows.size() == kMostLabelRows)
      throw InputError(fmt::format("{}: more than the limit of {} points", source, kMostLabelRows));
    const std::optional<double> frame = ParseNumber(point.attribute("frame").value());
    table.rows.push_back({table.rows.size() + 1,
                          {frame ? fmt::format("{:.9f}", *frame / rate_hz) : "", point.attribute("label").value(),
                           point.attribute("value").value()}});
  }
  return LabelsFromTable(table, source, notes);
}

}  // namespace tactus
