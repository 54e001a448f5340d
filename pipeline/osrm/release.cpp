#include "pipeline/osrm/release.h"

#include <fmt/format.h>

#include <span>
#include <string_view>
#include <vector>

namespace roadcut::osrm {
namespace {

constexpr PropertiesLayout kEightClasses{2344, 20, 2324, 8, 2332};
constexpr PropertiesLayout kSevenClasses{2096, 28, 2076, 7, 2084};

// A new row needs a look at these of OSRM's sources: fingerprint.cpp, updater.cpp, profile_properties.hpp,
// packed_osm_ids.hpp, the files.hpp and serialization.hpp of extractor and contractor, and the structs that they store.
constexpr auto kReleases = std::to_array<Release>({
    {5, 27, 'N', kEightClasses, 34, false},
    {6, 0, 'N', kEightClasses, 34, false},
    {26, 4, 'N', kSevenClasses, 34, true},
    {26, 5, 'N', kSevenClasses, 34, true},
    {26, 6, 'O', kSevenClasses, 40, true},
    {26, 7, 'O', kSevenClasses, 40, true},
    {26, 8, 'O', kSevenClasses, 40, true},
});

/// CRC-8-CCITT.
std::uint8_t crc8_of(std::string_view bytes) {
    constexpr unsigned kPolynomial = 0x107;
    unsigned remainder = 0;
    for (const char byte : bytes) {
        remainder ^= static_cast<unsigned char>(byte);
        for (int bit = 0; bit < 8; ++bit) remainder = (remainder << 1U) ^ (remainder >= 0x80U ? kPolynomial : 0);
    }
    return static_cast<std::uint8_t>(remainder);
}

}  // namespace

std::string Fingerprint::version() const { return fmt::format("{}.{}.{}", major, minor, patch); }

Fingerprint read_fingerprint(const ArchiveReader& archive) {
    const auto fingerprint = archive.value<Fingerprint>(Fingerprint::kEntry);
    const std::string_view checked = bytes_of(std::span(&fingerprint, 1)).substr(0, offsetof(Fingerprint, checksum));
    if (!checked.starts_with("OSR") || crc8_of(checked) != fingerprint.checksum) {
        archive.refuse_as_damaged("its fingerprint is not OSRM's");
    }
    return fingerprint;
}

const Release& release_of(const ArchiveReader& archive) {
    const Fingerprint fingerprint = read_fingerprint(archive);
    std::vector<std::string> known;
    std::string_view kind = "version";
    for (const Release& release : kReleases) {
        known.push_back(fmt::format("{}.{}", release.major, release.minor));
        if (release.major != fingerprint.major || release.minor != fingerprint.minor) continue;
        if (release.magic_end == fingerprint.magic.back()) return release;
        kind = "an unreleased version after";
    }
    throw FileError(archive.path(),
                    fmt::format("written by OSRM in {} {}, whose layout this roadcut does not know; it knows the "
                                "releases {}. Extract with one of these, upgrade roadcut, or use osrm-contract",
                                kind, fingerprint.version(), fmt::join(known, ", ")));
}

}  // namespace roadcut::osrm
