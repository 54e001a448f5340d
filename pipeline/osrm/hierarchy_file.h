#pragma once

#include <cstdint>
#include <filesystem>
#include <span>

#include "cch_order/customize/contraction_hierarchy.h"
#include "pipeline/osrm/archive.h"
#include "pipeline/osrm/extraction.h"

namespace roadcut::osrm {

/// The file .hsgr: an edge for each arc, and a filter of the edges for each lane. Throws PathCostOverflow for a
/// duration, and a RunError for a number of edges, that it cannot hold.
void write_hierarchy(const ContractionHierarchy& hierarchy, const Profile& profile, std::uint32_t connectivity_checksum,
                     ArchiveWriter& archive);

/// The file .datasource_names, from which a route's annotations name the profile and the speed files.
void write_source_names(std::span<const std::filesystem::path> speed_files, ArchiveWriter& archive);

}  // namespace roadcut::osrm
