#pragma once

#include "pipeline/formats/graph/stored_graph.h"
#include "pipeline/formats/line_scanner.h"

namespace roadcut {

/// Reads a METIS graph from a scanner that stands at its header.
StoredGraph read_metis(LineScanner& lines, bool with_weights);

}  // namespace roadcut
