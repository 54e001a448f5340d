#include <fmt/core.h>

#include "pipeline/cli/commands.h"
#include "pipeline/nightly/summary.h"
#include "pipeline/publish/inspected_build.h"
#include "pipeline/support/clock.h"
#include "pipeline/support/errors.h"

namespace roadcut {

namespace fs = std::filesystem;

namespace {

void check_build_folder(const fs::path& folder, Outcome& outcome, Terminal& terminal) {
    const InspectedBuild build(folder);
    for (const auto& [name, fault] : build.faults) terminal.error(fault);
    outcome.folder = folder;
    outcome.manifest = build.manifest;
    if (build.manifest && build.is_whole()) {
        outcome.status = OutcomeStatus::kWhole;
        outcome.reason = fmt::format("{} files match the manifest", build.manifest->files.size());
    } else {
        outcome.status = OutcomeStatus::kDamaged;
        outcome.reason = build.describe_faults();
    }
}

class CheckCommand : public Command {
  public:
    [[nodiscard]] CommandHelp help() const override {
        return {"check",
                "Compare published builds with the checksums in their manifests",
                {"roadcut check out/malta/car/current", "roadcut check regions.yaml  # every current build"}};
    }

    void declare(Options& options) override {
        options.argument("BUILD_OR_CONFIG", path_, "The folder of a build, or a YAML file");
        options.texts("--region", "NAME", region_names_, "Only this region of the YAML file; may be repeated");
        options.json(json_);
    }

    ExitStatus run(Terminal& terminal) override {
        if (!fs::exists(path_)) throw RunError(fmt::format("{}: there is no such build or file", path_.string()));
        const std::vector<Outcome> outcomes =
            fs::is_directory(path_) ? std::vector{check_folder(terminal)} : check_regions(terminal);
        print_outcomes(outcomes, json_, terminal);
        return all_fine(outcomes) ? ExitStatus::kSuccess : ExitStatus::kFailure;
    }

  private:
    Outcome check_folder(Terminal& terminal) const {
        if (!region_names_.empty()) throw UsageError("--region goes with a YAML file, not with a folder");
        const Stopwatch stopwatch;
        Outcome outcome;
        const fs::path link = BuildStore(path_).current_link();
        // The link is followed once, since a build may move it at any moment.
        check_build_folder(fs::canonical(fs::is_symlink(link) ? link : path_), outcome, terminal);
        if (outcome.manifest) {
            outcome.region = outcome.manifest->region;
            outcome.profile = outcome.manifest->profile;
        }
        outcome.seconds = stopwatch.seconds();
        return outcome;
    }

    std::vector<Outcome> check_regions(Terminal& terminal) const {
        std::vector<Outcome> outcomes;
        for (const RegionConfig& region : load_regions(path_, region_names_)) {
            for (const osm::Profile& profile : region.profiles) {
                const Target target{region, profile};
                outcomes.push_back(attempt(target, terminal, [&](Outcome& outcome) {
                    const auto current = target.store.current();
                    if (!current) throw RunError("nothing is published; run 'roadcut build'");
                    check_build_folder(target.store.folder_of(*current), outcome, terminal);
                }));
            }
        }
        return outcomes;
    }

    fs::path path_;
    std::vector<std::string> region_names_;
    bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> check_command() { return std::make_unique<CheckCommand>(); }

}  // namespace roadcut
