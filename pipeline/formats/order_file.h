#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "cch_order/order.h"

namespace roadcut {

enum class OrderFormat {
    kOrder,   ///< u32 nodes by rank.
    kRank,    ///< u32 ranks by node.
    kText,    ///< Ranks by node, one a line: METIS's .iperm.
    kSepBin,  ///< The separator decomposition of routing-framework.
};

/// The names on the command line and in YAML: order, rank, text, sep-bin.
std::vector<std::string> order_format_names();
std::string_view order_format_name(OrderFormat format);
std::optional<OrderFormat> order_format_named(std::string_view name);

/// The file's name in a published build: cch_perm, cch_rank, cch.iperm, cch.sep.bin.
std::string_view published_order_name(OrderFormat format);

/// The bytes of an order file. The graph matters only for kSepBin, which also renumbers an order that is no
/// depth-first post-order.
std::string encode_order(const Graph& graph, std::span<const NodeId> order, OrderFormat format);

/// Replaces the file in one step, or leaves it as it was.
void write_order(const std::filesystem::path& path, const Graph& graph, std::span<const NodeId> order,
                 OrderFormat format);

/// Throws unless the file holds a permutation of node_count nodes. Without a format, the content decides; only a
/// raw rank file cannot be told from a raw order that way, and is read as an order unless it is named cch_rank.
Order read_order(const std::filesystem::path& path, NodeId node_count, std::optional<OrderFormat> format = {});

}  // namespace roadcut
