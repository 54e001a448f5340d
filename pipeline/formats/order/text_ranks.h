#pragma once

#include <span>
#include <string>
#include <vector>

#include "pipeline/formats/line_scanner.h"
#include "separator/graph/graph.h"

namespace roadcut {

std::string encode_text_ranks(std::span<const NodeId> ranks);

/// Reads one rank a line, as METIS writes them, or a count and then lines of a node and its rank, as KaHIP does.
/// The file may count from 0 or from 1; the result is a permutation that counts from 0.
std::vector<NodeId> read_text_ranks(LineScanner& lines);

}  // namespace roadcut
