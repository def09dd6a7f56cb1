#include "harness/promotion/promote.h"

#include <fmt/core.h>

#include <algorithm>

#include "harness/base/errors.h"
#include "harness/base/hash.h"
#include "harness/base/json.h"
#include "harness/base/text.h"
#include "harness/experiment/contest/follow_up.h"
#include "harness/promotion/evidence.h"
#include "harness/promotion/firmware_source.h"
#include "harness/promotion/source_format.h"
#include "harness/store/models.h"
#include "harness/store/promotions.h"
#include "harness/store/sql.h"

namespace tactus {
namespace {

// The source's default, in canonical text where the experiment's table can read it.
std::optional<std::string> SourceDefault(const FirmwareSource& source, const SettingInfo& setting) {
  std::optional<std::string> text = source.DefaultOf(setting.name);
  try {
    return text ? CanonicalValue(setting, *text) : text;
  } catch (const InputError&) {
    return text;
  }
}

// The overrides are the user's answer to it, and so no part of it.
std::string FingerprintOf(Promotion promotion) {
  promotion.allowed = promotion.allow_simulated = promotion.force = false;
  for (Refusal& refusal : promotion.refusals) refusal.is_overridden = false;
  return HashBytes(DumpJson(promotion)).substr(0, 16);
}

class Promoter {
 public:
  Promoter(Database& database, ExperimentId id, const PromoteOptions& options)
      : database_(database),
        options_(options),
        experiment_(LoadExperiment(database, id)),
        setup_(experiment_.setup),
        proposal_(Propose(database, experiment_, options.music_dir)),
        changes_(proposal_.changes) {
    if (!proposal_.model.empty()) model_ = LoadModel(database, proposal_.model);
    const auto has_our_defaults = [](const DeviceInfo& device) { return device.capabilities.has_our_defaults; };
    if (!has_changes() || options.without_source || !std::ranges::all_of(setup_.devices, has_our_defaults)) return;
    source_.emplace(options.firmware_dir);
    source_model_ = source_->DefaultModel();
    CheckAgainstSource();
    if (has_changes()) PlanEdits();
  }

  Promotion Run() {
    Promotion promotion = Outline();
    promotion.fingerprint = FingerprintOf(promotion);
    if (!options_.expected.empty() && options_.expected != promotion.fingerprint) {
      promotion.allowed = false;
      promotion.refusals.push_back(
          {Refusal::Reason::kNotAsShown,
           "The source or the evidence has changed since this was shown, so nothing was written."});
    }
    if (options_.dry_run || !promotion.allowed) return promotion;
    Configuration whole = WithDefaults(setup_.settings, proposal_.changes);
    for (auto& [name, value] : whole) {
      if (source_ && !proposal_.changes.contains(name)) value = DefaultNow(name);
    }
    WriteTransaction transaction(database_);
    // Boards with an earlier firmware need the model that the set was measured with, even if it is no change here.
    if (const std::optional<ModelFile>& model = model_ ? model_ : source_model_)
      whole[kModelSetting] = KeepModel(database_, *model);
    const std::optional<int> version = promotion.from_version;
    promotion.id =
        AddPromotion(database_, {0, "", experiment_.row.id, version, version ? std::optional(*version + 1) : version,
                                 DumpJson(whole), DumpJson(promotion)});
    const auto commit = [&] { transaction.commit(); };
    source_ ? ApplyEdits(source_->folder(), edits_, commit) : commit();
    return promotion;
  }

 private:
  bool has_changes() const { return !changes_.empty() || model_; }

  std::string DefaultNow(const std::string& name) const {
    const SettingInfo& setting = FindSetting(setup_.settings, name);
    return source_ ? SourceDefault(*source_, setting).value_or(setting.default_value) : setting.default_value;
  }

