#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "separator/support/random.h"

namespace roadcut::testing {

/// A PBF or OPL file as libosmium writes it in another format, such as "xml" or "pbf,pbf_dense_nodes=false". With a
/// seed, the objects come in a random order, under a header that still claims that they are sorted.
std::string recoded(const std::filesystem::path& file, const std::string& format, std::optional<Seed> shuffle = {});

/// What a reader found in a file: for each kind a hash of each object, in the order of the file.
struct FileDigest {
    std::array<std::vector<std::size_t>, 3> objects;
    /// That in the header of a PBF, or else that of the newest object.
    std::int64_t newest_timestamp = 0;

    bool operator==(const FileDigest&) const = default;
};

/// Both read a PBF or an XML file.
FileDigest digest_by_libosmium(const std::filesystem::path& file);
FileDigest digest_by_our_reader(const std::filesystem::path& file);

std::string gzipped(std::string_view bytes);
std::string bzipped(std::string_view bytes);

}  // namespace roadcut::testing
