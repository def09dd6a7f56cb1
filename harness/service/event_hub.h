#pragma once

#include <chrono>
#include <condition_variable>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>

namespace tactus {

inline constexpr size_t kMaxEventStreams = 32;

// Hands server-sent events to every open stream. Publishing never waits for a reader: one that falls further behind
// than the backlog is told so with a `gap` event.
class EventHub {
 public:
  class Stream {
   public:
    Stream(EventHub& hub, bool wants_telemetry) : hub_(hub), wants_telemetry_(wants_telemetry), next_id_(hub.end_id_) {}
    Stream(const Stream&) = delete;
    Stream& operator=(const Stream&) = delete;
    ~Stream();

    // All that is new, as text for the wire; a comment when `patience` runs out first; nothing once the hub closes.
    std::optional<std::string> Next(std::chrono::milliseconds patience);

   private:
    EventHub& hub_;
    bool wants_telemetry_;
    uint64_t next_id_;
  };

  explicit EventHub(size_t backlog = 8192) : backlog_(backlog) {}

  // Null when kMaxEventStreams are open. The hub must outlive the stream.
  std::shared_ptr<Stream> Open(bool wants_telemetry);

  // `json` is one line.
  void Publish(std::string_view name, std::string_view json);
  void Close();

  size_t streams() const;
  bool has_telemetry_readers() const;

  static constexpr std::string_view kTelemetry = "telemetry";

 private:
  struct Event {
    bool is_telemetry;
    std::string text;
  };

  const size_t backlog_;
  mutable std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<Event> events_;
  uint64_t end_id_ = 1;  // of the next event
  size_t streams_ = 0;
  size_t telemetry_streams_ = 0;
  bool closed_ = false;
};

}  // namespace tactus
