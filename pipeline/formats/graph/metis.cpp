#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "pipeline/formats/graph/stored_graph.h"
#include "pipeline/support/numbers.h"

namespace roadcut {
namespace {

/// Loops and repeated edges need not be counted in the header, but a file cannot go on listing them for ever.
constexpr std::uint64_t kMostUncountedNeighbours = 10'000'000;

struct MetisHeader {
    std::uint64_t line = 0;
    std::uint64_t nodes = 0;
    std::uint64_t edges = 0;
    bool has_node_sizes = false;
    std::uint64_t weights_per_node = 0;
    bool has_edge_weights = false;
};

MetisHeader read_metis_header(LineScanner& lines) {
    MetisHeader header;
    header.line = lines.line_number();
    header.nodes = lines.number("a number of nodes", 0, kMostStoredNodes);
    header.edges = lines.number("a number of edges", 0, kMostStoredArcs / 2);
    if (lines.at_line_end()) return header;

    const std::string_view format = lines.word();
    if (format.size() > 3 || format.find_first_not_of("01") != std::string_view::npos) {
        lines.fail_expecting("a METIS weight format of up to three digits 0 or 1", format);
    }
    header.has_edge_weights = format.ends_with('1');
    header.has_node_sizes = format.size() == 3 && format.starts_with('1');
    const bool has_node_weights = format.size() >= 2 && format[format.size() - 2] == '1';
    const std::uint64_t count = lines.at_line_end() ? 0 : lines.number("a count of node weights", 0, kMostStoredNodes);
    if (count > 0 && !has_node_weights) {
        lines.fail("the header counts node weights, but its weight format has none; the format must be 10 or 11");
    }
    header.weights_per_node = has_node_weights ? std::max<std::uint64_t>(count, 1) : 0;
    lines.expect_line_end();
    return header;
}

void read_metis_node(LineScanner& lines, const MetisHeader& header, bool with_weights, StoredGraph& graph) {
    const auto read_weight = [&](std::string_view what, bool keep, std::vector<FileWeight>& weights) {
        const std::uint64_t weight = lines.number(what, 0, keep ? kMostFileWeight : UINT64_MAX);
        if (keep) weights.push_back(static_cast<FileWeight>(weight));
    };
    if (header.has_node_sizes) read_weight("a node size", false, graph.node_weight);
    for (std::uint64_t i = 0; i < header.weights_per_node; ++i) {
        read_weight("a node weight", with_weights && i == 0, graph.node_weight);
    }
    const std::uint64_t most_neighbours = 4 * header.edges + kMostUncountedNeighbours;
    while (!lines.at_line_end()) {
        if (graph.head.size() == most_neighbours) {
            lines.fail(
                fmt::format("the nodes list far more than the {} edges that line {} promises; correct the header",
                            format_count(header.edges), header.line));
        }
        graph.head.push_back(static_cast<NodeId>(lines.number("a node id", 1, header.nodes) - 1));
        if (header.has_edge_weights) read_weight("an edge weight", with_weights, graph.arc_weight);
    }
    if (graph.head.size() > kMostStoredArcs) lines.fail("the graph has more than 2^31 arcs; split it");
    graph.first_out.push_back(static_cast<ArcId>(graph.head.size()));
}

/// The format has no loops, repeated edges or edges listed at one end, so writers differ in how they count them.
bool is_some_count_of_edges(std::uint64_t count, const StoredGraph& graph) {
    if (count == graph.head.size() / 2) return true;
    std::uint64_t loops_and_repeats = 0;
    std::vector<NodeId> last_listed_by(graph.node_count(), kNoNode);
    for (NodeId v = 0; v < graph.node_count(); ++v) {
        last_listed_by[v] = v;
        for (ArcId a = graph.first_out[v]; a < graph.first_out[v + 1]; ++a) {
            if (std::exchange(last_listed_by[graph.head[a]], v) == v) ++loops_and_repeats;
        }
    }
    const std::uint64_t distinct = simple_graph(graph.first_out, graph.head).arc_count() / 2;
    return count >= distinct && count <= distinct + loops_and_repeats;
}

}  // namespace

StoredGraph read_metis(LineScanner& lines, bool with_weights) {
    const MetisHeader header = read_metis_header(lines);
    StoredGraph graph;
    graph.first_out.reserve(trusted_count(header.nodes + 1));
    graph.head.reserve(trusted_count(2 * header.edges));
    while (graph.node_count() < header.nodes) {
        if (!lines.next_line()) {
            lines.fail(
                fmt::format("the file ends after {} of the {} nodes that line {} promises; it is cut short, or lacks "
                            "the empty line that a node without neighbours needs",
                            format_count(graph.node_count()), format_count(header.nodes), header.line));
        }
        if (lines.peek() != '%') read_metis_node(lines, header, with_weights, graph);
    }
    if (lines.next_filled_line("%")) {
        lines.fail(
            fmt::format("there are more than the {} nodes that line {} promises; note that an empty line is a "
                        "node without neighbours",
                        format_count(header.nodes), header.line));
    }
    if (!is_some_count_of_edges(header.edges, graph)) {
        lines.fail_at(header.line, fmt::format("the header promises {} edges, each listed at both ends, but the nodes "
                                               "list {} neighbours; correct its count or its weight format",
                                               format_count(header.edges), format_count(graph.head.size())));
    }
    return graph;
}

}  // namespace roadcut
