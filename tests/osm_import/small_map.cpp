#include "tests/osm_import/small_map.h"

#include <map>

#include "pipeline/import/profiles.h"

namespace roadcut::testing {

const osm::Profile& built_in(const std::string& name) {
    static std::map<std::string, osm::Profile> profiles;
    if (!profiles.contains(name)) profiles[name] = load_profile(name);
    return profiles[name];
}

std::string nodes_in_a_row(int first, int last) {
    std::string text;
    for (int id = first; id <= last; ++id)
        text += "n" + std::to_string(id) + " x" + std::to_string(id / 100.0) + " y0\n";
    return text;
}

osm::ImportResult import_file(const std::filesystem::path& file, const osm::Profile& profile,
                              osm::ImportOptions options) {
    options.extracts.push_back(file);
    return osm::import_roads(profile, options);
}

osm::ImportResult import_map(std::string_view content, const osm::Profile& profile, osm::ImportOptions options) {
    TemporaryFolder folder;
    return import_file(folder.write("map", content), profile, std::move(options));
}

std::string refusal_of(const std::filesystem::path& file, const osm::Profile& profile, osm::ImportOptions options) {
    try {
        import_file(file, profile, std::move(options));
    } catch (const osm::ImportError& error) {
        return error.what();
    }
    return "imported";
}

std::string refusal_of_map(std::string_view content, const osm::Profile& profile, osm::ImportOptions options) {
    TemporaryFolder folder;
    return refusal_of(folder.write("map", content), profile, std::move(options));
}

Texts arcs_of(const osm::RoadNetwork& network) {
    Texts arcs;
    for (osm::NodeId tail = 0; tail < network.node_count(); ++tail) {
        for (osm::ArcId arc = network.first_out[tail]; arc < network.first_out[tail + 1]; ++arc) {
            arcs.push_back(std::to_string(network.osm_node_id[tail]) + ">" +
                           std::to_string(network.osm_node_id[network.head[arc]]));
        }
    }
    return arcs;
}

Texts turns_of(const osm::RoadNetwork& network) {
    const Texts arcs = arcs_of(network);
    Texts turns;
    for (std::size_t i = 0; i < network.forbidden_turn_from_arc.size(); ++i) {
        const osm::ArcId from = network.forbidden_turn_from_arc[i];
        const osm::ArcId to = network.forbidden_turn_to_arc.at(i);
        const osm::NodeId via = network.head[from];
        const bool joined = network.first_out[via] <= to && to < network.first_out[via + 1];
        turns.push_back(arcs[from] +
                        (joined ? ">" + std::to_string(network.osm_node_id[network.head[to]]) : " and " + arcs[to]));
    }
    return turns;
}

Texts counts_of(const osm::Tallies& tallies) {
    Texts counts;
    for (const auto& [name, tally] : tallies) counts.push_back(name + ":" + std::to_string(tally.count));
    return counts;
}

}  // namespace roadcut::testing
