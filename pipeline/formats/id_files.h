#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "cch_order/order.h"
#include "pipeline/tables/id_index.h"

// Files that name nodes by the ids that the graph's own file gives them.

namespace roadcut {

/// The name of this format on the command line. No build publishes it.
inline constexpr std::string_view kIdsFormatName = "ids";

/// For a graph that is no table.
IdIndex numbers_as_ids(NodeId first, std::size_t count);

/// One id a line, the lowest rank first.
std::string encode_id_order(std::span<const NodeId> order, const IdIndex& ids);

/// Throws a RunError that begins with `name` unless the text has every id once.
Order decode_id_order(std::string_view bytes, const std::string& name, const IdIndex& ids);

/// An id as a field of a CSV file with commas.
std::string as_csv_field(std::string_view id);

}  // namespace roadcut
