#pragma once

#include <span>

#include "osm_import/collect/collected_map.h"
#include "osm_import/import.h"

namespace roadcut::osm {

/// Reads what the profiles need of the extracts and their changes, by way of the stored state if there is one. The
/// options have changes, if only empty ones, for each extract.
CollectedMap read_map(std::span<const Profile> profiles, const ImportOptions& options);

}  // namespace roadcut::osm
