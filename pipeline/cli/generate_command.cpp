#include <fmt/format.h>

#include "osm_import/io/output_file.h"
#include "osm_import/synthetic/synthetic_map.h"
#include "pipeline/cli/command.h"
#include "pipeline/cli/mistaken_paths.h"
#include "pipeline/support/errors.h"
#include "pipeline/support/numbers.h"

namespace roadcut {

namespace fs = std::filesystem;

namespace {

void refuse_to_replace(const fs::path& file, std::string_view kind, bool (*is_ours)(const fs::path&)) {
    std::error_code ignored;
    if (!fs::is_regular_file(file, ignored) || fs::is_empty(file, ignored) || is_ours(file)) return;
    throw UsageError(
        fmt::format("{}: this is no generated {}, and would be overwritten; name a new file", file.string(), kind));
}

class GenerateCommand final : public Command {
  public:
    [[nodiscard]] CommandHelp help() const override {
        return {"generate",
                "Write a synthetic map, for trying roadcut without a download",
                {"roadcut generate -o demo.osm.pbf", "roadcut generate -o large.osm.pbf --size 1000000 --seed 7",
                 "roadcut generate -o demo.osm.pbf --trips generated-trips.csv"}};
    }

    void declare(Options& options) override {
        options.output("FILE", file_, "The .osm.pbf file to write");
        options.path("--trips", "FILE", trips_, "Also write a CSV file of invented trips on the map");
        options.whole_number("--size", map_.size, osm::SyntheticMap::kSmallestSize, osm::SyntheticMap::kLargestSize,
                             "Roughly the number of nodes in the map's car graph");
        options.seed(map_.seed);
    }

    ExitStatus run(Terminal& terminal) override {
        refuse_to_replace(file_, "map", osm::is_synthetic_map);
        if (!trips_.empty()) {
            if (fs::weakly_canonical(fs::absolute(trips_)) == fs::weakly_canonical(fs::absolute(file_)))
                throw UsageError("-o and --trips name the same file");
            refuse_published_output(trips_);
            refuse_to_replace(trips_, "trip log", osm::is_synthetic_trip_log);
        }
        const auto write = [&](const fs::path& path, std::string_view kind,
                               std::string (*invent)(const osm::SyntheticMap&)) {
            OutputFile file(path);
            const std::string bytes = invent(map_);
            file.write(bytes);
            file.commit();
            terminal.info(
                fmt::format("wrote a synthetic {} of {} bytes to {}", kind, format_count(bytes.size()), path.string()));
        };
        write(file_, "map", osm::synthetic_pbf);
        if (!trips_.empty()) write(trips_, "trip log", osm::synthetic_trips);
        return ExitStatus::kSuccess;
    }

  private:
    fs::path file_;
    fs::path trips_;
    osm::SyntheticMap map_;
};

}  // namespace

std::unique_ptr<Command> generate_command() { return std::make_unique<GenerateCommand>(); }

}  // namespace roadcut
