#pragma once

#include "harness/experiment/procedure.h"

namespace tactus {

// Fills in how often devices that heard one play flash together and share the bar: in all, by track and by device.
void AddAgreement(const Setup& setup, const TakeList& takes, VariationFindings& findings);

// A sentence or two; nothing where no two devices could be compared.
std::string AgreementText(const VariationFindings& findings);

}  // namespace tactus
