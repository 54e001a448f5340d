#include <fmt/core.h>

#include "tests/end_to_end/nightly/site.h"
#include "tests/support/shared_data.h"

namespace roadcut::testing {
namespace {

namespace fs = std::filesystem;
using ::testing::ContainsRegex;
using ::testing::HasSubstr;
using ::testing::Not;

/// A town of 20 by 20 crossings, with trips in one of its corners.
class TownWithTrips : public Site {
  protected:
    TownWithTrips() {
        fetch({.rows = 20, .columns = 20});
        write_log(0);
    }

    /// Each place ends in the digits 0173, which nothing else has.
    void write_log(int corner, int side = 5) {
        std::string text = "rider,from_lat,from_lon,to_lat,to_lon\nnobody,0,0,,\n";
        for (int trip = 0; trip < 400; ++trip) {
            text += fmt::format("Ada,49.{:03}0173,8.{:03}0173,49.{:03}0173,8.{:03}0173\n", corner + trip % side,
                                corner + trip / side % side, corner + trip / 3 % side, corner + trip * 7 / 11 % side);
        }
        folder.write("trips.csv", text);
    }

    static nlohmann::json figures(std::vector<std::string> command) {
        command.emplace_back("--json");
        const ProgramResult result = run_roadcut(command);
        EXPECT_EQ(result.status, 0) << result;
        return nlohmann::json::parse(result.out);
    }

    [[nodiscard]] double trip_arcs(const std::string& order_name = "cch_perm") const {
        return figures({"evaluate", current, current / order_name, "--demand", log}).at("demand_search_arcs_avg");
    }

    /// The bytes of an order of the published graph.
    std::string order(std::vector<std::string> options) {
        options.insert(options.begin(), {"order", current, "-o", folder / "order", "--preset", "fast"});
        EXPECT_EQ(run_roadcut(options).status, 0);
        return file_bytes(folder / "order");
    }

