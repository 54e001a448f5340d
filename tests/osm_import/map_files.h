#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "separator/support/random.h"

namespace roadcut::testing {

/// A PBF or OPL file as libosmium writes it in another format, such as "xml" or "pbf,pbf_dense_nodes=false". With a
/// seed, the objects come in a random order, under a header that still claims that they are sorted.
std::string recoded(const std::filesystem::path& file, const std::string& format, std::optional<Seed> shuffle = {});

std::string gzipped(std::string_view bytes);
std::string bzipped(std::string_view bytes);

}  // namespace roadcut::testing
