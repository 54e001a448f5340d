#include <fmt/core.h>

#include <algorithm>

#include "pipeline/cli/commands.h"
#include "pipeline/cli/mistaken_paths.h"
#include "pipeline/config/separator_settings.h"
#include "pipeline/nightly/region_build.h"
#include "pipeline/nightly/region_list.h"
#include "pipeline/nightly/summary.h"

namespace roadcut {
namespace {

void warn_of_idle_settings(const RegionConfig& region, Terminal& terminal) {
    const OrderParameters parameters = region.order_parameters();
    for (const auto& [key, value] : region.separator) {
        const std::string_view why = why_setting_is_idle(parameters, key);
        if (!why.empty()) terminal.warning(fmt::format("{}: separator.{} has no effect: {}", region.name, key, why));
    }
}

class BuildCommand : public Command {
  public:
    [[nodiscard]] CommandHelp help() const override {
        return {"build",
                "Fetch, import, order and publish the regions of a YAML file",
                {"roadcut build regions.yaml", "roadcut build regions.yaml --dry-run  # what would be built, and why",
                 "roadcut build regions.yaml --region malta --accept-changes  # after a gate held it back"}};
    }

    void declare(Options& options) override {
        options.argument("CONFIG", config_, "The YAML file");
        options.texts("--region", "NAME", region_names_, "Only this region; may be repeated");
        options.flag("--force", flags_.force, "Build also what is unchanged or was rolled back");
        options.flag("--accept-changes", flags_.accept_changes, "Publish also what a gate would hold back");
        options.flag("--dry-run", flags_.dry_run, "Say what would be built and why, and write nothing");
        options.flag("--offline", flags_.offline, "Ask no server, and build from the maps that are stored");
        options.flag("--fetch-only", flags_.fetch_only, "Bring the stored maps up to date, and build nothing");
        options.flag("--list", list_, "Only check the file and list its regions");
        options.json(json_);
        options.threads();
    }

    ExitStatus run(Terminal& terminal) override {
        const std::vector<RegionConfig> regions = load_config_argument(config_, region_names_);
        for (const RegionConfig& region : regions) warn_of_idle_settings(region, terminal);
        if (list_) {
            print_regions(regions, json_, terminal);
            const auto is_sound = [](const RegionConfig& region) { return region.faults.empty(); };
            return std::all_of(regions.begin(), regions.end(), is_sound) ? ExitStatus::kSuccess : ExitStatus::kBadUsage;
        }
        std::vector<Outcome> outcomes;
        for (const RegionConfig& region : regions) {
            for (Outcome& outcome : build_region(region, flags_, terminal)) outcomes.push_back(std::move(outcome));
        }
        print_outcomes(outcomes, json_, terminal);
        return all_fine(outcomes) ? ExitStatus::kSuccess : ExitStatus::kFailure;
    }

  private:
    std::filesystem::path config_;
    std::vector<std::string> region_names_;
    BuildFlags flags_;
    bool list_ = false;
    bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> build_command() { return std::make_unique<BuildCommand>(); }

}  // namespace roadcut
