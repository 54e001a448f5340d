#include "pipeline/nightly/region_build.h"

#include <fmt/core.h>

#include <algorithm>
#include <exception>
#include <iterator>
#include <optional>

#include "osm_import/map_files.h"
#include "pipeline/nightly/assembly.h"
#include "pipeline/nightly/gates.h"
#include "pipeline/nightly/holding_back.h"
#include "pipeline/nightly/shut_gates.h"
#include "pipeline/nightly/switching.h"
#include "pipeline/publish/build_history.h"
#include "pipeline/publish/build_store.h"
#include "pipeline/publish/confirmation.h"
#include "pipeline/support/errors.h"
#include "pipeline/support/process.h"

namespace roadcut {
namespace {

class RegionBuild {
  public:
    RegionBuild(BuildFlags flags, Terminal& terminal) : flags_(flags), terminal_(terminal) {}

    void update(const Target& target, Outcome& outcome) {
        outcome.accept_changes = flags_.accept_changes;
        if (!target.region.faults.empty()) throw RunError(target.region.faults.begin()->second);
        // The first profile takes the lock and gets the map for all.
        if (!flags_.dry_run) {
            if (!lock_) lock_.emplace(target.region.folder);
            target.store.clear_remains();
        }
        if (!map_) get_map(target.region);
        if (!map_->news().empty()) {
            outcome.status = OutcomeStatus::kWouldBuild;
            outcome.reason = map_->news();
            return;
        }
        outcome.map = map_->position();
        if (flags_.fetch_only) {
            outcome.status = OutcomeStatus::kFetched;
            outcome.reason = "the map is ready";
            return;
        }

        if (!flags_.dry_run) import_->warn_of_patches(target);
        RollbackRecord rolled_back(target.store);
        const BuildPlan plan = plan_build(target, *map_, rolled_back, flags_.force);
        log_plan(target, plan);
        outcome.reason = plan.reason;
        outcome.status =
            plan.action == BuildPlan::Action::kBuild ? OutcomeStatus::kWouldBuild : OutcomeStatus::kSkipped;
        if (flags_.dry_run && plan.held_since && !flags_.accept_changes) {
            outcome.verdicts = {verdict_of_hold(*plan.held_since)};
        } else if (plan.action != BuildPlan::Action::kBuild) {
            judge_without_a_build(target, plan, outcome);
        } else if (!flags_.dry_run && !repeat_holding_back(target, plan, outcome)) {
            build(target, plan, rolled_back, outcome);
        }
        if (any_shut(outcome.verdicts)) announce_shut_gates(target, plan, outcome, terminal_);
        if (flags_.dry_run) return;

        if (outcome.status != OutcomeStatus::kBuilt) remember_shut_gates(target.store, outcome.verdicts);
        if (flags_.accept_changes) rolled_back.end_hold();
        outcome.on_publish_error = reload_if_due(target, terminal_);
        tidy_up(target, "an old build", [&] { prune_builds(target.store, rolled_back, target.region.keep); });
    }

  private:
    /// A map that cannot be had is not asked for again for the next profile.
    void get_map(const RegionConfig& region) {
        if (map_failure_) std::rethrow_exception(map_failure_);
        try {
            map_.emplace(region, FetchRules{flags_.offline, flags_.dry_run, flags_.run_started}, flags_.force,
                         terminal_);
        } catch (const std::exception&) {
            map_failure_ = std::current_exception();
            throw;
        }
        import_.emplace(*map_, terminal_);
        if (const MapPosition position = map_->position(); position.sequence_number && position.timestamp) {
            terminal_.info(fmt::format("{}: the map is at sequence number {}, of {}", region.name,
                                       *position.sequence_number, format_utc(*position.timestamp)));
        }
    }

    void log_plan(const Target& target, const BuildPlan& plan) {
        if (plan.published && !plan.published->is_whole()) {
            terminal_.warning(fmt::format("{}: {}", target.label(), plan.published->describe_faults()));
        }
        if (plan.action == BuildPlan::Action::kSkipRolledBack) {
            terminal_.warning(fmt::format("{}: skipped: {}", target.label(), plan.reason));
        } else if (plan.action == BuildPlan::Action::kSkipUnchanged && !flags_.dry_run) {
            terminal_.info(fmt::format("{}: skipped: {}", target.label(), plan.reason));
        }
    }

    /// Where nothing states the map's time, it is known only from the night that imported the map.
    static void note_map_time(const Manifest& imported, Outcome& outcome) {
        if (!outcome.map.timestamp) outcome.map.timestamp = osm::parse_utc(imported.map_timestamp.value_or(""));
    }

