#pragma once

#include <memory>
#include <span>

#include "pipeline/demand/log/log_values.h"
#include "separator/graph/graph.h"

namespace roadcut {

/// Finds the node nearest to a place, in a k-d tree of nanoflann. Any number of threads may ask at once.
class NodeLocator {
  public:
    /// One value for each node, in degrees. Nodes that are not on the globe are never found.
    NodeLocator(std::span<const float> latitude, std::span<const float> longitude);
    NodeLocator(const NodeLocator&) = delete;
    NodeLocator& operator=(const NodeLocator&) = delete;
    ~NodeLocator();

    /// kNoNode if there is none within `reach` metres.
    [[nodiscard]] NodeId nearest(Place place, double reach) const;

  private:
    struct Index;
    std::unique_ptr<const Index> index_;
};

bool is_on_globe(Place place);

}  // namespace roadcut
