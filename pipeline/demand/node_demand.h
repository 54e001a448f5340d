#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "pipeline/demand/trip_log.h"
#include "pipeline/terminal/terminal.h"

namespace roadcut {

/// A log summed up by node. It still shows where single trips end, so it is never stored.
struct NodeDemand {
    std::vector<float> weight;
    /// Whatever their weight.
    std::vector<std::uint32_t> places;
    LogReading reading;
};

/// The same whatever the order of the rows and the number of threads. Throws as read_trip_log() does.
NodeDemand read_node_demand(const TripLog& log, const LogGraph& graph);

/// A log in two halves by row, of which an order may see only one.
struct HalvedDemand {
    std::vector<float> fitted;
    std::vector<float> held_back;
    std::uint64_t fitted_rows = 0;
    std::uint64_t held_back_rows = 0;
    LogReading reading;
};

/// A row's nodes and the seed decide its half. So equal trips stay together, and the order of the rows is of no
/// account.
HalvedDemand read_halved_demand(const TripLog& log, const LogGraph& graph, std::uint64_t seed);

/// Logs the counts, and the warning if there is one, after the label.
void log_reading(const LogReading& reading, std::string_view label, Terminal& terminal);

}  // namespace roadcut
