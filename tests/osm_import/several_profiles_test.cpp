#include <gmock/gmock.h>

#include <set>

#include "osm_import/collect/point_numbering.h"
#include "osm_import/synthetic/synthetic_map.h"
#include "separator/support/random.h"
#include "tests/osm_import/small_map.h"
#include "tests/support/shared_data.h"

namespace roadcut::testing {
namespace {

void expect_as_one_by_one(const std::filesystem::path& file) {
    const std::vector profiles{built_in("car"), built_in("bike"), built_in("foot"), built_in("routingkit-car")};
    osm::ImportOptions options;
    options.extracts = {file};
    options.shapes = true;
    options.threads = 2;
    osm::RoadImport together(profiles, options);
    for (const std::size_t i : {2U, 0U, 3U, 1U}) {
        const osm::ImportResult shared = together.finish(i);
        const osm::ImportResult alone = osm::import_roads(profiles[i], options);
        EXPECT_TRUE(shared.network == alone.network) << profiles[i].name;
        EXPECT_TRUE(shared.account == alone.account) << profiles[i].name;
    }
}

TEST(SeveralProfiles, EachGetsWhatItWouldAlone) {
    TemporaryFolder folder;
    expect_as_one_by_one(folder.write("map.osm.pbf", osm::synthetic_pbf({1000, 1})));
}

TEST(RealMaps, SeveralProfilesGetWhatTheyWouldAlone) {
    SKIP_WITHOUT_SHARED_DATA();
    expect_as_one_by_one(shared_data("osm/malta.osm.pbf"));
}

TEST(SeveralProfiles, TheFilesAreReadOnceAndOneWithoutRoadsFailsAlone) {
    TemporaryFolder folder;
    osm::ImportOptions options;
    options.extracts = {folder.write("map.opl", nodes_in_a_row(1, 2) + "w1 Thighway=footway Nn1,n2\n")};
    osm::RoadImport together({built_in("car"), built_in("foot")}, options);
    std::filesystem::remove(options.extracts[0]);
    EXPECT_THROW(together.finish(0), osm::ImportError);
    EXPECT_EQ(arcs_of(together.finish(1).network), (Texts{"1>2", "2>1"}));
}

TEST(PointNumbering, NumbersAnyIdsInAscendingOrder) {
    Random random(5);
    std::vector<std::vector<osm::OsmId>> lists{
        {}, {std::numeric_limits<osm::OsmId>::min(), -1, 0, std::numeric_limits<osm::OsmId>::max()}};
    for (const osm::OsmId spread : {1, 1, 7, 1'000'000'007}) {
        std::vector<osm::OsmId>& ids = lists.emplace_back(3000);
        for (osm::OsmId& id : ids) id = (osm::OsmId{random.below(4000)} - 2000) * spread;
    }
    std::vector<osm::NodeRefs> refs(lists.begin(), lists.end());
    std::vector<osm::NodeRefs*> all;
    std::set<osm::OsmId> truth;
    for (std::size_t i = 0; i < lists.size(); ++i) {
        all.push_back(&refs[i]);
        truth.insert(lists[i].begin(), lists[i].end());
    }
    const auto index = osm::number_points(all, 3);
    ASSERT_TRUE(std::ranges::equal(index, truth));
    for (std::size_t i = 0; i < lists.size(); ++i) {
        EXPECT_TRUE(
            std::ranges::equal(refs[i].points(), lists[i], {}, [&](osm::PointId point) { return index[point]; }));
    }
}

}  // namespace
}  // namespace roadcut::testing
