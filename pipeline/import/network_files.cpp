#include "pipeline/import/network_files.h"

#include <algorithm>
#include <deque>

#include "osm_import/io/output_file.h"

namespace roadcut {
namespace {

template <typename Value>
NetworkFile file_of(std::string_view name, const std::vector<Value>& values) {
    return {name, std::as_bytes(std::span(values))};
}

std::vector<NetworkFile> shape_files(const osm::RoadShapes& shapes) {
    return {file_of("first_shape_point", shapes.first_point), file_of("shape_latitude", shapes.latitude),
            file_of("shape_longitude", shapes.longitude)};
}

}  // namespace

std::vector<NetworkFile> network_files(const osm::RoadNetwork& network) {
    std::vector<NetworkFile> files{file_of("first_out", network.first_out),
                                   file_of("head", network.head),
                                   file_of("latitude", network.latitude),
                                   file_of("longitude", network.longitude),
                                   file_of("geo_distance", network.geo_distance),
                                   file_of("travel_time", network.travel_time),
                                   file_of("osm_node_id", network.osm_node_id),
                                   file_of("osm_way_id", network.osm_way_id),
                                   file_of("forbidden_turn_from_arc", network.forbidden_turn_from_arc),
                                   file_of("forbidden_turn_to_arc", network.forbidden_turn_to_arc)};
    if (!network.shapes.first_point.empty()) std::ranges::copy(shape_files(network.shapes), std::back_inserter(files));
    return files;
}

void write_network(const osm::RoadNetwork& network, const std::filesystem::path& folder) {
    // No file gets its name before all are written, so that a full disk leaves an earlier network as it was.
    std::deque<OutputFile> outputs;
    for (const NetworkFile& file : network_files(network)) {
        OutputFile& output = outputs.emplace_back(folder / file.name);
        output.write_values(file.bytes);
        output.flush();
    }
    for (OutputFile& output : outputs) output.commit();
    if (!network.shapes.first_point.empty()) return;
    for (const NetworkFile& stale : shape_files(network.shapes)) std::filesystem::remove(folder / stale.name);
}

}  // namespace roadcut
