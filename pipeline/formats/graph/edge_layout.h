#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "pipeline/tables/table_top.h"

namespace roadcut {

enum class GraphText : std::uint8_t {
    kCounted,        ///< METIS, DIMACS or PACE, whose header counts the nodes. Also whatever is nothing at all.
    kRowsOfNumbers,  ///< METIS if it can be read so, but it looks like a list of edges too.
    kTable,
};

/// By the start of the text. No valid METIS, DIMACS or PACE file is taken for a table.
GraphText kind_of_graph_text(std::string_view start);

/// Where the edges stand in a table. Columns count from 0.
struct EdgeLayout {
    char separator = ',';
    /// Empty without a header.
    RowFields names;
    std::size_t from = 0;
    std::size_t to = 1;
    /// The fields of a row, or 0 if it may have any number.
    std::size_t width = 0;
    /// The line of the top where the edges begin.
    std::size_t first_line = 0;
};

/// `given` is empty, or has the two columns by name or number. Throws UnusableFile if the ends cannot be told.
EdgeLayout find_edge_layout(const TableTop& top, std::span<const std::string> given);

}  // namespace roadcut
