#pragma once

#include <filesystem>
#include <string_view>

// routing-framework's graph file, which KaRRi reads too. docs/formats.md gives the layout.
namespace roadcut {

/// Its name under the key `formats`.
inline constexpr std::string_view kGrBinFormatName = "gr-bin";

/// Adds graph.gr.bin to the folder of an imported network. Nodes and arcs keep their numbers. Throws a RunError if
/// there are too many for the format.
void add_gr_bin(const std::filesystem::path& folder);

}  // namespace roadcut