    const fs::path log = folder / "trips.csv";
};

TEST_F(TownWithTrips, EvaluateWeighsEachNodesSearchByItsTrips) {
    // Contracting a path from one end gives its nodes 3, 2 and 1 search nodes, and 2, 1 and 0 arcs.
    const fs::path graph = folder.write("path.graph", "3 2\n2\n1 3\n2\n");
    const fs::path ranks = folder.write("path.iperm", "0\n1\n2\n");
    const auto json =
        figures({"evaluate", graph, ranks, "--demand", folder.write("ids.csv", "node,count\n1,3\n3,1\n")});
    EXPECT_DOUBLE_EQ(json.at("demand_search_nodes_avg"), 2.5);
    EXPECT_DOUBLE_EQ(json.at("demand_search_arcs_avg"), 1.5);
    EXPECT_DOUBLE_EQ(json.at("search_nodes_avg"), 2);
    EXPECT_FALSE(figures({"evaluate", graph, ranks}).contains("demand_search_nodes_avg"));
}

TEST_F(TownWithTrips, OrderFollowsTheLogUnlessTheShareIsZero) {
    build();
    const std::string plain = order({});
    EXPECT_EQ(order({"--demand", log, "--demand-share", "0"}), plain);
    const std::string fitted = order({"--demand", log, "--threads", "1"});
    EXPECT_EQ(order({"--demand", log, "--threads", "3"}), fitted);
    EXPECT_LT(figures({"evaluate", current, folder / "order", "--demand", log}).at("demand_search_arcs_avg"),
              0.8 * trip_arcs());
}

TEST_F(TownWithTrips, MistakenOptionsAreRefusedBeforeAnythingIsWritten) {
    build();
    const std::string before = file_bytes(log);
    for (const auto& options :
         std::vector<std::vector<std::string>>{{"-o", folder / "order", "--demand", log, "--demand-share", "1"},
                                               {"-o", folder / "order", "--demand", log, "--demand-columns", "lat"},
                                               {"-o", folder / "order", "--demand-share", "0.5"},
                                               {"-o", log, "--demand", log}}) {
        std::vector<std::string> command{"order", current};
        command.insert(command.end(), options.begin(), options.end());
        EXPECT_EQ(run_roadcut(command).status, 2) << options.back();
    }
    EXPECT_EQ(run_roadcut({"generate", "-o", folder / "order", "--trips", log}).status, 2);
    EXPECT_FALSE(fs::exists(folder / "order"));
    EXPECT_EQ(file_bytes(log), before);
}

TEST_F(TownWithTrips, TheTrialTellsACrowdedLogFromAnEvenOne) {
    build();
    const auto crowded = figures({"trial", current, "--demand", log, "--preset", "fast"});
    EXPECT_EQ(crowded.at("worth_it"), true);
    EXPECT_EQ(crowded.at("rows_fitted").get<int>() + crowded.at("rows_held_back").get<int>(), 400);
    write_log(0, 20);
    EXPECT_THAT(run_roadcut({"trial", current, "--demand", log}).out, HasSubstr("The log is not worth it"));
    write_log(0, 1);
    EXPECT_THAT(run_roadcut({"trial", current, "--demand", log}).err, HasSubstr("a trial needs 20 in each half"));
}

TEST_F(TownWithTrips, ARealLogIsReadWholeAndHelpsTheRowsHeldBack) {
    const auto trial = figures({"trial", shared_data("graphs/porto"), "--preset", "fast", "--demand",
                                shared_data("demand/porto-taxi-fit.csv")});
    EXPECT_EQ(trial.at("demand").at("places_used"), 2 * 996);
    EXPECT_LT(trial.at("with_demand").at("demand_search_arcs_avg").get<double>(),
              0.75 * trial.at("without_demand").at("demand_search_arcs_avg").get<double>());
}

TEST_F(TownWithTrips, TheGeneratedLogSaysSoAndFitsTheGeneratedMap) {
    for (int again = 0; again < 2; ++again) {
        ASSERT_EQ(run_roadcut({"generate", "-o", folder / "map.pbf", "--size", "1000", "--trips", folder / "made.csv"})
                      .status,
                  0);
    }
    EXPECT_THAT(file_bytes(folder / "made.csv"), ::testing::StartsWith("Generated by roadcut: invented trips"));
    ASSERT_EQ(run_roadcut({"import", folder / "map.pbf", "-o", folder / "graph"}).status, 0);
    const auto json = figures(
        {"order", folder / "graph", "-o", folder / "order", "--preset", "fast", "--demand", folder / "made.csv"});
    EXPECT_EQ(json.at("demand").at("places_used"), 10'000);
}

TEST_F(TownWithTrips, AddingChangingOrRemovingTheLogRebuildsAndTripsNoGate) {
    const std::string keys = "warm_start: true, turns: true, gates: {max_search_growth_percent: 0}";
    configure(keys);
    build();
    const std::string plain = file_bytes(current / "cch_perm");
    const double plain_turns = trip_arcs("cch_exp_perm");

    configure(keys + ", demand: trips.csv");
    EXPECT_THAT(build(), HasSubstr("built: demand"));
    EXPECT_EQ(file_bytes(current / "cch_perm"), order({"--demand", log}));
    EXPECT_LT(trip_arcs("cch_exp_perm"), 0.8 * plain_turns);
    EXPECT_EQ(build(), "skipped: nothing changed");

    write_log(15);
    EXPECT_EQ(build(), "built: demand changed");
    EXPECT_EQ(file_bytes(current / "cch_perm"), order({"--demand", log}));
    configure(keys + ", demand: trips.csv, demand_share: 0.3");
    EXPECT_EQ(build(), "built: demand_share changed");
    EXPECT_EQ(file_bytes(current / "cch_perm"), order({"--demand", log, "--demand-share", "0.3"}));

    configure(keys + ", demand: false");
    EXPECT_THAT(build(), HasSubstr("built: demand"));
    EXPECT_EQ(file_bytes(current / "cch_perm"), plain);
    EXPECT_FALSE(manifest().contains("demand"));
}

TEST_F(TownWithTrips, AWarmStartKeepsFollowingTheLogAndTheGatesStillWatchTheMap) {
    configure("warm_start: true, effort: 1, demand: trips.csv");
    build();
    const double cold = trip_arcs();
    fetch({.rows = 20, .columns = 20, .closed_street = 300});
    build();
    EXPECT_EQ(manifest().at("order").at("start"), "warm");
    EXPECT_LT(trip_arcs(), 1.1 * cold);

    configure("demand: trips.csv");
    fetch({.rows = 40, .columns = 40});
    EXPECT_THAT(build(), HasSubstr("held_back: the average search space grew"));
}

TEST_F(TownWithTrips, ABuildRecordsTheLogsHashCountsAndFiguresButNoneOfItsRows) {
    configure("demand: {file: trips.csv, columns: [[from_lat, from_lon], [to_lat, to_lon]], reach: 500}");
    const ProgramResult result = run("build");
    EXPECT_THAT(result.out, ContainsRegex("search space +of trips"));
    const auto demand = manifest().at("demand");
    EXPECT_EQ(demand.at("sha256"), Process({"sha256sum", log}).wait().out.substr(0, 64));
    EXPECT_EQ(demand.at("rows"), 401);
    EXPECT_EQ(demand.at("places_used"), 800);
    EXPECT_EQ(demand.at("places_skipped").at("zero"), nlohmann::json({{"count", 1}, {"first_row", 2}}));
    EXPECT_EQ(manifest().at("quality").at("demand_search_arcs_avg"), trip_arcs());
    EXPECT_THAT(run("check", {"--json"}).out, HasSubstr("demand_search_nodes_avg"));

    const auto no_trip = Not(ContainsRegex("Ada,|(49|8)\\.0..0173"));
    EXPECT_THAT(result.out + result.err, no_trip);
    for (const char* name : {"manifest.json", "report.html"}) EXPECT_THAT(file_bytes(current / name), no_trip);
    // No vector of weights is stored either.
    const auto names = names_in(current);
    configure("");
    build();
    EXPECT_EQ(names_in(current), names);
}

TEST_F(TownWithTrips, FlowsBetweenZonesGiveTheOrderOfTheirCoordinatesAndAChangedTableRebuilds) {
    folder.write("trips.csv", "lat1,lon1,lat2,lon2,count\n49.001,8.001,49.004,8.003,9\n49.004,8.003,49.002,8.006,2\n");
    const fs::path flows = folder.write("flows.csv", "from,to,count\nA,B,9\nB,C,2\nZed,Zed,1\n");
    const std::string zones = "id,lat,lon\nA,49.001,8.001\nB,49.004,8.003\nC,49.002,8.006\n";
    const fs::path places = folder.write("zones.csv", zones);
    configure("demand: trips.csv");
    build();
    const std::string by_coordinates = file_bytes(current / "cch_perm");
    EXPECT_NE(order({}), by_coordinates);
    EXPECT_EQ(order({"--demand", flows, "--demand-places", places}), by_coordinates);
    EXPECT_THAT(file_bytes(current / "manifest.json"), Not(HasSubstr("places_sha256")));
    EXPECT_EQ(run_roadcut({"order", current, "-o", places, "--demand", flows, "--demand-places", places}).status, 2);

    configure("demand: {file: flows.csv, places: zones.csv}");
    EXPECT_EQ(build(), "skipped: demand changed, but the files are those of build 000001");
    EXPECT_EQ(build({"--force"}), "built: forced");
    EXPECT_THAT(last.err, HasSubstr("'Zed' (2x)"));
    EXPECT_THAT(file_bytes(current / "manifest.json") + file_bytes(current / "report.html"), Not(HasSubstr("'Zed'")));
    EXPECT_EQ(file_bytes(current / "cch_perm"), by_coordinates);
    EXPECT_EQ(build(), "skipped: nothing changed");
    folder.write("zones.csv", zones + "Zed,49.015,8.015\n");
    EXPECT_EQ(build(), "built: demand changed");
    fs::remove(places);
    EXPECT_THAT(build(), HasSubstr("there is no such table of places"));
}

TEST_F(TownWithTrips, ABadLogFailsItsRegionAloneAndLeavesTheBuild) {
    build();
    folder.write("config.yaml",
                 "defaults: {preset: fast, extract: town.osm, demand: bad.csv}\n"
                 "regions: {town: {}, other: {demand: trips.csv}}\n");
    EXPECT_THAT(build(), HasSubstr("there is no such trip log"));
    folder.write("bad.csv", "lat,lon\n8.001,49.001\n");
    EXPECT_THAT(build(), ContainsRegex("failed: .*bad.csv: .*swapped"));
    EXPECT_EQ(current_build(), "000001");
    EXPECT_TRUE(fs::exists(folder / "out/other/car/current/cch_perm"));

    folder.write("bad.csv", "node\n5\n");
    build();
    EXPECT_THAT(last.err, HasSubstr("they shift whenever the map changes"));
    configure("demand: trips.csv, demand_share: 70");
    EXPECT_THAT(build(), HasSubstr("demand_share: expected a number from 0 to below 1"));
}

}  // namespace
}  // namespace roadcut::testing
