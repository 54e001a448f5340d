#pragma once

#include "pipeline/formats/graph/stored_graph.h"
#include "pipeline/formats/line_scanner.h"

namespace roadcut {

/// Reads a DIMACS graph, or one in the PACE format that derives from it, from a scanner that stands at the line
/// that begins with "p". An undirected edge becomes two arcs.
StoredGraph read_dimacs(LineScanner& lines, bool with_weights);

}  // namespace roadcut
