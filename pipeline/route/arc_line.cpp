#include "pipeline/route/arc_line.h"

#include <algorithm>
#include <cassert>

namespace roadcut {

osm::NodeId tail_of(const osm::RoadNetwork& network, osm::ArcId arc) {
    return static_cast<osm::NodeId>(std::ranges::upper_bound(network.first_out, arc) - network.first_out.begin() - 1);
}

void trace_arc(const osm::RoadNetwork& network, osm::NodeId tail, osm::ArcId arc, std::vector<Place>& line) {
    line.assign(1, place_of_node(network, tail));
    if (const osm::RoadShapes& shapes = network.shapes; !shapes.first_point.empty()) {
        for (std::uint32_t point = shapes.first_point[arc]; point < shapes.first_point[arc + 1]; ++point)
            line.push_back({shapes.latitude[point], shapes.longitude[point]});
    }
    line.push_back(place_of_node(network, network.head[arc]));
}

std::vector<double> shares_along(std::span<const Place> line) {
    assert(line.size() >= 2);
    std::vector<double> shares{0};
    for (std::size_t i = 1; i < line.size(); ++i)
        shares.push_back(shares.back() + metres_between(line[i - 1], line[i]));
    const double length = shares.back();
    for (double& share : shares) share = length > 0 ? share / length : 0;
    shares.back() = 1;
    return shares;
}

std::vector<Place> part_of_line(std::span<const Place> line, double from_share, double to_share) {
    const std::vector<double> shares = shares_along(line);
    const auto place_at = [&](double share) {
        const auto next = static_cast<std::size_t>(std::ranges::lower_bound(shares, share) - shares.begin());
        if (shares[next] == share) return line[next];
        return place_between(line[next - 1], line[next],
                             (share - shares[next - 1]) / (shares[next] - shares[next - 1]));
    };
    std::vector<Place> part{place_at(from_share)};
    for (std::size_t i = 0; i < line.size(); ++i) {
        if (from_share < shares[i] && shares[i] < to_share) part.push_back(line[i]);
    }
    part.push_back(place_at(to_share));
    return part;
}

}  // namespace roadcut