    /// The map's age and a hold fail also a night that has nothing to build.
    void judge_without_a_build(const Target& target, const BuildPlan& plan, Outcome& outcome) {
        const Manifest& published = plan.published.value().manifest.value();
        if (plan.action == BuildPlan::Action::kSkipUnchanged) {
            outcome.verdicts = judge_unchanged(published, target.region.gates);
            if (published.map_timestamp != read_manifest(plan.published->folder).map_timestamp)
                note_map_time(published, outcome);
        }
        const std::optional<std::string> map_timestamp =
            outcome.map.timestamp ? format_utc(*outcome.map.timestamp) : published.map_timestamp;
        std::ranges::move(judge_night(map_timestamp, plan.held_since, target.region.gates),
                          std::back_inserter(outcome.verdicts));
        if (flags_.accept_changes) accept_shut_gates(target, outcome.verdicts, terminal_);
        date_shut_gates(target.store, map_timestamp, outcome.verdicts);
    }

    /// Returns false unless the build that is held back is tonight's too.
    bool repeat_holding_back(const Target& target, const BuildPlan& plan, Outcome& outcome) {
        if (flags_.force || flags_.accept_changes) return false;
        std::optional<GateVerdicts> verdicts = verdicts_without_building(target, plan, outcome.map.timestamp);
        if (!verdicts) return false;
        terminal_.info(fmt::format("{}: nothing changed since the build that was held back", target.label()));
        outcome.verdicts = std::move(*verdicts);
        outcome.held_back_folder = std::filesystem::weakly_canonical(target.store.held_back_folder());
        note_map_time(read_manifest(outcome.held_back_folder), outcome);
        return true;
    }

    void build(const Target& target, const BuildPlan& plan, RollbackRecord& rolled_back, Outcome& outcome) {
        terminal_.info(fmt::format("{}: building: {}", target.label(), plan.reason));
        const StagingFolder staging(target.store);
        const auto [manifest, repeats_current] = assemble_build(
            target, plan, *import_, {flags_.accept_changes, flags_.run_started}, staging.path(), terminal_);
        outcome.verdicts = manifest.verdicts;
        throw_if_stop_requested();
        if (any_shut(manifest.verdicts)) {
            note_map_time(manifest, outcome);
            target.store.hold_back_staged();
            outcome.held_back_folder = std::filesystem::weakly_canonical(target.store.held_back_folder());
        } else if (repeats_current) {
            note_map_time(manifest, outcome);
            confirm(target, plan, manifest, outcome);
        } else {
            publish(target, plan, rolled_back, outcome);
        }
    }

    void confirm(const Target& target, const BuildPlan& plan, const Manifest& manifest, Outcome& outcome) {
        const BuildNumber current = target.store.current().value();
        confirm_build(target.store, current, plan.published.value().manifest.value(), manifest);
        outcome.status = OutcomeStatus::kSkipped;
        outcome.reason = fmt::format("{}, but the files are those of build {}", plan.reason, build_name(current));
        terminal_.info(fmt::format("{}: skipped: {}", target.label(), outcome.reason));
    }

    void publish(const Target& target, const BuildPlan& plan, RollbackRecord& rolled_back, Outcome& outcome) {
        remember_shut_gates(target.store, {});
        tidy_up(target, "the build that was held back", [&] { target.store.discard_held_back(); });
        note_reload_due(target);
        target.store.publish_staged(plan.number);
        outcome.status = OutcomeStatus::kBuilt;
        terminal_.info(fmt::format("{}: published build {} as {}", target.label(), build_name(plan.number),
                                   target.store.current_link().lexically_normal().string()));
        target.store.sync_current();
        rolled_back.pardon(plan.recipe);
    }

    /// What cannot be removed fails no night.
    void tidy_up(const Target& target, std::string_view what, const std::function<void()>& remove) {
        try {
            remove();
        } catch (const std::runtime_error& error) {
            throw_if_stop_requested();
            terminal_.warning(fmt::format("{}: cannot remove {}: {}", target.label(), what, describe(error)));
        }
    }

    BuildFlags flags_;
    Terminal& terminal_;
    std::optional<RegionLock> lock_;
    std::optional<RegionMap> map_;
    std::exception_ptr map_failure_;
    std::optional<RegionImport> import_;
};

}  // namespace

std::vector<Outcome> build_region(const RegionConfig& region, BuildFlags flags, Terminal& terminal) {
    RegionBuild build(flags, terminal);
    std::vector<Outcome> outcomes;
    for (const osm::Profile& profile : region.profiles) {
        const Target target{region, profile};
        outcomes.push_back(attempt(target, terminal, [&](Outcome& outcome) { build.update(target, outcome); }));
    }
    return outcomes;
}

}  // namespace roadcut