  void CheckAgainstSource() {
    std::vector<std::string> differences;
    if (experiment_.row.settings_version != source_->version()) {
      differences.push_back(
          fmt::format("it ran on settings version {}, and the source is at {}",
                      experiment_.row.settings_version ? std::to_string(*experiment_.row.settings_version) : "unknown",
                      source_->version()));
    }
    for (const SettingInfo& setting : setup_.settings) {
      const std::optional<std::string> now = SourceDefault(*source_, setting);
      if (!now && changes_.contains(setting.name)) {
        throw InputError(fmt::format("{}: the source has no setting {}", source_->folder().string(), setting.name));
      }
      if (setting.affects_hearing && now != setting.default_value) {
        differences.push_back(
            fmt::format("{} was {} and is now {}", setting.name, setting.default_value, now.value_or("gone")));
      }
    }
    if (!differences.empty()) {
      proposal_.refusals.push_back(
          {Refusal::Reason::kStale,
           fmt::format("The defaults have changed since the experiment: {}.", Join(differences, "; "))});
    }
    std::erase_if(changes_, [&](const auto& change) { return DefaultNow(change.first) == change.second; });
    if (model_ == source_model_) model_.reset();
    if (!has_changes())
      proposal_.refusals.push_back({Refusal::Reason::kNoChange, "The source already has these defaults."});
  }

  void PlanEdits() {
    edits_ = source_->EditsFor(changes_);
    for (SourceEdit& edit : edits_) {
      if (std::optional<std::string> formatted = FormattedText(source_->folder(), edit)) {
        edit.after = std::move(*formatted);
      } else {
        AddNote(proposal_.notes,
                "clang-format could not be run, so the changed lines keep their wrapping. They build.");
      }
    }
    if (model_) edits_.push_back(source_->EditFor(*model_));
  }

  Promotion::Change ChangeOf(const std::string& name, const std::string& value) const {
    const SettingInfo& setting = FindSetting(setup_.settings, name);
    const std::string from = DefaultNow(name);
    const bool is_typed = setting.type == SettingInfo::Type::kBool || ParseNumber(from);
    return {name, is_typed ? TypedValue(setting, from) : SettingValue{from}, TypedValue(setting, value)};
  }

  Promotion::Evidence GatherEvidence() const {
    const ExperimentRow& row = experiment_.row;
    Promotion::Evidence evidence{row.kind, row.summary, row.simulated, row.plays, {}, setup_.devices};
    if (!experiment_.report) return evidence;
    evidence.summary = experiment_.report->verdict.summary;
    if (const Duel* duel = DuelIn(*experiment_.report)) evidence.duel = *duel;
    return evidence;
  }

  Promotion Outline() const {
    Promotion promotion;
    promotion.experiment = experiment_.row.id;
    promotion.refusals = proposal_.refusals;
    for (Refusal& refusal : promotion.refusals) {
      refusal.is_overridden = (refusal.override_by() != Refusal::Override::kNone && options_.force) ||
                              (refusal.override_by() == Refusal::Override::kAllowSimulated && options_.allow_simulated);
    }
    promotion.allowed = std::ranges::all_of(promotion.refusals, &Refusal::is_overridden);
    if (source_) {
      promotion.from_version = source_->version();
      promotion.firmware_dir = source_->folder().string();
      promotion.diff = UnifiedDiff(source_->folder().filename(), edits_);
    }
    for (const auto& [name, value] : changes_) promotion.changes.push_back(ChangeOf(name, value));
    if (model_) {
      promotion.changes.push_back(
          {kModelSetting, SettingValue{source_model_ ? source_model_->id() : ""}, SettingValue{model_->id()}});
    }
    promotion.evidence = GatherEvidence();
    promotion.notes = proposal_.notes;
    if (model_) promotion.notes.push_back(fmt::format("Model {}: {}", model_->id(), model_->summary()));
    promotion.allow_simulated = options_.allow_simulated;
    promotion.force = options_.force;
    if (const std::optional<ExperimentSpec>& spec = proposal_.validation) {
      promotion.validation = {*spec, fmt::format("{} --db {}", CommandLineOf(*spec), ShellWord(database_.path()))};
      promotion.validation_runs = FindValidationRuns(database_, experiment_.row, *spec);
    }
    promotion.promoted_as = FindPromotionFrom(database_, experiment_.row.id, promotion.validation_runs);
    promotion.by_hand = StockRecipeFor(model_ ? Configuration() : changes_);
    return promotion;
  }

  Database& database_;
  const PromoteOptions& options_;
  StoredExperiment experiment_;
  const Setup& setup_;
  Proposal proposal_;
  Configuration changes_;           // the proposal's, less what the source has already
  std::optional<ModelFile> model_;  // likewise
  std::optional<FirmwareSource> source_;
  std::optional<ModelFile> source_model_;
  std::vector<SourceEdit> edits_;
};

}  // namespace

Promotion Promote(Database& database, ExperimentId id, const PromoteOptions& options) {
  return Promoter(database, id, options).Run();
}

}  // namespace tactus
