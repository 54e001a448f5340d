// Compares the published turns with a search that knows only the ways and the relations.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <map>
#include <set>
#include <tuple>

#include "separator/support/random.h"
#include "tests/osm_import/small_map.h"

namespace roadcut::testing {
namespace {

/// From one OSM node to the next, along a way.
struct MapStep {
    osm::OsmId way = 0;
    osm::OsmId from = 0;
    osm::OsmId to = 0;

    auto operator<=>(const MapStep&) const = default;
};
using MapWalk = std::vector<MapStep>;

struct SignedWalk {
    MapWalk steps;
    bool only = false;
};

/// Few nodes under many ways, so that restrictions overlap. Every node ends a way, and so is a node of the graph.
class TangledMap {
  public:
    explicit TangledMap(Seed seed) : random_(seed), text(nodes_in_a_row(1, kNodes)) {
        for (osm::OsmId node = 1; node <= kNodes; ++node) add_way(node);
        for (int i = 0; i < 2; ++i) add_way(random_node());
        for (int i = 0; i < 14; ++i) add_restriction();
    }

  private:
    static constexpr int kNodes = 7;
    Random random_;

  public:
    std::string text;
    /// Each way from end to end, in each direction that is open.
    std::vector<MapWalk> drives;
    std::vector<SignedWalk> signs;

  private:
    osm::OsmId random_node() { return 1 + static_cast<osm::OsmId>(random_.below(kNodes)); }

    void add_way(osm::OsmId start) {
        std::vector<osm::OsmId> nodes{start};
        for (const std::size_t size = random_.below(3) == 0 ? 3 : 2; nodes.size() < size;) {
            if (const osm::OsmId node = random_node(); std::ranges::count(nodes, node) == 0) nodes.push_back(node);
        }
        const int oneway = random_.below(3) > 0 ? 0 : random_.below(2) == 0 ? 1 : -1;
        text += fmt::format("w{} Thighway=primary,oneway={} Nn{}\n", ++ways_, oneway, fmt::join(nodes, ",n"));
        for (const int direction : {1, -1}) {
            if (oneway != -direction) {
                MapWalk& drive = drives.emplace_back();
                for (std::size_t i = 1; i < nodes.size(); ++i) drive.push_back({ways_, nodes[i - 1], nodes[i]});
            }
            std::ranges::reverse(nodes);
        }
    }

    /// A random one for which the test holds; empty if there is none.
    template <typename Test>
    MapWalk pick_drive(const Test& test) {
        std::vector<MapWalk> choices;
        std::ranges::copy_if(drives, std::back_inserter(choices), test);
        return choices.empty() ? MapWalk() : choices[random_.below(static_cast<std::uint32_t>(choices.size()))];
    }

    /// Whether a driver could also arrive at the node on this way, or leave it, other than by the given step.
    [[nodiscard]] bool has_other_step(MapStep step, osm::OsmId MapStep::*end, const std::set<osm::OsmId>& nodes) const {
        return std::ranges::any_of(drives, [&](const MapWalk& drive) {
            return std::ranges::any_of(drive, [&](const MapStep& other) {
                return other.way == step.way && other != step && nodes.contains(other.*end);
            });
        });
    }

    /// Gives up on one that could be read in two ways.
    void add_restriction() {
        MapWalk path{pick_drive([](const MapWalk&) { return true; }).back()};
        std::set<osm::OsmId> used{path.front().way};
        std::set<osm::OsmId> joints{path.front().to};
        const auto goes_on = [&](const MapWalk& drive) {
            return drive.front().from == path.back().to && !used.contains(drive.front().way);
        };
        std::string via;
        for (std::uint32_t count = random_.below(4); count > 0; --count) {
            const MapWalk drive =
                pick_drive([&](const MapWalk& next) { return goes_on(next) && !joints.contains(next.back().to); });
            if (drive.empty()) break;
            path.insert(path.end(), drive.begin(), drive.end());
            used.insert(drive.front().way);
            joints.insert(drive.back().to);
            via.insert(random_.below(2) == 0 ? 0 : via.size(), fmt::format(",w{}@via", drive.front().way));
        }
        if (via.empty()) via = fmt::format(",n{}@via", path.back().to);
        used.erase(path.front().way);

        const bool only = random_.below(3) == 0;
        const bool several_to = !only && random_.below(4) == 0;
        std::string to;
        std::vector<SignedWalk> added;
        for (int count = several_to ? 2 : 1; count > 0; --count) {
            const MapWalk exit = pick_drive(goes_on);
            if (exit.empty() || has_other_step(path.front(), &MapStep::to, joints) ||
                has_other_step(exit.front(), &MapStep::from, joints))
                return;
            if (several_to && exit.front().way == path.front().way) return;
            used.insert(exit.front().way);
            to += fmt::format(",w{}@to", exit.front().way);
            added.push_back({path, only});
            added.back().steps.push_back(exit.front());
        }
        signs.insert(signs.end(), added.begin(), added.end());
        const std::string turn = used.contains(path.front().way) ? "u_turn" : "left_turn";
        text += fmt::format("r{} Ttype=restriction,restriction={} Mw{}@from{}{}\n", ++relations_,
                            several_to ? "no_exit" : (only ? "only_" : "no_") + turn, path.front().way, via, to);
    }

