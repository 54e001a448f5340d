#include "osm_import/io/output_file.h"
#include "pipeline/cli/commands.h"
#include "pipeline/cli/mistaken_paths.h"
#include "pipeline/formats/graph_file.h"
#include "pipeline/route/route_output.h"
#include "pipeline/route/stored_network.h"
#include "pipeline/support/errors.h"

namespace roadcut {
namespace {

/// Half the way round the earth.
constexpr double kLargestMetresToRoad = 20'000'000;

class RouteCommand final : public Command {
  public:
    [[nodiscard]] CommandHelp help() const override {
        return {"route",
                "Find the fastest legal route between two places, to check a graph",
                {"roadcut route out/malta/car/current --from 35.899,14.514 --to 36.044,14.240",
                 "roadcut route malta --from 35.899,14.514 --to 35.886,14.403 --json --geojson route.geojson"}};
    }

    void declare(Options& options) override {
        options.argument("DIR", folder_, "A folder that 'import' or 'build' wrote");
        const auto place = [&](const std::string& name, Place& value, const std::string& help) {
            options.add(name, "LAT,LON", help, [&value](const std::string& typed) { value = parse_place(typed); })
                .required = true;
        };
        place("--from", from_, "The start, in degrees");
        place("--to", to_, "The end, in degrees");
        options.number("--max-distance", max_metres_to_road_, 0, kLargestMetresToRoad,
                       "How many metres a place may lie from the nearest road");
        options.path("--geojson", "FILE", geojson_, "Also write the route's line to this file");
        options.json(json_);
    }

    ExitStatus run(Terminal& terminal) override {
        if (!geojson_.empty()) {
            refuse_published_output(geojson_);
            refuse_to_overwrite_input(geojson_);
            refuse_to_overwrite_graph(folder_, geojson_);
        }
        const auto found = find_route(read_network(folder_), from_, to_, max_metres_to_road_);
        if (const auto* no_route = std::get_if<NoRoute>(&found)) {
            if (json_) terminal.result(route_json(*no_route));
            throw RunError("no legal route: " + no_route->explanation);
        }
        const auto& route = std::get<Route>(found);
        if (!geojson_.empty()) write_file(geojson_, route_geojson(route));
        terminal.result(json_ ? route_json(route) : route_table(route));
        return ExitStatus::kSuccess;
    }

  private:
    std::filesystem::path folder_;
    Place from_;
    Place to_;
    double max_metres_to_road_ = kDefaultMaxMetresToRoad;
    std::filesystem::path geojson_;
    bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> route_command() { return std::make_unique<RouteCommand>(); }

}  // namespace roadcut
