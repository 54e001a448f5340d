#pragma once

#include <algorithm>
#include <cstdint>
#include <filesystem>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "pipeline/formats/graph/edge_layout.h"
#include "pipeline/formats/graph_file.h"
#include "pipeline/formats/line_scanner.h"

namespace roadcut {

/// Node ids stay within the signed 32 bits that engines use. Arcs do too, so that their reverses fit beside them.
inline constexpr std::uint64_t kMostStoredNodes = std::numeric_limits<std::int32_t>::max();
inline constexpr std::uint64_t kMostStoredArcs = std::numeric_limits<std::int32_t>::max();
inline constexpr std::uint64_t kMostFileWeight = std::numeric_limits<FileWeight>::max();

/// How many values to reserve room for on the word of a header alone. Beyond that, vectors grow as the body arrives.
constexpr std::size_t trusted_count(std::uint64_t promised) { return std::min<std::uint64_t>(promised, 1U << 22U); }

/// The arcs of any format, grouped by tail, with all ids in range. Weights are empty unless they were asked for.
struct StoredGraph {
    std::vector<ArcId> first_out{0};
    std::vector<NodeId> head;
    std::vector<FileWeight> arc_weight;
    std::vector<FileWeight> node_weight;
    std::optional<TableNodes> table;

    [[nodiscard]] NodeId node_count() const { return static_cast<NodeId>(first_out.size() - 1); }
};

struct ListedArcs {
    std::vector<NodeId> tail;
    std::vector<NodeId> head;
    std::vector<FileWeight> weight;
};

/// The arcs of each tail keep their sequence.
StoredGraph group_by_tail(std::uint64_t nodes, const ListedArcs& arcs);

inline constexpr FileWeight kClosedTableWeight = std::numeric_limits<FileWeight>::max();

/// Reads a table from a scanner that has not moved. A row is an arc; for routing it is two, with the weight of the
/// named column or of one that is named like a length.
StoredGraph read_edge_table(LineScanner& file, const GivenLayout& given, bool for_routing,
                            const std::string& weight_name);

/// Reads a METIS graph from a scanner that stands at its header.
StoredGraph read_metis(LineScanner& lines, bool with_weights);

/// Reads a DIMACS graph, or one in the PACE format that derives from it, from a scanner that stands at the line
/// that begins with "p". An undirected edge becomes two arcs.
StoredGraph read_dimacs(LineScanner& lines, bool with_weights);

/// Fills in latitude and longitude if x.co or x.co.gz lies beside a graph file named x.gr or x.gr.gz.
void read_coordinates_beside(const std::filesystem::path& graph_file, UndirectedInput& input);

// A folder of RoutingKit vectors. Each of them may be gzipped, with .gz after its name.

StoredGraph read_folder_arcs(const std::filesystem::path& folder);

/// Each of these adds to a graph that has its arcs already, and does nothing if the folder has no such vectors.
void read_folder_coordinates(const std::filesystem::path& folder, UndirectedInput& input);
void read_folder_turns(const std::filesystem::path& folder, DirectedInput& input, const std::string& prefix = "");

/// Without a name, takes travel_time or else geo_distance, if there is one.
void read_folder_weights(const std::filesystem::path& folder, const std::string& name, DirectedInput& input);

}  // namespace roadcut
