#pragma once

#include <span>

#include "pipeline/formats/graph_file.h"

namespace roadcut::bench {

/// A square grid of copies of the given road graphs, in turn, with some hundred edges across each border. The
/// graphs need coordinates, by which the nodes near their borders are found.
Graph make_continent(std::span<const UndirectedInput> countries, NodeId tiles);

}  // namespace roadcut::bench
