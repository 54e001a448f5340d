#include <fmt/format.h>
#include <gmock/gmock.h>

#include <map>

#include "tests/osm_import/changing_map.h"

namespace roadcut::testing {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::UnorderedElementsAre;

/// Imports in the three ways that must agree: straight from the files, through the stored state, and folded.
osm::RoadNetwork changed_network(const ChangingMap& map, const osm::Profile& profile = built_in("car")) {
    const osm::ImportResult direct = osm::import_roads(profile, map.options);
    const osm::ImportResult stored = osm::import_roads(profile, map.with_state());
    EXPECT_EQ(stored.network, direct.network);
    EXPECT_EQ(stored.account, direct.account);
    EXPECT_EQ(osm::import_roads(profile, map.folded()).network, direct.network);
    return direct.network;
}

/// The arcs after each of some change files.
std::vector<Texts> arcs_by_night(const std::string& extract, const Texts& changes, const std::string& format = "pbf") {
    ChangingMap map(extract, format);
    changed_network(map);
    std::vector<Texts> arcs;
    for (const std::string& change : changes) {
        map.add_change(change);
        arcs.push_back(arcs_of(changed_network(map)));
    }
    return arcs;
}

const std::string kTwoRoads =
    "n1 v3 x0.01 y0\nn2 v3 x0.02 y0\nn3 v3 x0.03 y0\nn4 v3 Tbarrier=bollard x0.04 y0\nn5 v3 x0.05 y0\n"
    "w1 v3 Thighway=motorway Nn1,n2\nw2 v3 Thighway=motorway Nn2,n3\nw3 v3 Tbuilding=yes Nn3,n4,n5\n";
const Texts kBothRoads{"1>2", "2>3"};
const Texts kFirstRoad{"1>2"};
const Texts kSecondReversed{"1>2", "3>2"};

TEST(Changes, ADeletionMayCarryTheOldVersionOrANewOne) {
    for (const std::string deletion :
         {"w2 v3 dD\n", "w2 v4 dD\n", "n3 v3 dD\n", "w2 v3 dD Thighway=motorway Nn2,n3\n"}) {
        EXPECT_EQ(arcs_by_night(kTwoRoads, {deletion}).back(), kFirstRoad) << deletion;
    }
}

TEST(Changes, AfterADeletionAnyVersionMayReturn) {
    for (const std::string version : {"v2", "v3", "v4", "v5"}) {
        EXPECT_EQ(arcs_by_night(kTwoRoads, {"w2 v4 dD\n", "w2 " + version + " Thighway=motorway Nn3,n2\n"}),
                  (std::vector{kFirstRoad, kSecondReversed}));
    }
}

TEST(Changes, WithinAFileTheHighestVersionWinsAndOfEqualsTheLater) {
    const std::string reversed = "w2 v5 Thighway=motorway Nn3,n2\n";
    EXPECT_EQ(arcs_by_night(kTwoRoads, {reversed + "w2 v4 dD\n"}).back(), kSecondReversed);
    EXPECT_EQ(arcs_by_night(kTwoRoads, {reversed + "w2 v5 dD\n"}).back(), kFirstRoad);
    EXPECT_EQ(arcs_by_night(kTwoRoads, {"w2 v5 dD\n" + reversed}).back(), kSecondReversed);
}

TEST(Changes, AnObjectThatIsNewerThanItsChangeStays) {
    for (const std::string older :
         {"w2 v2 dD\n", "w2 v2 Thighway=motorway Nn3,n2\n", "n3 v2 dD\n", "w3 v2 Thighway=motorway Nn3,n5\n"}) {
        EXPECT_EQ(arcs_by_night(kTwoRoads, {older}).back(), kBothRoads) << older;
    }
    EXPECT_EQ(arcs_by_night(kTwoRoads, {"w2 v9 Thighway=motorway Nn3,n2\n", "w2 v8 dD\n"}).back(), kSecondReversed);
}

TEST(Changes, ThoseThatAreOlderThanTheMapAreCounted) {
    ChangingMap map(kTwoRoads);
    map.add_change("n1 v2 x1 y1\nn2 v2 x1 y1\nn3 v3 x0.03 y0\nw1 v9 Thighway=motorway Nn1,n2\nw2 v2 dD\n");
    map.add_change("n2 v4 x0.02 y0\nw1 v8 dD\n");
    changed_network(map);
    EXPECT_EQ(osm::import_roads(built_in("car"), map.with_state()).account.outdated_changes,
              (osm::Tallies{{"node", {1, {1}}}, {"way", {2, {1, 2}}}}));
}

/// As an editor writes a new motorway -2, from an old node to the new node -1.
std::string new_road_from(int node, const std::string& section = "create") {
    return fmt::format(
        "<{0}><node id='-1' version='0' lat='0.01' lon='0.0{1}'/><way id='-2' version='0'><nd ref='{1}'/><nd ref='-1'/>"
        "<tag k='highway' v='motorway'/></way></{0}>",
        section, node);
}

TEST(Changes, ANegativeIdBelongsToItsOwnFile) {
    for (const std::string section : {"create", "modify"}) {
        ChangingMap map(kTwoRoads);
        map.add_edit(new_road_from(1, section));
        EXPECT_THAT(arcs_of(changed_network(map)), UnorderedElementsAre("1>2", "2>3", "1>-1"));
        map.add_change("w1 v4 dD\n");
        map.add_edit(new_road_from(3, section));
        EXPECT_THAT(arcs_of(changed_network(map)), UnorderedElementsAre("2>3", "1>-1", "3>-2"));

        map.add_edit("<delete><way id='-2'/></delete>");
        Texts warnings;
        map.options.warn = [&](const std::string& warning) { warnings.push_back(warning); };
        EXPECT_EQ(osm::import_roads(built_in("car"), map.options).account.ways_kept, 3U);
        EXPECT_THAT(warnings, ::testing::Contains(HasSubstr("the id -2 without creating it")));
    }
}

TEST(Changes, TheMembersOfANewRelationAreThoseOfItsFile) {
    ChangingMap map(kTwoRoads);
    map.add_edit(new_road_from(1));
    map.add_edit(new_road_from(2) +
                 "<create><relation id='-1'><member type='way' ref='1' role='from'/><member type='node' ref='2' "
                 "role='via'/><member type='way' ref='-2' role='to'/><tag k='type' v='restriction'/>"
                 "<tag k='restriction' v='no_left_turn'/></relation></create>");
    EXPECT_EQ(turns_of(changed_network(map)), Texts{"1>2>-2"});
}

TEST(Changes, ANewObjectReplacesNoneThatWasFoldedInButAnExtractsMayBeChanged) {
    ChangingMap first(kTwoRoads);
    first.add_edit(new_road_from(1));
    ChangingMap map(kTwoRoads);
    map.options.extracts = first.folded().extracts;
    map.add_edit(new_road_from(3));
    EXPECT_THAT(arcs_of(changed_network(map)), UnorderedElementsAre("1>2", "2>3", "1>-1", "3>-2"));
    map.add_edit("<delete><way id='-2'/></delete>");
    EXPECT_THAT(arcs_of(changed_network(map)), UnorderedElementsAre("1>2", "2>3", "3>-2"));
}

TEST(Changes, NewObjectsStayApartAmongExtractsUnlessTheirFileIsTheSame) {
    ChangingMap map(kTwoRoads);
    map.add_extract(kTwoRoads);
    map.add_edit(new_road_from(1), 0);
    map.add_edit(new_road_from(2), 1);
    for (const std::size_t extract : {0U, 1U}) map.add_edit(new_road_from(3), extract);
    EXPECT_THAT(arcs_of(osm::import_roads(built_in("car"), map.with_state()).network),
                UnorderedElementsAre("1>2", "2>3", "1>-1", "3>-2", "2>-3"));
}

TEST(Changes, ADeletionIfUnusedSparesWhatIsStillUsed) {
    const auto if_unused = [](const std::string& objects) {
        return "<delete if-unused='true'>" + objects + "</delete>";
    };
    const auto arcs_after = [](const std::string& relations, const Texts& edits) {
        ChangingMap map(kTwoRoads + relations);
        for (const std::string& edit : edits) {
            map.add_edit(edit);
            changed_network(map);
        }
        return arcs_of(changed_network(map));
    };
    const std::string bus_route = "r1 v1 Ttype=route Mw2@\n";
    EXPECT_EQ(arcs_after("", {if_unused("<node id='3' version='4'/>")}), kBothRoads);
    EXPECT_EQ(arcs_after("", {if_unused("<way id='2'/><node id='2'/>")}), kFirstRoad);
    EXPECT_EQ(arcs_after(bus_route, {if_unused("<way id='2'/><node id='2'/>")}), kBothRoads);
    EXPECT_EQ(arcs_after(bus_route, {if_unused("<way id='2'/><relation id='1'/>")}), kFirstRoad);
    EXPECT_EQ(arcs_after(bus_route, {"<delete><relation id='1'/></delete>", if_unused("<way id='2'/>")}), kFirstRoad);
    EXPECT_EQ(arcs_after(bus_route, {if_unused("<way id='2'/>"), "<delete><relation id='1'/></delete>"}), kBothRoads);

    // Only a building uses node 5, and a later road shows whether it is still there.
    const std::string road =
        "<create><way id='9'><nd ref='3'/><nd ref='5'/><tag k='highway' v='motorway'/></way></create>";
    const std::string building_and_node = if_unused("<way id='3'/><node id='5'/>");
    const Texts with_road{"1>2", "2>3", "3>5"};
    EXPECT_EQ(arcs_after("", {if_unused("<node id='5'/>"), road}), with_road);
    EXPECT_EQ(arcs_after("", {if_unused("<way id='3' version='2'/><node id='5'/>"), road}), with_road);
    EXPECT_EQ(arcs_after("", {road, building_and_node}), with_road);
    EXPECT_EQ(arcs_after("", {building_and_node, road}), kBothRoads);
}

TEST(Changes, AChangeWithoutAVersionTakesEffect) {
    EXPECT_EQ(arcs_by_night(kTwoRoads, {"w2 Thighway=motorway Nn3,n2\n", "w2 dD\n"}),
              (std::vector{kSecondReversed, kFirstRoad}));
}

TEST(Changes, AnUnknownObjectUnderModifyIsInserted) {
    EXPECT_EQ(arcs_by_night(kTwoRoads, {"n9 v7 x0.09 y0\nw9 v7 Thighway=motorway Nn3,n9\n"}).back(),
              (Texts{"1>2", "2>3", "3>9"}));
}

TEST(Changes, OldNodesOfANewOrRetaggedRoadHaveTheirPlacesAndTags) {
    for (const std::string format : {"pbf", "xml", "opl"}) {
        for (const std::string road : {"w3 v4", "w9 v1"}) {
            EXPECT_EQ(arcs_by_night(kTwoRoads, {road + " Thighway=motorway Nn3,n4,n5\n"}, format).back(),
                      (Texts{"1>2", "2>3", "3>4", "4>5"}));
        }
    }
    ChangingMap map(kTwoRoads);
    map.add_change("n5 v4 x0.07 y0\n");
    changed_network(map);
    map.add_change("w9 v1 Thighway=motorway Nn3,n5\n");
    EXPECT_EQ(changed_network(map).longitude.back(), 0.07F);
}

TEST(Changes, LocationsOnOtherWaysServeANewRoad) {
    const std::string extract =
        "w1 v1 Thighway=motorway Nn1x0.01y0,n2x0.02y0\nw2 v1 Tbuilding=yes Nn3x0.03y0,n4x0.04y0\n";
    for (const std::string format : {"pbf,locations_on_ways=true", "opl"}) {
        EXPECT_EQ(arcs_by_night(extract, {"w3 v1 Thighway=motorway Nn2,n3\n"}, format).back(), kBothRoads);
    }
}

TEST(Changes, RelationsChangeTooAndMayMakeAnOldWayAFerry) {
    ChangingMap map(kTwoRoads + "w4 v1 Nn3,n5\nw5 v1 Thighway=motorway Nn2,n1\n");
    map.add_change("r1 v1 Ttype=restriction,restriction=no_left_turn Mw1@from,n2@via,w2@to\n");
    EXPECT_EQ(turns_of(changed_network(map)), Texts{"1>2>3"});
    map.add_change("r1 v1 dD\nr2 v1 Ttype=route,route=ferry,motorcar=yes Mw4@\n");
    EXPECT_EQ(turns_of(changed_network(map)), Texts{});
    EXPECT_THAT(arcs_of(changed_network(map)), ::testing::Contains("3>5"));
}

TEST(Changes, EachExtractTakesItsOwnBeforeTheyAreMerged) {
    ChangingMap map(kTwoRoads);
    map.add_extract(kTwoRoads);
    map.add_change("w2 v3 dD\nn3 v3 dD\n", 0);
    EXPECT_EQ(arcs_of(changed_network(map)), kBothRoads);
    map.add_change("w2 v4 Thighway=motorway Nn3,n2\n", 1);
    EXPECT_EQ(arcs_of(changed_network(map)), kSecondReversed);
    map.add_change("w2 v5 Twaterway=ditch Nn3,n2\n", 0);
    EXPECT_EQ(arcs_of(changed_network(map)), kFirstRoad);
}

TEST(Changes, TheyDateTheMapAndAnEmptyOneChangesNothingElse) {
    ChangingMap map("n9 t2024-01-01T00:00:00Z x0 y0\n" + kTwoRoads);
    const auto account = [&] { return osm::import_roads(built_in("car"), map.with_state()).account; };
    map.add_change("n9 v2 t2024-01-02T00:00:00Z x0 y0\nn8 v1 x0 y0\n");
    map.add_change("\n");
    EXPECT_EQ(account().map_timestamp, 1'704'153'600);
    EXPECT_FALSE(account().map_timestamp_is_stated);
    EXPECT_EQ(osm::inspect_change(map.options.changes[0].files[0].file).objects, 2U);
    EXPECT_EQ(osm::inspect_change(map.options.changes[0].files[0].file).newest_timestamp, 1'704'153'600);
    EXPECT_EQ(osm::inspect_change(map.options.changes[0].files[1].file).objects, 0U);
    map.options.changes[0].timestamp = 1'704'200'000;
    EXPECT_EQ(account().map_timestamp, 1'704'200'000);
    EXPECT_TRUE(account().map_timestamp_is_stated);
    EXPECT_EQ(arcs_of(changed_network(map)), kBothRoads);
}

TEST(Changes, AFileThatIsCutOrOfAnotherKindIsRefusedByName) {
    TemporaryFolder folder;
    const auto refusal = [&](const std::string& bytes) {
        osm::ImportOptions options;
        options.changes = {{{{folder.write("night.osc", bytes), {}}}, {}}};
        return refusal_of_map(kTwoRoads, built_in("car"), options);
    };
    const std::string whole = "<osmChange><delete><way id='2' version='3'/></delete></osmChange>";
    EXPECT_EQ(refusal(gzipped(whole)), "imported");
    for (const std::string& bytes : {whole, gzipped(whole)}) {
        EXPECT_THAT(refusal(bytes.substr(0, bytes.size() - 5)),
                    AllOf(HasSubstr("night.osc: "), HasSubstr("cut short")));
    }
    EXPECT_THAT(refusal(""), HasSubstr("the file is empty"));
    EXPECT_THAT(refusal("<html>404</html>"), HasSubstr("HTML page"));
    EXPECT_THAT(refusal("<osm version='0.6'/>"), HasSubstr("not an osmChange file"));
    EXPECT_THAT(refusal(kTwoRoads), HasSubstr("not an osmChange file"));
    EXPECT_THAT(refusal("<osmChange><error>No memory</error></osmChange>"), HasSubstr("(No memory)"));
    for (const std::string misplaced : {"<way id='2'/>", "<update><way id='2'/></update>"}) {
        EXPECT_THAT(refusal("<osmChange>" + misplaced + "</osmChange>"), HasSubstr("is not in <create>"));
    }
}

TEST(Changes, AFoldedExtractIsASortedPbfWithItsNewHeader) {
    ChangingMap map("n1 v1 x0 y0\nn3 v1 Ta=b x1 y1\nw2 v1 Nn1,n3\nw4 v1 Nn3,n1\n");
    map.add_change("r1 v1 Mw2@a\nw4 v2 dD\nw1 v1 Nn1,n2\nn4 v1 x4 y4\nn2 v1 x2 y2\nn1 v2 x0 y1\n");
    const ChangingMap expected(
        "n1 v2 x0 y1\nn2 v1 x2 y2\nn3 v1 Ta=b x1 y1\nn4 v1 x4 y4\nw1 v1 Nn1,n2\nw2 v1 Nn1,n3\nr1 v1 Mw2@a\n");
    const TemporaryFolder folder;
    const osm::MapHeader header{1'700'000'000, 7, "base"};
    osm::fold_changes(map.options.extracts[0], map.options.changes[0].files, header, folder / "folded");
    EXPECT_EQ(osm::read_header(folder / "folded"), header);
    EXPECT_EQ(digest_by_libosmium(folder / "folded").objects,
              digest_by_libosmium(expected.options.extracts[0]).objects);
}

/// A map that is changed the plain way: one object, and one file, after the other.
class ModelMap {
  public:
    explicit ModelMap(Random& random) : random_(random) {}

    /// Applies a file of random changes, and returns it.
    std::string change(int count) {
        std::map<std::string, Line> highest;
        std::string file;
        for (int i = 0; i < count; ++i) {
            const bool is_way = random_.below(2) == 0;
            const std::string name = (is_way ? "w" : "n") + std::to_string(2 + random_.below(kIds));
            Line line{1 + random_.below(6), random_.below(5) == 0, {}};
            line.text = fmt::format("{} v{} {}\n", name, line.version, line.deleted ? "dD" : content(is_way));
            file += line.text;
            if (line.version >= highest[name].version) highest[name] = line;
        }
        for (const auto& [name, line] : highest) {
            if (objects_.contains(name) && objects_[name].version > line.version) continue;
            objects_[name] = line;
            if (line.deleted) objects_.erase(name);
        }
        return file;
    }

    [[nodiscard]] std::string opl() const {
        std::string text = "n0 v1 x0 y0\nn1 v1 x0 y1\nw1 v1 Thighway=primary Nn0,n1\n";
        for (const auto& [name, line] : objects_) text += line.text;
        return text;
    }

  private:
    static constexpr unsigned kIds = 14;

    struct Line {
        std::uint64_t version = 0;
        bool deleted = false;
        std::string text;
    };

    std::string content(bool is_way) {
        const Texts tags{"highway=primary", "highway=footway", "building=yes"};
        std::array<std::uint64_t, 4> draws{};
        for (std::uint64_t& draw : draws) draw = random_.below(kIds);
        if (is_way) return fmt::format("T{} Nn{},n{},n{}", tags[draws[0] % 3], draws[1], draws[2], draws[3]);
        return fmt::format("T{} x0.{} y0.{}", draws[0] < 3 ? "barrier=bollard" : "", draws[1], draws[2]);
    }

    Random& random_;
    std::map<std::string, Line> objects_;
};

TEST(Changes, RandomNightsGiveTheGraphOfThatDaysExtracts) {
    for (Seed seed = 1; seed <= 16; ++seed) {
        Random random(seed);
        std::vector<ModelMap> models(1 + seed % 2, ModelMap(random));
        for (ModelMap& model : models) model.change(40);
        ChangingMap map(models[0].opl(), seed % 4 < 2 ? "pbf" : "opl");
        if (models.size() == 2) map.add_extract(models[1].opl());
        for (int night = 0; night < 6; ++night) {
            std::string whole;
            for (std::size_t i = 0; i < models.size(); ++i) {
                for (std::uint64_t files = random.below(3); files > 0; --files) map.add_change(models[i].change(10), i);
                whole += models[i].opl();
            }
            const osm::Profile& profile = built_in(night % 3 == 2 ? "foot" : "car");
            ASSERT_EQ(changed_network(map, profile), import_map(whole, profile).network) << seed << " " << night;
        }
    }
}

}  // namespace
}  // namespace roadcut::testing
