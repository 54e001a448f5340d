#pragma once

#include <memory>
#include <span>
#include <vector>

#include "separator/graph/graph.h"

namespace roadcut {

/// A queue of nodes that grows breadth-first.
///
/// Whether a node is new cannot be predicted, so the search has no branch for it. Then the place of each write depends
/// on the read before, and many virtual machines let no read overtake such a write. So the search works in batches,
/// and does all the reads that it can before the writes.
class BreadthFirstSearch {
  public:
    /// Empties the queue, and opens the nodes from `begin` up to, not including, `end`. No others are ever entered.
    void reset(NodeId begin, NodeId end);
    void close(NodeId v) { is_open_[v - begin_] = 0; }
    [[nodiscard]] bool is_open(NodeId v) const { return is_open_[v - begin_] != 0; }

    /// Closes an open node, and appends it to the queue.
    void enter(NodeId v);
    /// The same for the open neighbours of some nodes, which may be part of the queue.
    void enter_neighbours(const Graph& graph, std::span<const NodeId> nodes);

    [[nodiscard]] std::span<const NodeId> queue() const { return {queue_.get(), size_}; }

  private:
    NodeId begin_ = 0;
    std::vector<std::uint8_t> is_open_;  ///< The last stands for all nodes outside.
    std::unique_ptr<NodeId[]> queue_;    ///< Unlike a vector, it takes no time for what is never used.
    std::size_t capacity_ = 0;
    std::size_t size_ = 0;
};

}  // namespace roadcut
