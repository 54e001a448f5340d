#include <fmt/core.h>
#include <gtest/gtest.h>

#include <cmath>
#include <numeric>
#include <set>

#include "osm_import/common/ids.h"
#include "osm_import/graph/components.h"
#include "osm_import/graph/region_index.h"
#include "pipeline/import/clip_files.h"
#include "separator/support/random.h"
#include "tests/osm_import/small_map.h"

namespace roadcut::testing {
namespace {

osm::ImportOptions clipped_to(osm::ClipRegion region) {
    osm::ImportOptions options;
    options.clip = std::move(region);
    return options;
}

TEST(Clipping, ARoadEndsAtItsLastNodeInsideAndResumesAfterAHole) {
    osm::ClipRegion region = clip_to_box({0.02, -1, 0.08, 1});
    region.polygons[0].holes.push_back(clip_to_box({0.04, -0.5, 0.06, 0.5}).polygons[0].outline);
    const std::string map =
        nodes_in_a_row(1, 10) + "w1 Thighway=motorway Nn1,n2,n3,n4,n5,n6,n7,n8,n9\nw2 Thighway=motorway Nn9,n10\n";
    const auto [network, account] = import_map(map, built_in("car"), clipped_to(region));
    EXPECT_EQ(arcs_of(network), (Texts{"2>4", "6>8"}));
    EXPECT_EQ(account.nodes_outside_clip, 4U);
    EXPECT_EQ(account.absent_nodes.count, 0U);
    EXPECT_EQ(counts_of(account.ways_rejected), Texts{"outside_clip:1"});
    EXPECT_NE(
        refusal_of_map(map, built_in("car"), clipped_to(clip_to_box({5, 5, 6, 6}))).find("outside the clip region"),
        std::string::npos);
}

TEST(Clipping, InAPolyFileTheLastRingAroundAPlaceDecides) {
    Random random(4);
    for (int round = 0; round < 50; ++round) {
        std::string text;
        std::array<bool, 10> is_kept{};
        for (int file = 0; file < 2; ++file) {
            text += "file\n";
            std::array<bool, 10> is_in_file{};
            for (int ring = 0; ring < 6; ++ring) {
                const auto west = random.below(10);
                const auto east = west + 1 + random.below(10 - west);
                const bool is_hole = ring > 0 && random.below(2) == 0;
                text += fmt::format("{0}\n{1} -1\n{2} -1\n{2} 1\n{1} 1\nEND\n", is_hole ? "!hole" : "ring", west, east);
                std::fill(is_in_file.begin() + west, is_in_file.begin() + east, !is_hole);
            }
            text += "END\n";
            std::ranges::transform(is_kept, is_in_file, is_kept.begin(), std::logical_or());
        }
        const osm::RegionIndex index(parse_poly(text));
        for (int x = 0; x < 10; ++x) ASSERT_EQ(index.contains({x * 10'000'000 + 5'000'000, 0}), is_kept[x]) << text;
    }
}

TEST(Clipping, ABoxMayCrossLongitude180) {
    const std::string map = "n1 x178 y0\nn2 x179.5 y0\nn3 x-179.5 y0\nn4 x-178 y0\nw1 Thighway=motorway Nn1,n2,n3,n4\n";
    EXPECT_EQ(arcs_of(import_map(map, built_in("car"), clipped_to(clip_to_box({179, -1, -179, 1}))).network),
              Texts{"2>3"});
}

TEST(Clipping, AJaggedOutlineHoldsThePlacesThatItWindsAround) {
    Random random(1);
    osm::Ring star;
    for (int i = 0; i < 300; ++i) {
        const double radius = 1 + 9 * random.fraction();
        star.push_back({radius * std::sin(i * std::numbers::pi / 150), radius * std::cos(i * std::numbers::pi / 150)});
    }
    const osm::RegionIndex index({{osm::Polygon{star, {}}}});
    for (int i = 0; i < 2000; ++i) {
        // Every other place is level with a corner, which a ray must not count twice.
        const double latitude = i % 2 == 0 ? star[random.below(star.size())].latitude : 22 * random.fraction() - 11;
        const osm::Position place{static_cast<std::int32_t>((22 * random.fraction() - 11) * 1e7),
                                  static_cast<std::int32_t>(std::lround(latitude * 1e7))};
        const auto bearing = [&](Place to) {
            return std::atan2(to.latitude - place.latitude(), to.longitude - place.longitude());
        };
        double winding = 0;
        for (std::size_t j = 0; j < star.size(); ++j) {
            winding += std::remainder(bearing(star[(j + 1) % star.size()]) - bearing(star[j]), 2 * std::numbers::pi);
        }
        ASSERT_EQ(index.contains(place), winding > std::numbers::pi) << place.x << ' ' << place.y;
    }
}

TEST(Components, IslandsStayUnlessTheyAreSmallerThanAsked) {
    const std::string map = nodes_in_a_row(1, 6) + "w1 Thighway=service Nn1,n2\nw2 Thighway=service Nn3,n4\n" +
                            "w3 Thighway=service Nn4,n5\nw4 Thighway=service,oneway=yes Nn5,n6\n";
    const auto with_minimum = [&](osm::NodeId size) {
        osm::ImportOptions options;
        options.min_component_size = size;
        return import_map(map, built_in("car"), options);
    };
    EXPECT_EQ(import_map(map).account.components, (osm::ComponentAccount{3, 3, 0, 0}));
    EXPECT_EQ(with_minimum(2).account.components, (osm::ComponentAccount{2, 3, 1, 1}));
    EXPECT_EQ(with_minimum(3).account.components, (osm::ComponentAccount{1, 3, 2, 3}));
    EXPECT_EQ(arcs_of(with_minimum(3).network), (Texts{"3>4", "4>3", "4>5", "5>4"}));
    EXPECT_THROW(with_minimum(4), osm::ImportError);
}

TEST(Components, HoldExactlyTheNodesThatReachEachOther) {
    constexpr osm::NodeId kNodes = 14;
    Random random(2);
    for (int round = 0; round < 200; ++round) {
        std::vector<osm::ArcId> first_out{0};
        std::vector<osm::NodeId> head;
        std::array<std::array<bool, kNodes>, kNodes> reaches{};
        for (osm::NodeId node = 0; node < kNodes; ++node) {
            reaches[node][node] = true;
            for (auto arcs = random.below(4); arcs > 0; --arcs)
                reaches[node][head.emplace_back(random.below(kNodes))] = true;
            first_out.push_back(static_cast<osm::ArcId>(head.size()));
        }
        for (osm::NodeId via = 0; via < kNodes; ++via) {
            for (auto& from : reaches) {
                for (osm::NodeId to = 0; to < kNodes; ++to) from[to] = from[to] || (from[via] && reaches[via][to]);
            }
        }
        const auto [component, sizes] = osm::find_strong_components(first_out, head);
        for (osm::NodeId a = 0; a < kNodes; ++a) {
            ASSERT_EQ(sizes[component[a]], std::ranges::count(component, component[a]));
            for (osm::NodeId b = 0; b < kNodes; ++b)
                ASSERT_EQ(component[a] == component[b], reaches[a][b] && reaches[b][a]);
        }
    }
}

TEST(Components, ARingOfAMillionNodesIsOne) {
    std::vector<osm::ArcId> first_out(1'000'001);
    std::iota(first_out.begin(), first_out.end(), 0);
    std::vector<osm::NodeId> head(first_out.begin() + 1, first_out.end());
    head.back() = 0;
    EXPECT_EQ(osm::find_strong_components(first_out, head).sizes, std::vector<osm::NodeId>{1'000'000});
}

TEST(IdCursor, FindsWhatASetHoldsFromAnyStart) {
    Random random(3);
    for (const std::size_t count : {0U, 1U, 64U, 200U, 200'000U}) {
        const auto draw = [&] { return osm::OsmId{random.below(2 * count + 2)} - static_cast<osm::OsmId>(count); };
        std::vector<osm::OsmId> ids(count);
        std::ranges::generate(ids, draw);
        const std::set<osm::OsmId> truth(ids.begin(), ids.end());
        const std::vector index(truth.begin(), truth.end());
        ASSERT_EQ(index.size(), truth.size());
        osm::IdCursor cursor(index);
        osm::OsmId id = 0;
        for (int i = 0; i < 5000; ++i) {
            id = i % 4 == 0 ? draw() : id + random.below(61) - 30;
            const bool is_found = cursor.seek(id);
            ASSERT_EQ(is_found, truth.contains(id));
            ASSERT_TRUE(!is_found || index[cursor.position()] == id);
        }
    }
}

}  // namespace
}  // namespace roadcut::testing
