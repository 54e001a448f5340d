#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "pipeline/demand/log/log_account.h"
#include "pipeline/demand/log/log_options.h"
#include "pipeline/demand/log/place_reader.h"
#include "pipeline/demand/snap/place_snapper.h"

namespace roadcut {

/// How the reading went. Nothing in it tells of a trip.
struct LogReading {
    LogAccount account;
    /// The columns in use, for people.
    std::string columns;
    /// Whether the places are the graph's own node ids, which change with the map.
    bool has_graph_ids = false;
    /// Empty unless something suggests a mistake.
    std::string warning;
    /// Further warnings: where the rows of the log or of its places could be read in another way.
    std::vector<std::string> doubts;
    /// The ids that a table lacks, for people, or empty. No build stores them.
    std::string unknown_ids;
};

/// Hands the usable places with their nodes to `take`, in the order of the file and whole rows at a time. Memory does
/// not grow with the rows. Throws a RunError that names the file, also if no place is usable.
LogReading read_trip_log(const TripLog& log, const LogGraph& graph,
                         const std::function<void(std::span<const LoggedPlace>)>& take);

}  // namespace roadcut
