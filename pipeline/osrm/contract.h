#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <utility>
#include <vector>

#include "pipeline/osrm/update.h"
#include "pipeline/terminal/terminal.h"

namespace roadcut::osrm {

struct ContractOptions {
    std::filesystem::path base;
    /// The base of the .hsgr alone, if that is to go elsewhere.
    std::filesystem::path output_base{};
    std::vector<std::filesystem::path> speed_files{};
    std::vector<std::filesystem::path> penalty_files{};
    /// See SpeedUpdate.
    double suspect_factor = 0;
};

struct ContractReport {
    std::filesystem::path hierarchy_file;
    std::string osrm_version;
    std::uint64_t nodes = 0;
    std::uint64_t turns = 0;
    std::uint64_t edges = 0;
    bool order_was_kept = false;
    std::vector<RowCounts> speed_files;
    std::vector<RowCounts> penalty_files;
    std::vector<std::pair<std::string, double>> stage_seconds;
};

/// Does osrm-contract's work on the files of an extraction. The result depends on the extraction and on this call's
/// files alone. A failure replaces no file, and a kill leaves either a sound set or one without a .hsgr.
ContractReport contract(const ContractOptions& options, Terminal& terminal);

}  // namespace roadcut::osrm
