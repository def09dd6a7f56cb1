#include "harness/device/link/port_loan.h"

#include <poll.h>
#include <sys/socket.h>
#include <sys/un.h>

#include <array>
#include <filesystem>
#include <map>
#include <mutex>
#include <utility>

#include "harness/base/hash.h"
#include "harness/base/text.h"
#include "harness/device/link/processes.h"
#include "harness/device/link/serial_port.h"

namespace tactus {
namespace {

// Past this, the port itself says whether it is free.
constexpr int kLoanPatienceMs = 10'000;

struct OfferAddress {
  explicit OfferAddress(const std::string& name) { name.copy(&local.sun_path[1], sizeof local.sun_path - 1); }
  const sockaddr* generic() const { return reinterpret_cast<const sockaddr*>(&local); }

  sockaddr_un local{.sun_family = AF_UNIX, .sun_path = {}};
};

FileDescriptor NewLoanSocket() {
  return FileDescriptor(::socket(AF_UNIX, SOCK_SEQPACKET | SOCK_NONBLOCK | SOCK_CLOEXEC, 0));
}

pid_t PeerProcess(const FileDescriptor& call) {
  ucred peer{};
  socklen_t size = sizeof peer;
  ::getsockopt(call.get(), SOL_SOCKET, SO_PEERCRED, &peer, &size);
  return peer.pid;
}

bool HasSomethingToRead(const FileDescriptor& call, int patience_ms) {
  pollfd wanted{call.get(), POLLIN, 0};
  return ::poll(&wanted, 1, patience_ms) > 0;
}

}  // namespace

std::string PortOfferName(const std::string& path) {
  std::error_code missing;
  return "tactus-port-" +
         HashBytes(std::filesystem::weakly_canonical(std::filesystem::absolute(path), missing).string());
}

void BorrowPort(const std::string& path) {
  const std::string name = PortOfferName(path);
  const OfferAddress address(name);
  FileDescriptor call = NewLoanSocket();
  if (::connect(call.get(), address.generic(), sizeof address.local) != 0 || PeerProcess(call) == ::getpid()) return;
  std::array<char, 512> answer{};
  if (HasSomethingToRead(call, kLoanPatienceMs)) ::recv(call.get(), answer.data(), answer.size() - 1, 0);
  if (const std::string_view refusal = Trim(answer.data()); !refusal.empty()) throw PortBusy(Printable(refusal), false);

  static std::mutex mutex;
  static std::map<std::string, FileDescriptor> loans;
  const std::lock_guard lock(mutex);
  loans[name] = std::move(call);
}

FileDescriptor OfferPort(const std::string& offer_name) {
  const OfferAddress address(offer_name);
  FileDescriptor offer = NewLoanSocket();
  const bool listens =
      ::bind(offer.get(), address.generic(), sizeof address.local) == 0 && ::listen(offer.get(), SOMAXCONN) == 0;
  return listens ? std::move(offer) : FileDescriptor();
}

PortLoan::PortLoan(FileDescriptor call, pid_t caller) : call_(std::move(call)), borrower_(DescribeProcess(caller)) {}

std::optional<PortLoan> PortLoan::Accept(const FileDescriptor& offer) {
  while (true) {
    FileDescriptor call(::accept4(offer.get(), nullptr, nullptr, SOCK_NONBLOCK | SOCK_CLOEXEC));
    if (!call.is_open()) return std::nullopt;
    if (const pid_t caller = PeerProcess(call); caller != ::getpid()) return PortLoan(std::move(call), caller);
  }
}

void PortLoan::Answer(const std::string& refusal) const {
  const std::string line = refusal + "\n";
  ::send(call_.get(), line.data(), line.size(), MSG_NOSIGNAL);
}

// A borrower says nothing, so all that can come is its hanging up.
bool PortLoan::HasEnded() const { return HasSomethingToRead(call_, 0); }

}  // namespace tactus
