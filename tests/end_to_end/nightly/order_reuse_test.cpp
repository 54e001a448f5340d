#include "tests/end_to_end/nightly/site.h"
#include "tests/support/shared_data.h"

namespace roadcut::testing {
namespace {

namespace fs = std::filesystem;
using ::testing::HasSubstr;
using ::testing::StartsWith;

class OrderReuse : public Site {
  protected:
    /// Builds, and returns how the order came about as "start: reason".
    std::string build_order(const std::vector<std::string>& flags = {}) {
        if (std::string outcome = build(flags); !outcome.starts_with("built")) return outcome;
        const nlohmann::json order = manifest().at("order");
        return order.at("start").get<std::string>() + ": " + order.at("reason").get<std::string>();
    }

    /// An extract's format is known by its content.
    void fetch_file(const fs::path& extract) { folder.write("town.osm", file_bytes(extract)); }
};

TEST_F(OrderReuse, KeepsBothOrdersIfOnlyTheWeightsChanged) {
    configure("turns: true");
    build();
    const fs::path before = fs::canonical(current);
    fetch({.maxspeed = 30});
    EXPECT_THAT(build_order(), StartsWith("kept"));
    EXPECT_NE(file_bytes(current / "travel_time"), file_bytes(before / "travel_time"));
    EXPECT_EQ(file_bytes(current / "cch_perm"), file_bytes(before / "cch_perm"));
    EXPECT_EQ(file_bytes(current / "cch_exp_perm"), file_bytes(before / "cch_exp_perm"));

    fetch({.closed_street = 9});
    EXPECT_EQ(build_order(), "cold: warm_start is off");
    EXPECT_EQ(fs::file_size(current / "cch_exp_perm"), fs::file_size(current / "head"));
}

TEST_F(OrderReuse, StartsWarmAndSaysHowMuchWasReused) {
    configure("warm_start: true");
    fetch({.rows = 40, .columns = 40, .closed_street = 700});
    EXPECT_EQ(build_order(), "cold: there is no published order");
    fetch({.rows = 40, .columns = 40});
    EXPECT_THAT(build_order(), StartsWith("warm"));
    EXPECT_EQ(manifest()["order"]["nodes_carried"], 40 * 40);
    EXPECT_EQ(manifest()["order"]["generation"], 1);
}

TEST_F(OrderReuse, StartsColdAndSaysWhy) {
    configure("warm_start: true");
    build();
    fs::resize_file(current / "osm_node_id", 80);
    fetch({.closed_street = 9});
    EXPECT_EQ(build_order(), "cold: the published graph or order is damaged");
    fetch({.first_id = 1000});
    EXPECT_THAT(build_order(), StartsWith("cold: the map shares no OSM node ids"));
    fetch({.closed_street = 9, .first_id = 1140});
    EXPECT_THAT(build_order(), StartsWith("cold: the map is too different"));
    configure("warm_start: true, preset: lsflow");
    EXPECT_THAT(build_order(), StartsWith("cold: the preset"));
}

TEST_F(OrderReuse, AnEffortBudgetSkipsOnlyTheImportAndImprovesTheOrder) {
    configure("warm_start: true, effort: 2");
    ASSERT_EQ(run_roadcut({"generate", "-o", folder / "map.osm.pbf"}).status, 0);
    fetch_file(folder / "map.osm.pbf");
    build();
    const double cold = manifest()["quality"]["search_arcs_avg"];
    for (int night = 1; night <= 3; ++night) {
        ASSERT_THAT(build_order(), StartsWith("warm"));
        EXPECT_EQ(manifest()["import_skipped"], true);
        EXPECT_EQ(manifest()["order"]["generation"], night);
    }
    EXPECT_LT(manifest()["quality"]["search_arcs_avg"], cold);
    EXPECT_EQ(run_roadcut({"verify", current, current / "cch_perm", "--queries", "50"}).status, 0);
}

TEST_F(OrderReuse, ARealMapStartsWarmAfterItsMissingWaysReturn) {
    SKIP_WITHOUT_SHARED_DATA();
    if (!is_installed("osmium")) GTEST_SKIP() << "install the Debian package osmium-tool";
    const fs::path whole = shared_data("osm/liechtenstein.osm.pbf");
    std::istringstream objects(Process({"osmium", "cat", whole, "--output-format", "opl"}).wait().out);
    std::string thinned;
    int ways = 0;
    for (std::string line; std::getline(objects, line);) {
        if (!line.starts_with('w') || ++ways % 200 != 0) thinned += line + '\n';
    }
    folder.write("town.osm", thinned);
    configure("warm_start: true, preset: lsflow");
    ASSERT_THAT(build_order(), StartsWith("cold"));
    const int nodes_before = manifest()["counts"]["nodes"];

    fetch_file(whole);
    EXPECT_THAT(build_order(), StartsWith("warm"));
    EXPECT_GT(manifest()["counts"]["nodes"], nodes_before);
    EXPECT_EQ(run_roadcut({"verify", current, current / "cch_perm", "--queries", "50"}).status, 0);
}

TEST_F(OrderReuse, ARenumberedRealMapStartsCold) {
    SKIP_WITHOUT_SHARED_DATA();
    configure("warm_start: true");
    fetch_file(shared_data("osm/liechtenstein-2013.osm.bz2"));
    ASSERT_THAT(build_order(), StartsWith("cold"));
    fetch_file(shared_data("osm/liechtenstein.osm.pbf"));
    EXPECT_THAT(build_order({"--accept-changes"}), StartsWith("cold: the map shares no OSM node ids"));
    EXPECT_THAT(last.err, HasSubstr("shares no OSM node ids"));
}

}  // namespace
}  // namespace roadcut::testing
