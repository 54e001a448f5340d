#pragma once

#include <cstddef>
#include <deque>
#include <filesystem>
#include <span>
#include <string_view>
#include <vector>

#include "osm_import/common/road_network.h"
#include "osm_import/io/output_file.h"

namespace roadcut {

/// One vector of a network, as the file that holds it.
struct NetworkFile {
    std::string_view name;
    std::span<const std::byte> bytes;
};

/// All that a network may have.
std::vector<std::string_view> network_file_names();

/// Views into the network. Shapes and the origins of split junctions are there only if it has them.
std::vector<NetworkFile> network_files(const osm::RoadNetwork& network);

/// Writes those files, and leaves it to the caller to commit them.
[[nodiscard]] std::deque<OutputFile> write_uncommitted(const osm::RoadNetwork& network,
                                                       const std::filesystem::path& folder);

/// Writes those files, checked and synced, into a folder that nobody reads yet. They replace an earlier network.
void write_network(const osm::RoadNetwork& network, const std::filesystem::path& folder);

enum class OsmIds { kRead, kSkip };

/// Reads what a route needs from a folder of RoutingKit vectors, as a plain network even if its junctions are split.
/// What the folder lacks stays empty, such as OSM ids, shapes or flags. Throws a RunError that names the vector at
/// fault.
osm::RoadNetwork read_network(const std::filesystem::path& folder, OsmIds ids = OsmIds::kRead);

}  // namespace roadcut
