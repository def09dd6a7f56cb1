#pragma once

#include <functional>
#include <map>
#include <mutex>
#include <string>
#include <thread>
#include <vector>

#include "harness/device/link/port_loan.h"
#include "harness/service/rig_gate.h"

namespace tactus {

// Lends the daemon's ports to commands such as `harness fleet apply` and `harness flash`. A loan of one is a loan of
// all, and keeps the daemon's watch and its requests away. It does not hold back a job, which waits for its ports as it
// would for any program: the borrower may be waiting for that very job.
class PortLender {
 public:
  // `on_change` is called when the first loan begins and when the last ends.
  PortLender(std::vector<std::string> ports, RigGate& gate, std::function<void()> on_change);

  // Empty while nothing is lent.
  std::string borrower() const;

 private:
  void RenewOffers();
  void Consider(PortLoan loan);
  void DropEndedLoans();

  const std::vector<std::string> ports_;
  RigGate& gate_;
  const std::function<void()> on_change_;
  std::map<std::string, FileDescriptor> offers_;
  mutable std::mutex mutex_;
  std::vector<PortLoan> loans_;
  std::jthread thread_;
};

}  // namespace tactus
