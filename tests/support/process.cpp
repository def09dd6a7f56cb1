#include "tests/support/process.h"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <nlohmann/json.hpp>
#include <thread>

namespace tactus::testing {

Json Finished::json() const { return Json::parse(out); }

Process::Process(const std::vector<std::string>& command, const std::vector<std::string>& environment) {
  std::vector<std::string> words = {"env", "--unset=TACTUS_DB"};
  words.insert(words.end(), environment.begin(), environment.end());
  words.insert(words.end(), command.begin(), command.end());
  std::vector<char*> argv;
  argv.reserve(words.size() + 1);
  for (std::string& word : words) argv.push_back(word.data());
  argv.push_back(nullptr);
  const std::string out_path = scratch_.Write("out", "");
  const std::string err_path = scratch_.Write("err", "");

  pid_ = fork();
  if (pid_ < 0) throw std::runtime_error("cannot start " + command.front());
  if (pid_ > 0) return;
  // A test that crashes must not leave its children behind.
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
  dup2(open(out_path.c_str(), O_WRONLY | O_CLOEXEC), STDOUT_FILENO);
  dup2(open(err_path.c_str(), O_WRONLY | O_CLOEXEC), STDERR_FILENO);
  if (chdir(scratch_.path().c_str()) == 0) execvp(argv[0], argv.data());
  _exit(127);
}

Process::~Process() {
  Signal(SIGKILL);
  if (pid_ > 0) waitpid(pid_, nullptr, 0);
}

void Process::Signal(int number) const {
  if (pid_ > 0) kill(pid_, number);
}

Finished Process::Wait() {
  int status = 0;
  if (pid_ <= 0 || waitpid(pid_, &status, 0) < 0) throw std::runtime_error("the process has already ended");
  pid_ = 0;
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), out(), err()};
}

std::vector<std::string> Harness(std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), BuildDir() / "bin/harness");
  return arguments;
}

Finished RunHarness(std::vector<std::string> arguments, const std::vector<std::string>& environment) {
  return Process(Harness(std::move(arguments)), environment).Wait();
}

bool WaitUntil(const std::function<bool()>& condition, std::chrono::seconds patience) {
  const auto deadline = std::chrono::steady_clock::now() + patience;
  while (!condition()) {
    if (std::chrono::steady_clock::now() > deadline) return false;
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
  return true;
}

}  // namespace tactus::testing
