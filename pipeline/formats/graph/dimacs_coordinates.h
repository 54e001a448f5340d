#pragma once

#include <filesystem>

#include "pipeline/formats/graph_file.h"

namespace roadcut {

/// Fills in latitude and longitude if x.co or x.co.gz lies beside a graph file named x.gr or x.gr.gz.
void read_coordinates_beside(const std::filesystem::path& graph_file, UndirectedInput& input);

}  // namespace roadcut
