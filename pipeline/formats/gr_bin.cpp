#include "pipeline/formats/gr_bin.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "osm_import/io/file.h"
#include "osm_import/io/output_file.h"
#include "pipeline/support/errors.h"
#include "pipeline/support/numbers.h"

namespace roadcut {

namespace fs = std::filesystem;

namespace {

/// An attribute's size in bytes is an i32, and a node takes 8 of them, an arc 4.
constexpr std::size_t kMostGrBinNodes = (1U << 28U) - 1;
constexpr std::size_t kMostGrBinArcs = (1U << 29U) - 2;

/// The engine reads anything larger as infinity.
constexpr std::uint32_t kLargestGrBinWeight = std::numeric_limits<std::int32_t>::max() / 2 - 1;

void write_gr_bin_count(OutputFile& file, std::size_t count) {
    file.write_values(std::array{static_cast<std::int32_t>(count)});
}

template <typename Value>
void write_gr_bin_list(OutputFile& file, const std::vector<Value>& values) {
    write_gr_bin_count(file, values.size());
    file.write_values(values);
}

/// The size lets a program skip an attribute that it doesn't know.
template <typename Value>
void write_gr_bin_attribute(OutputFile& file, std::string_view name, const std::vector<Value>& values) {
    file.write(name);
    file.write_values(std::array{'\0'});
    write_gr_bin_count(file, sizeof(std::int32_t) + values.size() * sizeof(Value));
    write_gr_bin_list(file, values);
}

std::vector<std::array<std::int32_t, 2>> places_in_microdegrees(const fs::path& folder) {
    const std::vector<float> latitude = read_vector<float>(folder / "latitude");
    const std::vector<float> longitude = read_vector<float>(folder / "longitude");
    const auto scaled = [](double degrees) { return static_cast<std::int32_t>(std::lround(degrees * 1e6)); };
    std::vector<std::array<std::int32_t, 2>> places(latitude.size());
    for (std::size_t node = 0; node < places.size(); ++node)
        places[node] = {scaled(latitude[node]), scaled(longitude[node])};
    return places;
}

/// Rounds to the engine's unit, which is `unit` of ours.
std::vector<std::uint32_t> gr_bin_weights(const fs::path& file, std::uint32_t unit) {
    std::vector<std::uint32_t> weights = read_vector<std::uint32_t>(file);
    for (std::uint32_t& weight : weights) weight = std::min((weight + unit / 2) / unit, kLargestGrBinWeight);
    return weights;
}

}  // namespace

void add_gr_bin(const fs::path& folder) {
    const std::vector<std::uint32_t> first_out = read_vector<std::uint32_t>(folder / "first_out");
    const std::size_t nodes = first_out.size() - 1;
    const std::size_t arcs = first_out.back();
    if (nodes > kMostGrBinNodes || arcs > kMostGrBinArcs) {
        throw RunError(fmt::format("a .gr.bin holds at most {} nodes and {} arcs; clip the region, or drop 'gr-bin'",
                                   format_count(kMostGrBinNodes), format_count(kMostGrBinArcs)));
    }

    OutputFile file(folder / "graph.gr.bin");
    write_gr_bin_count(file, nodes);
    write_gr_bin_count(file, arcs);
    file.write_values(std::span(first_out).first(nodes).subspan(1));
    write_gr_bin_list(file, read_vector<std::uint32_t>(folder / "head"));

    write_gr_bin_count(file, 2);
    write_gr_bin_attribute(file, "lat_lng", places_in_microdegrees(folder));
    write_gr_bin_attribute(file, "osm_node_id", read_vector<std::int64_t>(folder / "osm_node_id"));

    write_gr_bin_count(file, 2);
    write_gr_bin_attribute(file, "length", gr_bin_weights(folder / "geo_distance", 1));
    // The engine minimizes this, in tenths of a second. Without the penalties of route_weight, it would cut through
    // streets for destination traffic, and take a split junction's U-turn of last resort for free.
    write_gr_bin_attribute(file, "travel_time", gr_bin_weights(folder / "route_weight", 100));
    file.commit();
}

}  // namespace roadcut
