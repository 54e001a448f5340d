#include <fmt/core.h>

#include <algorithm>

#include "pipeline/cli/command.h"
#include "pipeline/cli/mistaken_paths.h"
#include "pipeline/cli/outcome_report.h"
#include "pipeline/nightly/outcome.h"
#include "pipeline/publish/inspected_build.h"
#include "pipeline/support/clock.h"
#include "pipeline/support/errors.h"

namespace roadcut {

namespace fs = std::filesystem;

namespace {

/// Reaches out/REGION/PROFILE from the folder of the YAML file.
constexpr int kDeepestBuildSearch = 3;

/// A build that lost its manifest is still known by its report, or by where it lies.
bool is_build_folder(const fs::path& folder) {
    std::error_code ignored;
    const fs::path real = fs::canonical(folder, ignored);
    const bool has_graph = fs::exists(real / "first_out", ignored) || fs::exists(real / "cch_perm", ignored);
    return (has_graph && (fs::exists(real / kManifestName, ignored) || fs::exists(real / kReportName, ignored))) ||
           is_published_build(real);
}

/// Of a profile's builds, only the current one counts. A link is followed once, since a build may move it at any
/// moment.
void find_builds(const fs::path& folder, int depth, std::vector<fs::path>& builds) {
    const fs::path link = BuildStore(folder).current_link();
    std::error_code unreadable;
    if (fs::is_symlink(link, unreadable)) {
        builds.push_back(fs::weakly_canonical(folder / fs::read_symlink(link)));
    } else if (is_build_folder(folder)) {
        builds.push_back(fs::canonical(folder));
    } else if (depth > 0) {
        for (const fs::directory_entry& entry : fs::directory_iterator(folder, unreadable)) {
            if (!entry.is_directory(unreadable) || entry.path().filename().string().starts_with('.')) continue;
            if (is_held_back_build(entry)) continue;
            find_builds(entry, depth - 1, builds);
        }
    }
}

void check_build_folder(const fs::path& folder, Outcome& outcome, Terminal& terminal) {
    const InspectedBuild build(folder);
    for (const auto& [name, fault] : build.faults) terminal.error(fault);
    outcome.folder = folder;
    outcome.manifest = build.manifest;
    if (build.manifest && build.is_whole()) {
        outcome.status = OutcomeStatus::kWhole;
        outcome.reason = fmt::format("{} files match the manifest", build.manifest->files.size());
        if (build.manifest->held_back_by) outcome.reason += ", but this build was held back, and is for no engine";
    } else {
        outcome.status = OutcomeStatus::kDamaged;
        outcome.reason = build.describe_faults();
    }
}

Outcome check_found_build(const fs::path& folder, Terminal& terminal) {
    const Stopwatch stopwatch;
    Outcome outcome;
    try {
        check_build_folder(folder, outcome, terminal);
    } catch (const std::runtime_error& error) {
        throw_if_stop_requested();
        outcome.reason = describe(error);
        terminal.error(outcome.reason);
    }
    if (outcome.manifest) {
        outcome.region = outcome.manifest->region;
        outcome.profile = outcome.manifest->profile;
    }
    outcome.seconds = stopwatch.seconds();
    return outcome;
}

class CheckCommand : public Command {
  public:
    [[nodiscard]] CommandHelp help() const override {
        return {"check",
                "Compare published builds with the checksums in their manifests",
                {"roadcut check out/malta/car/current", "roadcut check out  # every current build in it",
                 "roadcut check regions.yaml  # those of its regions"}};
    }

    void declare(Options& options) override {
        options.argument("BUILD_OR_CONFIG", path_, "A build, a folder with builds in it, or a YAML file");
        options.texts("--region", "NAME", region_names_, "Only this region of the YAML file; may be repeated");
        options.json(report_.prints_json);
    }

    ExitStatus run(Terminal& terminal) override {
        return report_.run(terminal, [&] {
            if (!fs::exists(path_)) throw RunError(fmt::format("{}: there is no such build or file", path_.string()));
            return fs::is_directory(path_) ? check_folders(terminal) : check_regions(terminal);
        });
    }

  private:
    std::vector<Outcome> check_folders(Terminal& terminal) const {
        std::vector<fs::path> builds;
        find_builds(path_, kDeepestBuildSearch, builds);
        if (builds.empty()) {
            throw RunError(
                fmt::format("{}: there is no build in this folder; name a build such as "
                            "out/malta/car/current, the output folder, or the YAML file",
                            path_.string()));
        }
        if (!region_names_.empty()) throw UsageError("--region goes with a YAML file, not with a folder");
        std::sort(builds.begin(), builds.end());
        std::vector<Outcome> outcomes(builds.size());
        for (std::size_t i = 0; i < builds.size(); ++i) outcomes[i] = check_found_build(builds[i], terminal);
        return outcomes;
    }

    std::vector<Outcome> check_regions(Terminal& terminal) const {
        std::vector<Outcome> outcomes;
        for (const RegionConfig& region : load_config_argument(path_, region_names_)) {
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
    OutcomeReport report_;
};

}  // namespace

std::unique_ptr<Command> check_command() { return std::make_unique<CheckCommand>(); }

}  // namespace roadcut
