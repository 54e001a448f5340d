#pragma once

#include "separator/flow/flow_network.h"

namespace roadcut {

/// Shortest augmenting paths, led by distance labels that are raised on the way and recomputed now and then.
class MaxFlowSolver {
  public:
    /// Makes the network's flow maximum, and returns how much it added. No edge may join the two terminals.
    Cost augment(FlowNetwork& network);

    /// After augment: whether the port is on the sink's side of every minimum cut.
    [[nodiscard]] bool reaches_sink(Port port) const { return distance_[port] != kUnreachable; }

  private:
    static constexpr std::uint32_t kUnreachable = std::numeric_limits<std::uint32_t>::max() - 1;

    void find_terminal_ports(const FlowNetwork& network);
    void compute_distances(const FlowNetwork& network);
    Cost drain(FlowNetwork& network, Port start, std::int64_t& work_left);
    Cost push_along_path(FlowNetwork& network);
    void relabel(const FlowNetwork& network, Port port);

    std::vector<std::uint32_t> distance_;
    std::vector<ArcId> current_step_;
    std::vector<Port> starts_;  ///< Ports of the source that have a step out of it.
    std::vector<Port> ends_;    ///< The same for the sink.
    std::vector<Port> queue_;
    std::vector<Port> path_;
};

}  // namespace roadcut
