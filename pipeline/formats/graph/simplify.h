#pragma once

#include "pipeline/formats/graph/stored_graph.h"

namespace roadcut {

/// The simple undirected graph with sorted neighbours, and its weights.
UndirectedInput simplify(StoredGraph stored);

}  // namespace roadcut
