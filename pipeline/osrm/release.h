#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>

#include "pipeline/osrm/archive.h"

namespace roadcut::osrm {

/// The first entry of every file. OSRM serves only files of its own major and minor version.
struct Fingerprint {
    static constexpr const char* kEntry = "osrm_fingerprint.meta";

    std::array<char, 4> magic;
    std::uint8_t major;
    std::uint8_t minor;
    std::uint8_t patch;
    std::uint8_t checksum;

    /// Such as "6.0.0".
    [[nodiscard]] std::string version() const;
};

/// Where the values stand in the struct of a profile's properties.
struct PropertiesLayout {
    std::size_t byte_count;
    std::size_t weight_name;
    std::size_t exclude_masks;
    std::size_t exclude_mask_count;
    std::size_t weight_precision;
};

/// All in which the releases of one minor version differ from others.
struct Release {
    std::uint8_t major;
    std::uint8_t minor;
    char magic_end;
    PropertiesLayout properties;
    unsigned osm_id_bits;
    /// Whether an update gives a turn a least duration, as it always gives it a least weight.
    bool has_least_duration;
};

/// Throws a FileError if it is damaged.
Fingerprint read_fingerprint(const ArchiveReader& archive);

/// Throws a FileError for a release whose layout is not known.
const Release& release_of(const ArchiveReader& archive);

}  // namespace roadcut::osrm
