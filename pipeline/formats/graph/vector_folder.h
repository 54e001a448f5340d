#pragma once

#include <filesystem>
#include <string>

#include "pipeline/formats/graph/stored_graph.h"

// A folder of RoutingKit vectors. Each of them may be gzipped, with .gz after its name.

namespace roadcut {

StoredGraph read_folder_arcs(const std::filesystem::path& folder);

/// Each of these adds to a graph that has its arcs already, and does nothing if the folder has no such vectors.
void read_folder_coordinates(const std::filesystem::path& folder, UndirectedInput& input);
void read_folder_turns(const std::filesystem::path& folder, DirectedInput& input);

/// Without a name, takes travel_time or else geo_distance, if there is one.
void read_folder_weights(const std::filesystem::path& folder, const std::string& name, DirectedInput& input);

}  // namespace roadcut
