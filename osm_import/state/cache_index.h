#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "osm_import/read/readers.h"

namespace roadcut::osm {

/// A stretch of the cache's data file.
struct CachedBytes {
    std::uint64_t offset = 0;
    std::uint64_t size = 0;
    std::uint32_t checksum = 0;
};

/// A PBF block, not packed, with objects from one extract.
struct CachedBlock {
    std::size_t extract = 0;
    CachedBytes bytes;
    BlockSummary summary;
};

/// What a RoadCache holds, and where.
struct CacheIndex {
    /// For each extract.
    std::vector<std::string> extract_ids;
    std::vector<FileNotes> notes;

    /// The cache has every relation, and every way with one of these keys.
    std::vector<std::string> way_keys;
    /// Lists of ids, as varints of their differences. The cache has every copy of these objects, if they have any.
    ByKind<std::vector<CachedBytes>> covered_ids;
    std::vector<CachedBlock> blocks;
    /// What lies beyond it in the data file is left from an import that did not finish.
    std::uint64_t data_size = 0;
};

/// Empty if the file is absent or of another version. Throws DamagedState.
std::optional<CacheIndex> load_cache_index(const std::filesystem::path& file);
void store_cache_index(CacheIndex index, const std::filesystem::path& file);

}  // namespace roadcut::osm
