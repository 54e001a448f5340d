#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "osm_import/io/output_file.h"
#include "pipeline/cli/command.h"
#include "pipeline/cli/mistaken_paths.h"
#include "pipeline/diff/network_diff.h"
#include "pipeline/formats/graph_file.h"
#include "pipeline/import/network_files.h"
#include "pipeline/publish/manifest.h"
#include "pipeline/stored/stored_json.h"
#include "pipeline/support/errors.h"
#include "pipeline/support/numbers.h"
#include "separator/support/tasks.h"

namespace roadcut {
namespace {

osm::RoadNetwork read_network_with_ids(const std::filesystem::path& folder) {
    osm::RoadNetwork network = read_network(folder);
    if (NetworkDiff::can_compare(network)) return network;
    throw RunError(
        folder.string() +
        ": a diff needs the vectors osm_way_id and osm_node_id, the second in ascending order; name a folder "
        "that 'roadcut import' or 'roadcut build' wrote");
}

/// Adds the probes that a build was judged by, but for those of a name that is there. An import has none.
void add_probes_of_build(const std::filesystem::path& folder, std::vector<DiffProbe>& probes, Terminal& terminal) {
    if (!std::filesystem::exists(folder / kManifestName)) return;
    const auto place = [](const Json& pair) { return Place{pair.at(0), pair.at(1)}; };
    try {
        read_stored_json(folder / kManifestName, [&](const Json& manifest) {
            for (const Json& probe : manifest.value("probes", Json::array())) {
                const std::string name = probe.at("name");
                if (std::ranges::count(probes, name, &DiffProbe::name) == 0)
                    probes.push_back({name, place(probe.at("from")), place(probe.at("to"))});
            }
        });
    } catch (const RunError& error) {
        terminal.warning(fmt::format("{}; its probes are left out", error.what()));
    }
}

Json counts_by_kind(std::span<const RoadChange> changes) {
    std::map<ChangeKind, std::uint64_t> counts;
    for (const RoadChange& change : changes) ++counts[change.kind];
    Json json = Json::object();
    for (const auto& [kind, count] : counts) json[std::string(change_kind_name(kind))] = count;
    return json;
}

std::string diff_listing(std::span<const RoadChange> changes) {
    if (changes.empty()) return "No road changed.";
    std::vector<std::string> counts;
    const Json by_kind = counts_by_kind(changes);
    for (const auto& kind : by_kind.items()) counts.push_back(kind.key() + " " + format_count(kind.value()));
    std::string text = fmt::format("{} change{}: {}\n", format_count(changes.size()), changes.size() == 1 ? "" : "s",
                                   fmt::join(counts, ", "));
    for (const RoadChange& change : changes) text += as_one_line(change_text(change)) + '\n';
    return text;
}

class DiffCommand final : public Command {
  public:
    [[nodiscard]] CommandHelp help() const override {
        return {"diff",
                "List the ways and turn bans that differ between two builds, the most important first",
                {"roadcut diff out/malta/car/current out/malta/car/held_back",
                 "roadcut diff out/malta/car/builds/000007 out/malta/car/current --geojson changes.geojson"}};
    }

    void declare(Options& options) override {
        options.argument("OLD", old_folder_, "A folder that 'import' or 'build' wrote");
        options.argument("NEW", new_folder_, "Another, of the same region and profile");
        options.path("--geojson", "FILE", geojson_, "Also write the changed roads to this file");
        options.json(json_);
        options.threads();
    }

    ExitStatus run(Terminal& terminal) override {
        if (!geojson_.empty()) {
            refuse_published_output(geojson_);
            refuse_to_overwrite_input(geojson_);
            refuse_to_overwrite_graph(old_folder_, geojson_);
            refuse_to_overwrite_graph(new_folder_, geojson_);
        }
        osm::RoadNetwork before;
        osm::RoadNetwork after;
        run_both([&] { before = read_network_with_ids(old_folder_); },
                 [&] { after = read_network_with_ids(new_folder_); });
        std::vector<DiffProbe> probes;
        add_probes_of_build(new_folder_, probes, terminal);
        add_probes_of_build(old_folder_, probes, terminal);

        const NetworkDiff diff(before, after, probes);
        const std::vector<RoadChange>& changes = diff.changes();
        if (!geojson_.empty()) write_file(geojson_, json_text(changes_geojson(changes)));
        terminal.result(json_ ? json_text({{"counts", counts_by_kind(changes)}, {"changes", changes_json(changes)}})
                              : diff_listing(changes));
        return ExitStatus::kSuccess;
    }

  private:
    std::filesystem::path old_folder_;
    std::filesystem::path new_folder_;
    std::filesystem::path geojson_;
    bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> diff_command() { return std::make_unique<DiffCommand>(); }

}  // namespace roadcut
