#pragma once

#include <vector>

#include "pipeline/osrm/penalties.h"
#include "pipeline/osrm/segments.h"

// Every update starts from the extraction's own segments and penalties. OSRM's files hold them only until the first
// update, so that one keeps copies. Which of the two to take is told by their content alone: the extraction's values
// are those that add up to the costs of its nodes and turns, which no update changes. So neither a kill at any moment,
// nor a new extraction into the folder, nor a copy of it, nor osrm-partition's new numbers can mislead.
namespace roadcut::osrm {

struct OriginalSegments {
    Segments segments;
    std::vector<RoadSum> roads;
    /// They come from our copy, since OSRM's file holds an update.
    bool are_from_copy = false;
};

struct OriginalPenalties {
    Penalties penalties;
    bool are_from_copy = false;
};

/// Both throw a FileError if neither OSRM's files nor our copies have the extraction's values.
OriginalSegments find_original_segments(const FileSet& files, const Nodes& nodes);
OriginalPenalties find_original_penalties(const FileSet& files, const Nodes& nodes, const Turns& turns);

}  // namespace roadcut::osrm
