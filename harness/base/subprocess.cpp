#include "harness/base/subprocess.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <optional>
#include <system_error>
#include <utility>

#include "harness/base/errors.h"
#include "harness/base/file_descriptor.h"
#include "harness/base/host_clock.h"
#include "harness/base/text.h"

namespace tactus {
namespace {

struct OutputPipe {
  OutputPipe() {
    std::array<int, 2> ends{};
    if (::pipe2(ends.data(), O_CLOEXEC) != 0) throw std::system_error(errno, std::generic_category(), "pipe");
    ours = FileDescriptor(ends[0]);
    theirs = FileDescriptor(ends[1]);
  }

  // Closes at the end of the output.
  void ReadSome() {
    std::array<char, 16384> buffer{};
    const ssize_t count = ::read(ours.get(), buffer.data(), buffer.size());
    if (count > 0) text.append(buffer.data(), count);
    if (count == 0 || (count < 0 && errno != EINTR)) ours = FileDescriptor();
  }

  FileDescriptor ours;
  FileDescriptor theirs;
  std::string text;
};

// A child in a process group of its own, which does not outlive this object.
class ChildGroup {
 public:
  ChildGroup() = default;
  ChildGroup(const ChildGroup&) = delete;
  ChildGroup& operator=(const ChildGroup&) = delete;
  ~ChildGroup() {
    if (pid_ == 0) return;
    ::kill(-pid_, SIGKILL);
    ::waitpid(pid_, nullptr, 0);
  }

  // Returns an error number. Our own blocked and ignored signals are not handed down.
  int Start(std::vector<std::string> words, int output, int errors) {
    std::vector<char*> arguments;
    arguments.reserve(words.size() + 1);
    for (std::string& word : words) arguments.push_back(word.data());
    arguments.push_back(nullptr);
    posix_spawn_file_actions_t files;
    ::posix_spawn_file_actions_init(&files);
    ::posix_spawn_file_actions_adddup2(&files, output, STDOUT_FILENO);
    ::posix_spawn_file_actions_adddup2(&files, errors, STDERR_FILENO);
    ::posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    ::posix_spawn_file_actions_addclosefrom_np(&files, STDERR_FILENO + 1);
    posix_spawnattr_t attributes;
    ::posix_spawnattr_init(&attributes);
    sigset_t signals;
    sigemptyset(&signals);
    ::posix_spawnattr_setsigmask(&attributes, &signals);
    sigfillset(&signals);
    ::posix_spawnattr_setsigdefault(&attributes, &signals);
    ::posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);
    pid_t pid = 0;
    const int error = ::posix_spawnp(&pid, arguments[0], &files, &attributes, arguments.data(), environ);
    ::posix_spawnattr_destroy(&attributes);
    ::posix_spawn_file_actions_destroy(&files);
    if (error == 0) pid_ = pid;
    return error;
  }

  // Nothing while it runs, and empty for success. It is not reaped yet, so its id cannot pass to another process.
  std::optional<std::string> Ending() const {
    siginfo_t info{};
    if (::waitid(P_PID, pid_, &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid == 0) return std::nullopt;
    if (info.si_code != CLD_EXITED) return fmt::format("crashed ({})", ::strsignal(info.si_status));
    return info.si_status == 0 ? "" : fmt::format("exited with status {}", info.si_status);
  }

 private:
  pid_t pid_ = 0;
};

// Returns whether either had anything.
bool ReadPipes(OutputPipe& output, OutputPipe& errors, int patience_ms) {
  constexpr size_t kErrorBytesKept = 1024;
  std::array<pollfd, 2> pipes = {{{output.ours.get(), POLLIN, 0}, {errors.ours.get(), POLLIN, 0}}};
  if (::poll(pipes.data(), pipes.size(), patience_ms) <= 0) return false;
  if (pipes[0].revents != 0) output.ReadSome();
  if (pipes[1].revents != 0) errors.ReadSome();
  if (errors.text.size() > kErrorBytesKept) errors.text.erase(0, errors.text.size() - kErrorBytesKept);
  return true;
}

std::string WithLastComplaint(const std::string& failure, const std::string& errors) {
  constexpr size_t kLongestComplaint = 200;
  const std::vector<std::string> lines = Split(errors, '\n');
  return failure.empty() || lines.empty() ? failure
                                          : failure + ": " + Printable(lines.back().substr(0, kLongestComplaint));
}

}  // namespace

std::vector<std::string> SplitCommandLine(std::string_view line) {
  std::vector<std::string> words;
  bool in_word = false;
  char quote = 0;
  for (size_t at = 0; at < line.size(); ++at) {
    const char c = line[at];
    if (quote == 0 && std::isspace(static_cast<unsigned char>(c)) != 0) {
      in_word = false;
      continue;
    }
    if (quote == 0 && std::string_view("|&;<>`").find(c) != std::string_view::npos) {
      throw InputError(fmt::format("'{}' means nothing here, since no shell runs the command; put it in a script", c));
    }
    if (!std::exchange(in_word, true)) words.emplace_back();
    const bool escapes = c == '\\' && at + 1 < line.size() &&
                         (quote == 0 || (quote == '"' && (line[at + 1] == '"' || line[at + 1] == '\\')));
    if (escapes) {
      words.back() += line[++at];
    } else if (quote == 0 ? c == '"' || c == '\'' : c == quote) {
      quote = quote == 0 ? c : '\0';
    } else {
      words.back() += c;
    }
  }
  if (quote != 0) throw InputError(fmt::format("a quote ({}) is not closed", quote));
  return words;
}

std::string FindProgram(const std::string& name) {
  const char* search = std::getenv("PATH");
  const bool has_slash = name.find('/') != std::string::npos;
  for (const std::string& folder : Split(has_slash ? "." : search != nullptr ? search : "/usr/bin:/bin", ':')) {
    const std::filesystem::path path = std::filesystem::absolute(std::filesystem::path(folder) / name);
    std::error_code missing;
    if (std::filesystem::is_regular_file(path, missing) && ::access(path.c_str(), X_OK) == 0)
      return path.lexically_normal();
  }
  throw InputError(
      fmt::format("there is no program '{}' that can be run{}", Printable(name), has_slash ? "" : " on PATH"));
}

ProgramResult RunProgram(const std::vector<std::string>& words, const ProgramLimits& limits,
                         const std::stop_token& stop) {
  constexpr int kPatienceMs = 10;
  OutputPipe output;
  OutputPipe errors;
  ChildGroup child;
  if (const int error = child.Start(words, output.theirs.get(), errors.theirs.get()); error != 0)
    return {"", fmt::format("could not be started: {}", std::strerror(error))};
  output.theirs = FileDescriptor();
  errors.theirs = FileDescriptor();
  for (const double deadline_s = HostSeconds() + limits.seconds; HostSeconds() < deadline_s;) {
    if (stop.stop_requested()) throw Interrupted();
    // Asked first, so that all that it wrote is in the pipes. Something that it started may still hold them open.
    const std::optional<std::string> ending = child.Ending();
    const bool has_read = ReadPipes(output, errors, ending ? 0 : kPatienceMs);
    if (output.text.size() > limits.output_bytes)
      return {"", fmt::format("printed more than {} bytes", limits.output_bytes)};
    if (ending && !has_read) return {std::move(output.text), WithLastComplaint(*ending, errors.text)};
  }
  return {"", fmt::format("was stopped at its time limit of {:g} s", limits.seconds)};
}

}  // namespace tactus
