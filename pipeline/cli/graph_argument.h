#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "pipeline/cli/options.h"
#include "pipeline/formats/graph_file.h"
#include "pipeline/formats/order_file.h"
#include "pipeline/terminal/terminal.h"

namespace roadcut {

/// The argument GRAPH, with the options that say how to read a table.
class GraphArgument {
  public:
    void declare(Options& options);

    [[nodiscard]] const std::filesystem::path& path() const { return path_; }

    /// The first reading of a table says which columns it took, and warns of doubtful ids.
    [[nodiscard]] UndirectedInput read(GraphParts parts, Terminal& terminal);
    [[nodiscard]] DirectedInput read_directed(DirectedParts parts, Terminal& terminal);

    /// For a graph that is no table: the numbers of so many nodes or arcs, as its own files count them.
    [[nodiscard]] IdIndex numbers(std::size_t count) const;

  private:
    void tell_of(const std::optional<TableNodes>& table, Terminal& terminal);

    std::filesystem::path path_;
    std::vector<std::string> edge_columns_;
    std::optional<bool> edge_header_;
    bool has_told_ = false;
};

/// The option --format for an order. At most one of the two is set.
struct OrderFormatArgument {
    std::optional<OrderFormat> numbered;
    bool ids = false;

    Option& declare(Options& options, std::string help);
};

}  // namespace roadcut
