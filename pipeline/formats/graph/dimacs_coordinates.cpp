#include "pipeline/formats/graph/dimacs_coordinates.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>

#include "pipeline/formats/line_scanner.h"
#include "pipeline/support/numbers.h"

namespace roadcut {
namespace {

std::optional<std::filesystem::path> coordinates_file_beside(std::filesystem::path file) {
    if (file.extension() == ".gz" || file.extension() == ".GZ") file.replace_extension();
    if (file.extension() != ".gr" && file.extension() != ".GR") return std::nullopt;
    for (const char* extension : {".co", ".co.gz", ".CO", ".CO.GZ"}) {
        std::filesystem::path candidate = std::filesystem::path(file).replace_extension(extension);
        if (std::filesystem::exists(candidate)) return candidate;
    }
    return std::nullopt;
}

float read_dimacs_degrees(LineScanner& lines, std::string_view what) {
    constexpr double kUnitsPerDegree = 1e6;
    constexpr double kLargest = std::numeric_limits<float>::max();
    return static_cast<float>(std::clamp(lines.real_number(what) / kUnitsPerDegree, -kLargest, kLargest));
}

void read_coordinates_header(LineScanner& lines, NodeId nodes) {
    if (!lines.next_filled_line("c")) lines.fail("the file has no coordinates; replace or remove it");
    for (const char* word : {"p", "aux", "sp", "co"}) lines.expect_word(word, "the header 'p aux sp co NODES'");
    const std::uint64_t promised = lines.number("a number of nodes", 0, UINT64_MAX);
    lines.expect_line_end();
    if (promised != nodes) {
        lines.fail(
            fmt::format("these are the coordinates of {} nodes, but the graph has {}; replace or remove the file",
                        format_count(promised), format_count(nodes)));
    }
}

}  // namespace

void read_coordinates_beside(const std::filesystem::path& graph_file, UndirectedInput& input) {
    const std::optional<std::filesystem::path> file = coordinates_file_beside(graph_file);
    if (!file) return;
    const NodeId nodes = input.graph.node_count();
    LineScanner lines(*file);
    read_coordinates_header(lines, nodes);

    input.latitude.assign(nodes, std::numeric_limits<float>::quiet_NaN());
    input.longitude.resize(nodes);
    NodeId count = 0;
    for (; lines.next_filled_line("c"); ++count) {
        lines.expect_word("v", "a position 'v NODE LONGITUDE LATITUDE'");
        const std::uint64_t v = lines.number("a node id", 1, nodes) - 1;
        if (!std::isnan(input.latitude[v])) lines.fail(fmt::format("node {} has a position already; keep one", v + 1));
        input.longitude[v] = read_dimacs_degrees(lines, "a longitude");
        input.latitude[v] = read_dimacs_degrees(lines, "a latitude");
        lines.expect_line_end();
    }
    if (count != nodes) {
        lines.fail(fmt::format("the file ends after {} of {} nodes; it is cut short, so replace or remove it",
                               format_count(count), format_count(nodes)));
    }
}

}  // namespace roadcut
