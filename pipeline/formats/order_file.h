#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "cch_order/order.h"
#include "cch_order/tree/separator_tree.h"
#include "pipeline/tables/id_index.h"

namespace roadcut {

enum class OrderFormat {
    kOrder,   ///< u32 nodes by rank.
    kRank,    ///< u32 ranks by node.
    kText,    ///< Ranks by node, one a line: METIS's .iperm.
    kSepBin,  ///< The separator decomposition of routing-framework.
};

/// The names on the command line and in YAML, in the order of the enumeration.
inline constexpr std::array<std::string_view, 4> kOrderFormatNames{"order", "rank", "text", "sep-bin"};

std::string_view order_format_name(OrderFormat format);

/// The file's name in a published build: cch_perm, cch_rank, cch.iperm, cch.sep.bin.
std::string_view published_order_name(OrderFormat format);

/// The bytes of an order file. The graph matters only for kSepBin, which also renumbers an order that is no
/// depth-first post-order.
std::string encode_order(const Graph& graph, std::span<const NodeId> order, OrderFormat format);

/// Replaces the file in one step, or leaves it as it was.
void write_order(const std::filesystem::path& path, const Graph& graph, std::span<const NodeId> order,
                 OrderFormat format);

struct StoredOrder {
    OrderFormat format = OrderFormat::kOrder;
    Order order;
    std::vector<TreeCell> cells;  ///< Only of kSepBin.
};

/// Throws unless the file holds a permutation. Without a format, the content decides; only a raw rank file cannot be
/// told from a raw order that way, and is read as an order unless it is named cch_rank. With `ids`, a text lists
/// these instead of ranks.
StoredOrder read_stored_order(const std::filesystem::path& path, std::optional<OrderFormat> format = {},
                              const IdIndex* ids = nullptr);

/// The same, and throws unless the order has node_count nodes.
Order read_order(const std::filesystem::path& path, NodeId node_count, std::optional<OrderFormat> format = {});

/// Throws a RunError unless the order, which came from `path`, has node_count nodes.
void check_order_length(const std::filesystem::path& path, std::span<const NodeId> order, NodeId node_count);

}  // namespace roadcut
