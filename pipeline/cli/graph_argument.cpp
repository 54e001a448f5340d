#include "pipeline/cli/graph_argument.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <stdexcept>

#include "osm_import/io/text.h"
#include "pipeline/formats/id_files.h"
#include "pipeline/support/names.h"

namespace roadcut {

void GraphArgument::declare(Options& options) {
    options.argument("GRAPH", path_,
                     "A folder of RoutingKit vectors, a CSV table of edges, or a METIS, DIMACS or PACE file");
    const auto take_columns = [this](std::string_view list) {
        edge_columns_.clear();
        while (!list.empty()) edge_columns_.emplace_back(take_item(list, ','));
        if (edge_columns_.size() != 2 || std::ranges::count(edge_columns_, "") > 0)
            throw std::invalid_argument("expected two columns with a comma between them, such as from,to or 1,2");
    };
    options
        .add("--edge-columns", "FROM,TO", "A table's columns of the two ends, by name or by number from 1",
             take_columns)
        .shown_default = "guessed";
    const auto take_header = [this](const std::string& answer) {
        constexpr std::array<std::string_view, 2> kAnswers{"yes", "no"};
        edge_header_ = choose_name(answer, kAnswers) == 0;
    };
    options.add("--edge-header", "yes|no", "Whether a table's first row is a header", take_header).shown_default =
        "guessed";
}

UndirectedInput GraphArgument::read(GraphParts parts, Terminal& terminal) {
    parts.edge_columns = edge_columns_;
    parts.edge_header = edge_header_;
    UndirectedInput input = read_graph(path_, parts);
    tell_of(input.table, terminal);
    return input;
}

DirectedInput GraphArgument::read_directed(DirectedParts parts, Terminal& terminal) {
    parts.edge_columns = edge_columns_;
    parts.edge_header = edge_header_;
    DirectedInput input = read_directed_graph(path_, parts);
    tell_of(input.table, terminal);
    return input;
}

IdIndex GraphArgument::numbers(std::size_t count) const { return numbers_as_ids(first_node_number(path_), count); }

void GraphArgument::tell_of(const std::optional<TableNodes>& table, Terminal& terminal) {
    if (!table || has_told_) return;
    has_told_ = true;
    terminal.info(fmt::format("{}: {}", path_.string(), table->summary));
    for (const std::string& warning : table->warnings) terminal.warning(fmt::format("{}: {}", path_.string(), warning));
}

Option& OrderFormatArgument::declare(Options& options, std::string help) {
    std::vector<std::string_view> names(kOrderFormatNames.begin(), kOrderFormatNames.end());
    names.push_back(kIdsFormatName);
    const auto take = [this, names](const std::string& name) {
        const auto format = static_cast<OrderFormat>(choose_name(name, names));
        ids = name == kIdsFormatName;
        numbered = ids ? std::nullopt : std::optional(format);
    };
    return options.add("--format", fmt::format("{}", fmt::join(names, "|")), std::move(help), take);
}

}  // namespace roadcut
