#pragma once

#include <filesystem>

#include "cch_order/tree/quality.h"
#include "pipeline/cli/graph_argument.h"
#include "pipeline/cli/options.h"
#include "pipeline/formats/graph_file.h"
#include "pipeline/formats/order_file.h"
#include "pipeline/terminal/terminal.h"

namespace roadcut {

/// A graph and an order that fits it.
struct OrderedGraph {
    DirectedInput input;
    Order order;
    bool turn_aware = false;  ///< The order is one of arcs.
    OrderQuality quality;
};

/// The arguments GRAPH and ORDER, with the options that say how to read the order.
class OrderedGraphArguments {
  public:
    void declare(Options& options);

    /// Warns if the order's inverse is far better, as when ranks were taken for an order.
    [[nodiscard]] OrderedGraph read(DirectedParts parts, Terminal& terminal);

    [[nodiscard]] GraphArgument& graph() { return graph_; }
    [[nodiscard]] const std::filesystem::path& order_path() const { return order_path_; }

  private:
    [[nodiscard]] StoredOrder read_order_of(const DirectedInput& input) const;
    [[nodiscard]] bool orders_arcs(const Order& order, const DirectedInput& input) const;
    [[nodiscard]] std::string_view remedy_for_inversion(OrderFormat format) const;

    GraphArgument graph_;
    std::filesystem::path order_path_;
    OrderFormatArgument format_;
    bool invert_ = false;
    bool turns_ = false;
};

}  // namespace roadcut
