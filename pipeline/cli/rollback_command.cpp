#include <fmt/core.h>

#include "pipeline/cli/command.h"
#include "pipeline/cli/mistaken_paths.h"
#include "pipeline/cli/outcome_report.h"
#include "pipeline/nightly/outcome.h"
#include "pipeline/nightly/switching.h"
#include "pipeline/publish/build_store.h"
#include "pipeline/support/errors.h"
#include "pipeline/support/names.h"

namespace roadcut {
namespace {

class RollbackCommand : public Command {
  public:
    [[nodiscard]] CommandHelp help() const override {
        return {"rollback",
                "Make a region's previous build the current one again",
                {"roadcut rollback regions.yaml --region malta",
                 "roadcut rollback regions.yaml --region malta --profile bike",
                 "roadcut rollback regions.yaml --region malta --hold  # until a build with --accept-changes"}};
    }

    void declare(Options& options) override {
        options.argument("CONFIG", config_, "The YAML file");
        options.text("--region", "NAME", region_name_, "The region").required = true;
        options.add("--profile", "NAME", "Only this profile of the region",
                    [this](const std::string& name) { profile_name_ = name; });
        options.flag("--hold", hold_, "Let no night publish until one is built with --accept-changes");
        options.json(report_.prints_json);
    }

    ExitStatus run(Terminal& terminal) override {
        return report_.run(terminal, [&] { return roll_back_region(terminal); });
    }

  private:
    std::vector<Outcome> roll_back_region(Terminal& terminal) const {
        const RegionConfig region = load_config_argument(config_, {region_name_}).front();
        std::vector<Target> targets;
        std::vector<std::string_view> known;
        for (const osm::Profile& profile : region.profiles) {
            known.push_back(profile.name);
            if (profile.name == profile_name_.value_or(profile.name)) targets.push_back({region, profile});
        }
        if (profile_name_ && targets.empty()) {
            throw UsageError(fmt::format("{}: the region '{}' has no profile '{}'; {}", config_.string(), region.name,
                                         *profile_name_, suggest_name(*profile_name_, known)));
        }

        const std::set<std::string> left_alone = profile_name_ ? std::set<std::string>() : profiles_left_alone(region);
        std::optional<RegionLock> lock;
        std::vector<Outcome> outcomes;
        outcomes.reserve(targets.size());
        for (const Target& target : targets) {
            // As in a build, a lock that cannot be had fails each profile.
            Outcome outcome;
            if (!lock) outcome = attempt(target, terminal, [&](Outcome&) { lock.emplace(region.folder); });
            if (lock) outcome = roll_back(target, hold_, terminal);
            if (outcome.status == OutcomeStatus::kRolledBack && left_alone.contains(target.profile.name)) {
                terminal.warning(fmt::format(
                    "{}: the last night left this profile alone, but it went back too; --profile moves only "
                    "one, and 'build --force' publishes this one again",
                    target.label()));
                outcome.warnings = target.warnings(terminal);
            }
            outcomes.push_back(std::move(outcome));
        }
        return outcomes;
    }

    std::filesystem::path config_;
    std::string region_name_;
    std::optional<std::string> profile_name_;
    bool hold_ = false;
    OutcomeReport report_;
};

}  // namespace

std::unique_ptr<Command> rollback_command() { return std::make_unique<RollbackCommand>(); }

}  // namespace roadcut
