#include "pipeline/formats/order_file.h"

#include <fmt/core.h>

#include <algorithm>

#include "cch_order/tree/elimination_tree.h"
#include "osm_import/io/output_file.h"
#include "osm_import/io/signature.h"
#include "pipeline/formats/id_files.h"
#include "pipeline/formats/order_encodings.h"
#include "pipeline/support/numbers.h"

namespace roadcut {

namespace fs = std::filesystem;

namespace {

constexpr std::array<std::string_view, 4> kPublishedOrderNames{"cch_perm", "cch_rank", "cch.iperm", "cch.sep.bin"};

std::string raw_order_bytes(std::span<const std::uint32_t> words) {
    return {reinterpret_cast<const char*>(words.data()), words.size_bytes()};
}

/// Raw orders abound in the lowest control characters, which no text has in any encoding.
bool is_text_order(std::string_view bytes) {
    return std::none_of(bytes.begin(), bytes.end(), [](char c) { return c > '\0' && c < '\t'; }) &&
           bytes.find_first_not_of('\0') != std::string_view::npos;
}

OrderFormat recognise_order_format(const fs::path& path, std::string_view bytes, std::span<const std::uint32_t> words) {
    const bool has_whole_words = bytes.size() == words.size_bytes();
    if (!has_whole_words || find_permutation_fault(words)) {
        if (has_sep_bin_layout(words) || path.string().ends_with(".sep.bin")) return OrderFormat::kSepBin;
        const bool is_packed = content_of(bytes) == Content::kGzip || content_of(bytes) == Content::kBzip2;
        if (is_text_order(bytes) || is_packed) return OrderFormat::kText;
    }
    return path.filename() == published_order_name(OrderFormat::kRank) ? OrderFormat::kRank : OrderFormat::kOrder;
}

}  // namespace

std::string_view order_format_name(OrderFormat format) {
    return kOrderFormatNames.at(static_cast<std::size_t>(format));
}

std::string_view published_order_name(OrderFormat format) {
    return kPublishedOrderNames.at(static_cast<std::size_t>(format));
}

std::string encode_order(const Graph& graph, std::span<const NodeId> order, OrderFormat format) {
    if (format == OrderFormat::kRank) return raw_order_bytes(invert_permutation(order));
    if (format == OrderFormat::kText) return encode_text_ranks(invert_permutation(order));
    if (format == OrderFormat::kSepBin) return raw_order_bytes(encode_sep_bin(separator_tree(graph, order)));
    return raw_order_bytes(order);
}

void write_order(const fs::path& path, const Graph& graph, std::span<const NodeId> order, OrderFormat format) {
    write_file(path, encode_order(graph, order, format));
}

StoredOrder read_stored_order(const fs::path& path, std::optional<OrderFormat> format, const IdIndex* ids) {
    const std::string bytes = read_file(path);
    std::vector<std::uint32_t> words(bytes.size() / sizeof(std::uint32_t));
    std::copy_n(bytes.begin(), words.size() * sizeof(std::uint32_t), reinterpret_cast<char*>(words.data()));

    StoredOrder stored;
    stored.format = format ? *format : recognise_order_format(path, bytes, words);
    if (stored.format == OrderFormat::kText && ids != nullptr) {
        stored.order = decode_id_order(bytes, path.string(), *ids);
        return stored;
    }
    if (stored.format == OrderFormat::kText) {
        LineScanner lines(path.string(), bytes);
        stored.order = invert_permutation(read_text_ranks(lines));
        return stored;
    }
    if (bytes.size() % sizeof(std::uint32_t) != 0) {
        throw RunError(
            fmt::format("{}: its {} bytes are no whole number of 4-byte values; the file is cut short, or "
                        "not in the format '{}'",
                        path.string(), format_count(bytes.size()), order_format_name(stored.format)));
    }
    if (stored.format == OrderFormat::kSepBin) {
        SeparatorTree tree = decode_sep_bin(words, path.string());
        stored.cells = std::move(tree.cells);
        words = std::move(tree.order);
    }
    if (const auto fault = find_permutation_fault(words)) {
        throw RunError(fmt::format("{}: entry {}: {}", path.string(), fault->position, fault->explanation));
    }
    stored.order = stored.format == OrderFormat::kRank ? invert_permutation(words) : std::move(words);
    return stored;
}

void check_order_length(const fs::path& path, std::span<const NodeId> order, NodeId node_count) {
    if (order.size() == node_count) return;
    if (order.empty())
        throw RunError(fmt::format("{}: it is empty; compute an order with 'roadcut order'", path.string()));
    throw RunError(
        fmt::format("{}: it orders {} nodes, but the graph has {}; it belongs to another graph, so compute "
                    "a new one with 'roadcut order'",
                    path.string(), format_count(order.size()), format_count(node_count)));
}

Order read_order(const fs::path& path, NodeId node_count, std::optional<OrderFormat> format) {
    Order order = read_stored_order(path, format).order;
    check_order_length(path, order, node_count);
    return order;
}

}  // namespace roadcut
