#pragma once

#include <cstdint>
#include <string>

namespace roadcut::osm {

/// An invented country: towns with one-way streets, country roads, motorways, and a river with few bridges.
struct SyntheticMap {
    static constexpr std::uint64_t kSmallestSize = 100;
    static constexpr std::uint64_t kLargestSize = 20'000'000;

    /// Roughly the number of nodes in its car graph, which is strongly connected.
    std::uint64_t size = 20'000;
    std::uint64_t seed = 1;
};

/// The bytes of its .osm.pbf file.
std::string synthetic_pbf(const SyntheticMap& map);

}  // namespace roadcut::osm
