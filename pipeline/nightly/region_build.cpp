#include "pipeline/nightly/region_build.h"

#include <fmt/core.h>

#include <exception>
#include <optional>

#include "pipeline/nightly/assembly.h"
#include "pipeline/nightly/switching.h"
#include "pipeline/publish/build_history.h"
#include "pipeline/publish/build_store.h"
#include "pipeline/support/errors.h"
#include "pipeline/support/process.h"

namespace roadcut {
namespace {

class RegionBuild {
  public:
    RegionBuild(BuildFlags flags, Terminal& terminal) : flags_(flags), terminal_(terminal) {}

    void update(const Target& target, Outcome& outcome) {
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
        if (flags_.dry_run) return;

        if (plan.action == BuildPlan::Action::kBuild) build_and_publish(target, plan, rolled_back, outcome);
        outcome.on_publish_error = reload_if_due(target, terminal_);
        prune(target, rolled_back);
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
        } else if (!flags_.dry_run) {
            const bool builds = plan.action == BuildPlan::Action::kBuild;
            terminal_.info(fmt::format("{}: {}: {}", target.label(), builds ? "building" : "skipped", plan.reason));
        }
    }

    void build_and_publish(const Target& target, const BuildPlan& plan, RollbackRecord& rolled_back, Outcome& outcome) {
        const StagingFolder staging(target.store);
        try {
            assemble_build(target, plan, *import_, flags_.accept_changes, staging.path(), terminal_);
        } catch (const HeldBack& objections) {
            outcome.status = OutcomeStatus::kHeldBack;
            outcome.reason = objections.what();
            terminal_.error(fmt::format("{}: held back: {}.", target.label(), outcome.reason),
                            {"If that is intended, build this region with --accept-changes."});
            return;
        }
        throw_if_stop_requested();
        note_reload_due(target);
        const BuildNumber number = target.store.publish_staged(rolled_back.newest());
        outcome.status = OutcomeStatus::kBuilt;
        terminal_.info(fmt::format("{}: published build {} as {}", target.label(), build_name(number),
                                   target.store.current_link().lexically_normal().string()));
        target.store.sync_current();
        rolled_back.pardon(plan.recipe);
    }

    void prune(const Target& target, const RollbackRecord& rolled_back) {
        try {
            prune_builds(target.store, rolled_back, target.region.keep);
        } catch (const std::runtime_error& error) {
            throw_if_stop_requested();
            terminal_.warning(fmt::format("{}: cannot remove an old build: {}", target.label(), describe(error)));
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
