#include "pipeline/demand/node_demand.h"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "separator/support/random.h"

namespace roadcut {
namespace {

/// Sums in whole units, since those of floating-point numbers depend on their order.
class WeightSums {
  public:
    explicit WeightSums(const UndirectedInput& input)
        : units_(input.graph.node_count(), 0), arrival_(input.arrival_node) {}

    void add(const LoggedPlace& place) {
        const std::uint64_t units =
            std::max<std::uint64_t>(1, static_cast<std::uint64_t>(place.weight * kUnitsPerWeight));
        std::uint64_t& sum = units_[place.node];
        sum += std::min(units, std::numeric_limits<std::uint64_t>::max() - sum);
    }

    [[nodiscard]] std::vector<float> weights() const {
        std::vector<float> result(units_.size());
        std::ranges::transform(units_, result.begin(), [](std::uint64_t units) {
            return static_cast<float>(static_cast<double>(units) / kUnitsPerWeight);
        });
        // At a split junction, half of the trips start and the others arrive.
        for (NodeId node = 0; node < arrival_.size(); ++node) {
            if (arrival_[node] != node) result[arrival_[node]] += result[node] /= 2;
        }
        return result;
    }

  private:
    static constexpr double kUnitsPerWeight = 0x1p24;
    static_assert(kMaxLogWeight * kUnitsPerWeight < 0x1p64);

    std::vector<std::uint64_t> units_;
    std::span<const NodeId> arrival_;
};

}  // namespace

NodeDemand read_node_demand(const TripLog& log, const LogGraph& graph) {
    const NodeId nodes = graph.input.graph.node_count();
    WeightSums sums(graph.input);
    NodeDemand demand;
    demand.places.assign(nodes, 0);
    demand.reading = read_trip_log(log, graph, [&](std::span<const LoggedPlace> places) {
        for (const LoggedPlace& place : places) {
            sums.add(place);
            if (demand.places[place.node] < std::numeric_limits<std::uint32_t>::max()) ++demand.places[place.node];
        }
    });
    demand.weight = sums.weights();
    return demand;
}

HalvedDemand read_halved_demand(const TripLog& log, const LogGraph& graph, std::uint64_t seed) {
    WeightSums fitted(graph.input);
    WeightSums held_back(graph.input);
    HalvedDemand demand;
    demand.reading = read_trip_log(log, graph, [&](std::span<const LoggedPlace> places) {
        while (!places.empty()) {
            std::size_t size = 0;
            Seed nodes = 0;
            for (; size < places.size() && places[size].row == places.front().row; ++size) {
                nodes += derive_seed(seed, places[size].node);
            }
            const bool holds_back = derive_seed(nodes, 0) % 2 == 1;
            ++(holds_back ? demand.held_back_rows : demand.fitted_rows);
            for (const LoggedPlace& place : places.first(size)) (holds_back ? held_back : fitted).add(place);
            places = places.subspan(size);
        }
    });
    demand.fitted = fitted.weights();
    demand.held_back = held_back.weights();
    return demand;
}

void log_reading(const LogReading& reading, std::string_view label, Terminal& terminal) {
    terminal.info(fmt::format("{}: columns {}: {}", label, reading.columns, reading.account.summary()));
    for (const std::string& doubt : reading.doubts) terminal.warning(fmt::format("{}: {}", label, doubt));
    if (!reading.warning.empty()) terminal.warning(fmt::format("{}: {}", label, reading.warning));
    if (!reading.unknown_ids.empty()) terminal.warning(fmt::format("{}: {}", label, reading.unknown_ids));
}

}  // namespace roadcut