    osm::OsmId ways_ = 0;
    std::size_t relations_ = 0;
};

/// Whether the last step of a walk is against a sign.
bool ends_against(const MapWalk& walk, const SignedWalk& sign) {
    for (std::size_t length = 2; length <= std::min(walk.size(), sign.steps.size()); ++length) {
        if (!std::equal(walk.end() - static_cast<std::ptrdiff_t>(length), walk.end() - 1, sign.steps.begin())) continue;
        const bool follows = walk.back() == sign.steps[length - 1];
        if (sign.only ? !follows : follows && length == sign.steps.size()) return true;
    }
    return false;
}

/// Whether following an `only` from its first step is against another sign that starts there.
bool is_barred_by(const SignedWalk& only, const SignedWalk& other) {
    if (!only.only || only.steps.front() != other.steps.front()) return false;
    MapWalk walk;
    return std::ranges::any_of(only.steps, [&](const MapStep& step) {
        walk.push_back(step);
        return ends_against(walk, other);
    });
}

/// Walks everywhere by the signs and by the turns at once.
class WalkComparison {
  public:
    WalkComparison(const TangledMap& map, const osm::RoadNetwork& network) {
        for (const MapWalk& drive : map.drives) steps_.insert(drive.begin(), drive.end());
        std::ranges::copy_if(map.signs, std::back_inserter(signs_), [&](const SignedWalk& sign) {
            return std::ranges::none_of(map.signs, [&](const SignedWalk& other) {
                return is_barred_by(sign, other) || is_barred_by(other, sign);
            });
        });
        for (osm::NodeId node = 0; node < network.node_count(); ++node) {
            for (osm::ArcId arc = network.first_out[node]; arc < network.first_out[node + 1]; ++arc)
                arcs_[{network.osm_way_id[arc], network.osm_node_id[node], network.osm_node_id[network.head[arc]]}]
                    .push_back(arc);
        }
        for (std::size_t i = 0; i < network.forbidden_turn_from_arc.size(); ++i)
            forbidden_.emplace(network.forbidden_turn_from_arc[i], network.forbidden_turn_to_arc[i]);
    }

    void run() {
        ASSERT_EQ(arcs_.size(), steps_.size());
        for (const MapStep& step : steps_) go_on({step}, arcs_.at(step));
    }

    std::size_t refused_walks = 0;

  private:
    /// `reached` are the copies of the walk's last arc on which the turns let a driver be.
    void go_on(MapWalk walk, const std::vector<osm::ArcId>& reached) {
        // Older steps matter to no sign. With them forgotten the search ends, and yet covers walks of every length.
        const auto matters = [&](const SignedWalk& sign) {
            return walk.size() < sign.steps.size() && std::equal(walk.begin(), walk.end(), sign.steps.begin());
        };
        while (walk.size() > 1 && std::ranges::none_of(signs_, matters)) walk.erase(walk.begin());
        if (!seen_.emplace(walk, reached).second) return;

        for (const MapStep& step : steps_) {
            if (step.from != walk.back().to) continue;
            MapWalk longer = walk;
            longer.push_back(step);
            std::vector<osm::ArcId> next;
            std::ranges::copy_if(arcs_.at(step), std::back_inserter(next), [&](osm::ArcId to) {
                return std::ranges::any_of(reached, [&](osm::ArcId from) { return !forbidden_.contains({from, to}); });
            });
            const bool is_legal =
                std::ranges::none_of(signs_, [&](const SignedWalk& sign) { return ends_against(longer, sign); });
            ASSERT_EQ(!next.empty(), is_legal) << "into way " << step.way << " at node " << step.from;
            if (is_legal) {
                go_on(longer, next);
            } else {
                ++refused_walks;
            }
        }
    }

    std::set<MapStep> steps_;
    std::vector<SignedWalk> signs_;
    std::map<MapStep, std::vector<osm::ArcId>> arcs_;
    std::set<std::pair<osm::ArcId, osm::ArcId>> forbidden_;
    std::set<std::pair<MapWalk, std::vector<osm::ArcId>>> seen_;
};

/// All that an engine sees if it ignores turns.
auto roads_of(const osm::RoadNetwork& network) {
    const Texts arcs = arcs_of(network);
    std::set<std::tuple<std::string, osm::OsmId, std::uint32_t, std::uint32_t>> distinct;
    for (osm::ArcId arc = 0; arc < arcs.size(); ++arc)
        distinct.emplace(arcs[arc], network.osm_way_id[arc], network.travel_time[arc], network.geo_distance[arc]);
    return std::pair(network.osm_node_id, distinct);
}

TEST(RandomRestrictions, TheTurnsAllowExactlyTheRoutesThatTheRelationsDo) {
    std::uint64_t copies = 0;
    std::uint64_t conflicts = 0;
    std::size_t refused_walks = 0;
    for (Seed seed = 1; seed <= 400 && !HasFailure(); ++seed) {
        const TangledMap map(seed);
        SCOPED_TRACE(map.text);
        auto [network, account] = import_map(map.text);
        conflicts += account.restrictions_skipped["conflicting"].count;
        EXPECT_EQ(account.restrictions_skipped.size(), 1U);
        copies += account.arc_copies;

        WalkComparison comparison(map, network);
        comparison.run();
        refused_walks += comparison.refused_walks;
        EXPECT_EQ(roads_of(network), roads_of(import_map(map.text.substr(0, map.text.find("\nr1 ")) + "\n").network));
    }
    EXPECT_GT(copies, 1000U);
    EXPECT_GT(conflicts, 50U);
    EXPECT_GT(refused_walks, 5000U);
}

}  // namespace
}  // namespace roadcut::testing
