#include "osm_import/import.h"

#include <fmt/format.h>

#include "osm_import/collect/read_road_map.h"
#include "osm_import/graph/build_network.h"

namespace roadcut::osm {
namespace {

[[noreturn]] void refuse_map(const ImportOptions& options, const std::string& problem) {
    std::string files;
    for (const std::filesystem::path& file : options.extracts) files += (files.empty() ? "" : ", ") + file.string();
    throw ImportError(files + ": " + problem);
}

std::string why_no_roads(const ImportAccount& account) {
    if (account.components.dropped > 0) return "every component is smaller than the minimum size; lower it";
    if (account.nodes_outside_clip > 0)
        return "all lie outside the clip region; check that it has longitude before latitude";
    if (account.absent_nodes.count > 0) return "their nodes are absent; export the ways together with their nodes";
    if (!account.ways_rejected.empty()) return "it rejects every way; try another profile";
    return "no way has a highway tag; check how the extract was filtered";
}

}  // namespace

ImportResult import_roads(const Profile& profile, const ImportOptions& options) {
    if (options.extracts.empty()) throw ImportError("no extract is given");
    ImportResult result;
    ImportAccount& account = result.account;
    const Monitor monitor(options);

    RoadMap map = read_road_map(profile, options, monitor.part(0, 0.75), account);
    if (profile.rules == Rules::kRoutingKit && account.absent_nodes.count > 0) {
        refuse_map(options,
                   fmt::format("roads name absent nodes ({} of them, such as {}). RoutingKit would put them at 0,0, so "
                               "its graph is wrong and the profile '{}' does not reproduce it; use the profile 'car', "
                               "or an extract with complete ways",
                               account.absent_nodes.count, account.absent_nodes.examples.front(), profile.name));
    }

    result.network = build_network(std::move(map), profile, options, monitor.part(0.75, 1), account);
    if (result.network.head.empty())
        refuse_map(options, fmt::format("no roads for the profile '{}': {}", profile.name, why_no_roads(account)));
    monitor.reached(1);
    return result;
}

}  // namespace roadcut::osm
