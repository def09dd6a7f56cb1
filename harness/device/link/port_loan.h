#pragma once

#include <sys/types.h>

#include <optional>
#include <string>

#include "harness/base/file_descriptor.h"

// How a command gets a port from a daemon that is only watching it. For each of its ports the daemon listens on an
// abstract socket, which needs no file and no common database. The command calls there, and the loan lasts until the
// call ends, which it does with the command however that ends.

namespace tactus {

// Returns at once when no other process offers the port. Throws PortBusy, with the daemon's reason, when it is
// refused. The loan is for the rest of this process's life, since a board that is flashed leaves and comes back.
void BorrowPort(const std::string& path);

// The same for every name of one port.
std::string PortOfferName(const std::string& path);
// A listening socket; closed when another daemon offers that port.
FileDescriptor OfferPort(const std::string& offer_name);

// The daemon's end of a call.
class PortLoan {
 public:
  // Nothing when no other process is calling.
  static std::optional<PortLoan> Accept(const FileDescriptor& offer);

  // An empty refusal grants it.
  void Answer(const std::string& refusal) const;
  bool HasEnded() const;
  // As in "harness (pid 812)".
  const std::string& borrower() const { return borrower_; }

 private:
  PortLoan(FileDescriptor call, pid_t caller);

  FileDescriptor call_;
  std::string borrower_;
};

}  // namespace tactus
