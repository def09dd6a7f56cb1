#include "harness/service/port_lender.h"

#include <utility>

#include "harness/base/host_clock.h"
#include "harness/service/device_watch.h"

namespace tactus {

PortLender::PortLender(std::vector<std::string> ports, RigGate& gate, std::function<void()> on_change)
    : ports_(std::move(ports)), gate_(gate), on_change_(std::move(on_change)) {
  RenewOffers();
  thread_ = std::jthread([this](const std::stop_token& shutdown) {
    constexpr double kLookPeriodS = 0.1;
    constexpr int kLooksPerRenewal = 5;
    for (int look = 0; SleepSeconds(kLookPeriodS, shutdown); look = (look + 1) % kLooksPerRenewal) {
      if (look == 0) RenewOffers();
      for (const auto& [name, offer] : offers_) {
        while (std::optional<PortLoan> loan = PortLoan::Accept(offer)) Consider(std::move(*loan));
      }
      DropEndedLoans();
    }
  });
}

std::string PortLender::borrower() const {
  const std::lock_guard lock(mutex_);
  return loans_.empty() ? "" : loans_.front().borrower();
}

// A board that is plugged in again may have another port.
void PortLender::RenewOffers() {
  std::map<std::string, FileDescriptor> renewed;
  for (const PortInfo& port : PortsToWatch(ports_)) {
    if (std::error_code error; !std::filesystem::exists(port.path, error)) continue;
    const std::string name = PortOfferName(port.path);
    FileDescriptor offer = offers_.contains(name) ? std::move(offers_.at(name)) : OfferPort(name);
    if (offer.is_open()) renewed.emplace(name, std::move(offer));
  }
  offers_ = std::move(renewed);
}

void PortLender::Consider(PortLoan loan) {
  // Held only while the loan is written down: by then the watch has closed the ports.
  const RigGate::Pass pass = gate_.EnterForRequest();
  if (!pass) {
    return loan.Answer(
        "the port is in use by an experiment of the daemon. Wait for it, or cancel it in the dashboard.");
  }
  loan.Answer("");
  std::unique_lock lock(mutex_);
  loans_.push_back(std::move(loan));
  const bool is_first = loans_.size() == 1;
  lock.unlock();
  if (is_first) on_change_();
}

void PortLender::DropEndedLoans() {
  std::unique_lock lock(mutex_);
  const bool are_all_back = std::erase_if(loans_, std::mem_fn(&PortLoan::HasEnded)) > 0 && loans_.empty();
  lock.unlock();
  if (are_all_back) on_change_();
}

}  // namespace tactus
