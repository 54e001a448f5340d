#pragma once

#include <span>
#include <vector>

#include "osm_import/common/road_network.h"

namespace roadcut::osm {

/// An arc between two of them leads to the lower number.
struct StrongComponents {
    std::vector<NodeId> component_of_node;
    /// In nodes, for each component.
    std::vector<NodeId> sizes;
};

StrongComponents find_strong_components(std::span<const ArcId> first_out, std::span<const NodeId> head);

}  // namespace roadcut::osm
