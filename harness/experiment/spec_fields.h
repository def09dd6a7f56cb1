#pragma once

#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

#include "harness/experiment/kinds.h"

namespace tactus {

struct ExperimentSpec;

// One row of the table in spec.cpp. The JSON of a spec, its command line, what the web may ask for, the dashboard's
// form and its comparison of two experiments all come from that table.
struct SpecField {
  enum class Type : uint8_t { kFlag, kInteger, kNumber, kText, kList };
  // Who may give it a value.
  enum class Source : uint8_t {
    kAnyone,
    kFile,       // one that is only read: from the web, the daemon's own or one that the experiment derived from read
    kEquipment,  // from the web, the daemon's own
    kTerminal,   // never the web
  };
  // Where it means something.
  enum class Rigs : uint8_t { kAny, kPlayed /* not a stored capture */, kVirtual, kLive };

  std::string_view key;  // in JSON; with hyphens, its flag
  std::string_view label;
  Source source = Source::kTerminal;
  std::string_view unset = "none";  // what it means to leave it empty
  std::string_view help = {};
  std::string_view choices = {};  // comma list
  Rigs rigs = Rigs::kAny;
  uint32_t kinds = ~0U;      // a bit for each
  bool is_question = false;  // part of what its kinds ask, and not of how that is measured
  // Values that name nothing on the machine, and so are open to anyone whatever the source.
  bool (*is_built_in)(std::string_view) = nullptr;
  Type type = Type::kText;  // follows from its member

  SpecField Unset(std::string_view meaning) const { return With(&SpecField::unset, meaning); }
  SpecField Help(std::string_view text) const { return With(&SpecField::help, text); }
  SpecField OneOf(std::string_view list) const { return With(&SpecField::choices, list); }
  SpecField On(Rigs where) const { return With(&SpecField::rigs, where); }
  SpecField BuiltIn(bool (*test)(std::string_view)) const { return With(&SpecField::is_built_in, test); }
  SpecField For(std::initializer_list<Kind> only) const { return With(&SpecField::kinds, Bits(only)); }
  SpecField NotFor(std::initializer_list<Kind> others) const { return With(&SpecField::kinds, ~Bits(others)); }
  SpecField AskedBy(std::initializer_list<Kind> only) const { return For(only).With(&SpecField::is_question, true); }

  bool IsFor(Kind kind) const { return (kinds & Bits({kind})) != 0; }
  bool IsOpenToAll(std::string_view value) const {
    return source == Source::kAnyone || value.empty() || (is_built_in != nullptr && is_built_in(value));
  }

 private:
  static uint32_t Bits(std::initializer_list<Kind> list) {
    uint32_t bits = 0;
    for (const Kind kind : list) bits |= 1U << static_cast<unsigned>(kind);
    return bits;
  }
  template <typename T>
  SpecField With(T SpecField::* member, T value) const {
    SpecField changed = *this;
    changed.*member = value;
    return changed;
  }
};

// As in "--sim-fault".
std::string FlagOf(const SpecField& field);

// A field with what one spec has in it: its text, or each item of its list. Numbers and flags have none.
struct FilledField {
  SpecField field;
  std::vector<std::string> texts;
};

// In the order of the table.
std::vector<FilledField> FieldsOf(const ExperimentSpec& spec);

}  // namespace tactus
