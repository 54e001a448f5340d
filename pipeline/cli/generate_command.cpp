#include <fmt/format.h>

#include "osm_import/synthetic/recognition.h"
#include "osm_import/synthetic/synthetic_map.h"
#include "pipeline/cli/commands.h"
#include "pipeline/support/errors.h"
#include "pipeline/support/numbers.h"
#include "pipeline/support/output_file.h"

namespace roadcut {
namespace {

class GenerateCommand final : public Command {
  public:
    [[nodiscard]] CommandHelp help() const override {
        return {"generate",
                "Write a synthetic map, for trying roadcut without a download",
                {"roadcut generate -o demo.osm.pbf", "roadcut generate -o large.osm.pbf --size 1000000 --seed 7"}};
    }

    void declare(Options& options) override {
        options.output("FILE", file_, "The .osm.pbf file to write");
        options.whole_number("--size", map_.size, osm::SyntheticMap::kSmallestSize, osm::SyntheticMap::kLargestSize,
                             "Roughly the number of nodes in the map's car graph");
        options.seed(map_.seed);
    }

    ExitStatus run(Terminal& terminal) override {
        std::error_code ignored;
        if (std::filesystem::is_regular_file(file_, ignored) && !std::filesystem::is_empty(file_, ignored) &&
            !osm::is_synthetic_map(file_)) {
            throw UsageError(fmt::format("{}: this is no generated map, and -o would overwrite it; name a new file",
                                         file_.string()));
        }
        OutputFile file(file_);
        const std::string bytes = osm::synthetic_pbf(map_);
        file.write(bytes);
        file.commit();
        terminal.info(
            fmt::format("wrote a synthetic map of {} bytes to {}", format_count(bytes.size()), file_.string()));
        return ExitStatus::kSuccess;
    }

  private:
    std::filesystem::path file_;
    osm::SyntheticMap map_;
};

}  // namespace

std::unique_ptr<Command> generate_command() { return std::make_unique<GenerateCommand>(); }

}  // namespace roadcut
