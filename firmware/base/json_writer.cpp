#include "firmware/base/json_writer.h"

namespace tactus::fw {

JsonWriter& JsonWriter::Whole(std::string_view key, int64_t value) {
  Key(key).Whole(value);
  return *this;
}

JsonWriter& JsonWriter::Fixed(std::string_view key, float value, int decimals) {
  Key(key).Fixed(value, decimals);
  return *this;
}

JsonWriter& JsonWriter::Bool(std::string_view key, bool value) {
  Key(key).Text(value ? "true" : "false");
  return *this;
}

JsonWriter& JsonWriter::String(std::string_view key, std::string_view value) {
  Key(key).Text("\"");
  for (const char& c : value) {
    if (c == '"' || c == '\\') out_.Text("\\");
    out_.Text(static_cast<uint8_t>(c) < ' ' ? " " : std::string_view(&c, 1));
  }
  out_.Text("\"");
  return *this;
}

TextWriter& JsonWriter::Key(std::string_view key) {
  if (has_members_) out_.Text(",");
  if (style_ == Style::kMemberToALine) {
    out_.EndLine().Text("  \"").Text(key).Text("\": ");
  } else {
    out_.Text("\"").Text(key).Text("\":");
  }
  has_members_ = true;
  return out_;
}

JsonWriter& JsonWriter::Open(std::string_view key) {
  Key(key).Text("{");
  has_members_ = false;
  return *this;
}

JsonWriter& JsonWriter::Close() {
  if (style_ == Style::kMemberToALine) out_.EndLine();
  out_.Text("}");
  has_members_ = true;
  return *this;
}

}  // namespace tactus::fw
