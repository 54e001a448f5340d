#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>

#include "cch_order/customize/contraction_hierarchy.h"
#include "pipeline/osrm/penalties.h"
#include "pipeline/osrm/segments.h"

// Our own files beside OSRM's: archives with a format version and a checksum. Each reader gives nothing for a file that
// is absent or damaged.
namespace roadcut::osrm {

/// Hashes of an extraction's turns.
struct GraphHashes {
    /// Of all that an order depends on.
    std::uint64_t structure = 0;
    /// Of what the top's order depends on beside that: costs and lanes.
    std::uint64_t costs = 0;
};

struct KeptOrder {
    GraphHashes graph;
    HierarchyOrder order;
};

void write_kept_order(const KeptOrder& kept, ArchiveWriter& archive);
/// Gives nothing for another format version, too.
std::optional<KeptOrder> read_kept_order(const std::filesystem::path& path);

/// The weights and durations from before any update. These cannot be made again, so the readers throw NewerFormat.
void write_original_segments(const Segments& segments, ArchiveWriter& archive);
/// Puts them in the place of the present ones, and resets the sources. After false, the segments have no values.
bool read_original_segments(const std::filesystem::path& path, Segments& segments);

void write_original_penalties(const Penalties& penalties, ArchiveWriter& archive);
std::optional<Penalties> read_original_penalties(const std::filesystem::path& path);

}  // namespace roadcut::osrm
