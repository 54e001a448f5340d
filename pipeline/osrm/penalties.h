#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "pipeline/osrm/extraction.h"
#include "pipeline/osrm/staged_files.h"

namespace roadcut::osrm {

/// What each turn costs beyond its road, by the turn's id.
struct Penalties {
    std::vector<std::int16_t> weights;
    std::vector<std::int16_t> durations;
};

Penalties read_penalties(const FileSet& files, const Turns& turns);
void write_penalties(const Penalties& penalties, const FileSet& files, StagedFiles& staged);

/// Whether they are those with which the turns were extracted.
bool are_penalties_of(const Penalties& penalties, const Turns& turns, const Nodes& nodes);

}  // namespace roadcut::osrm
