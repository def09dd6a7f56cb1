#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "harness/experiment/procedure.h"

// From what the user typed to the configurations that are played.

namespace tactus {

inline constexpr const char* kTrackerSetting = "tracker";

using SettingList = std::vector<const SettingInfo*>;

// `changes` laid over `base`, without whatever then equals its default: equal configurations are equal maps.
Configuration Overlay(const SettingsTable& table, Configuration base, const Configuration& changes);

// "NAME=VALUE" texts. Throws InputError, also for a setting that does not affect hearing.
Configuration ReadAssignments(const SettingsTable& table, std::span<const std::string> assignments);

// What --set asks for. Settings that can have no effect are named in `notes`.
Configuration ReadBaseline(const Setup& setup, std::vector<std::string>& notes);

// The settings that --params and --modes name, each once. Throws InputError when there are none.
SettingList ReadParams(const Setup& setup);

std::vector<std::string> NamesOf(const SettingList& settings);
SettingList SettingsIn(const SettingsTable& table, const Configuration& configuration);
const std::string& ValueIn(const Configuration& configuration, const SettingInfo& setting);

// `configuration` with a tracker on which all of `varied` act, which `announcements` then names. A tracker
// that is among `varied`, or that the user chose with --set, stays. Throws InputError when no one tracker has them all.
Configuration WithTrackerFor(const Setup& setup, const SettingList& varied, Configuration configuration,
                             std::vector<std::string>& announcements);

// A sentence, if the table says that `setting` has no effect in `configuration` however `varied` are set.
std::optional<std::string> WhyInert(const SettingsTable& table, const SettingInfo& setting,
                                    const Configuration& configuration, const SettingList& varied = {});

// Adds the sentence unless it is there.
void AddNote(std::vector<std::string>& notes, std::string note);
std::vector<std::string> Joined(std::vector<std::string> notes, const std::vector<std::string>& more);

}  // namespace tactus
