#include "harness/service/event_hub.h"

#include <fmt/core.h>

namespace tactus {

EventHub::Stream::~Stream() {
  const std::lock_guard lock(hub_.mutex_);
  if (wants_telemetry_) --hub_.telemetry_streams_;
  if (--hub_.streams_ == 0) hub_.events_.clear();
}

std::optional<std::string> EventHub::Stream::Next(std::chrono::milliseconds patience) {
  std::unique_lock lock(hub_.mutex_);
  hub_.changed_.wait_for(lock, patience, [this] { return hub_.closed_ || next_id_ < hub_.end_id_; });
  if (hub_.closed_ && next_id_ == hub_.end_id_) return std::nullopt;

  std::string text;
  const uint64_t first_id = hub_.end_id_ - hub_.events_.size();
  if (next_id_ < first_id) {
    text = fmt::format("event: gap\ndata: {{\"missed\":{}}}\n\n", first_id - next_id_);
    next_id_ = first_id;
  }
  for (; next_id_ < hub_.end_id_; ++next_id_) {
    const Event& event = hub_.events_[next_id_ - first_id];
    if (wants_telemetry_ || !event.is_telemetry) text += event.text;
  }
  return text.empty() ? ":\n\n" : text;
}

std::shared_ptr<EventHub::Stream> EventHub::Open(bool wants_telemetry) {
  const std::lock_guard lock(mutex_);
  if (streams_ == kMaxEventStreams) return nullptr;
  ++streams_;
  if (wants_telemetry) ++telemetry_streams_;
  return std::make_shared<Stream>(*this, wants_telemetry);
}

void EventHub::Publish(std::string_view name, std::string_view json) {
  const bool is_telemetry = name == kTelemetry;
  const std::lock_guard lock(mutex_);
  if ((is_telemetry ? telemetry_streams_ : streams_) == 0) return;
  events_.push_back({is_telemetry, fmt::format("id: {}\nevent: {}\ndata: {}\n\n", end_id_++, name, json)});
  if (events_.size() > backlog_) events_.pop_front();
  changed_.notify_all();
}

void EventHub::Close() {
  const std::lock_guard lock(mutex_);
  closed_ = true;
  changed_.notify_all();
}

size_t EventHub::streams() const {
  const std::lock_guard lock(mutex_);
  return streams_;
}

bool EventHub::has_telemetry_readers() const {
  const std::lock_guard lock(mutex_);
  return telemetry_streams_ > 0;
}

}  // namespace tactus
