#include <cmath>
#include <map>

#include "osm_import/synthetic/sketch.h"

namespace roadcut::osm {
namespace {

/// Blocks east and north of the centre.
using Crossing = std::pair<int, int>;

std::map<Crossing, OsmId> draw_crossings(Sketch& sketch, Spot centre, int radius) {
    const double tilt = sketch.between(-0.4, 0.4);
    const double phase = sketch.between(0, 6);
    std::map<Crossing, OsmId> crossings;
    for (int i = -radius; i <= radius; ++i) {
        for (int j = -radius; j <= radius; ++j) {
            if (i * i + j * j > radius * (radius + 1)) continue;
            const double x = kBlockLength * (i + 0.7 * std::sin(phase + j / 3.0));
            const double y = kBlockLength * (j + 0.7 * std::cos(phase + i / 4.0));
            const Spot spot{centre.x + x * std::cos(tilt) - y * std::sin(tilt),
                            centre.y + x * std::sin(tilt) + y * std::cos(tilt)};
            crossings[{i, j}] = sketch.add_node(sketch.around(spot, kBlockLength / 6));
        }
    }
    return crossings;
}

/// A street that the town can do without: it may be one-way, for walkers only, or missing.
void draw_side_street(Sketch& sketch, OsmId from, OsmId to) {
    if (sketch.chance(0.5)) std::swap(from, to);
    const double kind = sketch.between(0, 1);
    if (kind < 0.35) {
        sketch.add_way({from, to}, "highway=residential;maxspeed=30");
    } else if (kind < 0.6) {
        sketch.add_way({from, to}, "highway=residential;oneway=yes");
    } else if (kind < 0.75) {
        sketch.add_way({from, to}, "highway=footway");
    }
}

}  // namespace

TownGates draw_town(Sketch& sketch, Spot centre, int radius) {
    const std::map<Crossing, OsmId> crossings = draw_crossings(sketch, centre, radius);
    const auto inwards = [](int blocks) { return blocks > 0 ? blocks - 1 : blocks + 1; };

    // Each crossing has a two-way street towards the centre, which keeps the town strongly connected.
    std::map<Crossing, OsmId> main_street_from;
    for (const auto& [crossing, node] : crossings) {
        const auto [i, j] = crossing;
        if (i == 0 && j == 0) continue;
        if (i == 0 || j == 0) {
            const OsmId next = crossings.at(i == 0 ? Crossing{0, inwards(j)} : Crossing{inwards(i), 0});
            main_street_from[crossing] = sketch.add_way({node, next}, "highway=secondary;maxspeed=50");
            continue;
        }
        OsmId two_way = crossings.at({inwards(i), j});
        OsmId other = crossings.at({i, inwards(j)});
        if (sketch.chance(0.5)) std::swap(two_way, other);
        sketch.add_way({node, two_way}, "highway=residential");
        draw_side_street(sketch, node, other);
    }
    sketch.ban_left_turn({main_street_from.at({-1, 0}), crossings.at({0, 0}), main_street_from.at({0, 1})});
    return {crossings.at({-radius, 0}), crossings.at({radius, 0}), crossings.at({0, -radius}),
            crossings.at({0, radius})};
}

}  // namespace roadcut::osm
