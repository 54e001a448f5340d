#include "pipeline/cli/mistaken_paths.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <nlohmann/json.hpp>

#include "osm_import/io/errors.h"
#include "osm_import/io/signature.h"
#include "osm_import/io/text.h"
#include "osm_import/io/text_stream.h"
#include "osm_import/map_files.h"
#include "pipeline/fetch/changes/change_names.h"
#include "pipeline/formats/graph_file.h"
#include "pipeline/publish/build_store.h"
#include "pipeline/publish/manifest.h"
#include "pipeline/support/errors.h"
#include "pipeline/support/json.h"
#include "pipeline/support/numbers.h"

namespace roadcut {

namespace fs = std::filesystem;

namespace {

bool is_build_store(const fs::path& folder) {
    std::error_code ignored;
    return fs::is_symlink(BuildStore(folder).current_link(), ignored);
}

/// A list of ids such as n1 and w2 begins like OPL, but has no version, coordinate or list of nodes.
bool has_opl_attributes(std::string_view text) {
    for (std::size_t gap = 0; (gap = text.find_first_of(" \t")) != std::string_view::npos;) {
        text.remove_prefix(gap + 1);
        const std::size_t letters = text.starts_with("Nn") ? 2 : 1;
        if (text.size() <= letters || (letters == 1 && !contains("vxy", text.substr(0, 1)))) continue;
        if (contains("-0123456789", text.substr(letters, 1))) return true;
    }
    return false;
}

/// A pipe is not looked into, since that would use up its first bytes.
bool is_extract_file(const fs::path& file) {
    std::error_code ignored;
    if (!fs::is_regular_file(file, ignored)) return false;
    try {
        ByteStream bytes(file);
        const osm::MapFormat by_bytes = osm::map_format_of(bytes.peek(kSignatureBytes));
        if (osm::is_extract(by_bytes) && by_bytes != osm::MapFormat::kOpl) return true;
        TextStream text(bytes);
        const osm::MapFormat by_text = osm::map_format_of(text.peek());
        return by_text == osm::MapFormat::kOpl ? has_opl_attributes(text.peek()) : osm::is_extract(by_text);
    } catch (const InputError&) {
        return false;
    }
}

/// As it is if YAML would take it so, and else in double quotes.
std::string as_yaml_scalar(const std::string& text) {
    const bool plain = text != "null" && !text.starts_with('-') && std::ranges::all_of(text, [](unsigned char c) {
                           return std::isalnum(c) != 0 || c == '.' || c == '/' || c == '_' || c == '-';
                       });
    return plain ? text : std::string(trimmed(json_text(text)));
}

}  // namespace

bool is_published_build(const fs::path& folder) {
    const auto number = parse_whole_number(folder.filename().string());
    const fs::path store = folder.parent_path().parent_path();
    return number && BuildStore(store).folder_of(*number) == folder && is_build_store(store);
}

bool is_held_back_build(const fs::path& folder) {
    std::error_code ignored;
    return folder == BuildStore(folder.parent_path()).held_back_folder() && fs::exists(folder / kManifestName, ignored);
}

void refuse_published_output(const fs::path& output) {
    std::error_code ignored;
    const fs::path target = fs::weakly_canonical(fs::absolute(output, ignored), ignored);
    bool published = fs::is_regular_file(target, ignored) && is_build_store(target.parent_path()) &&
                     target.filename() == "rolled_back.json";
    for (fs::path folder = target; folder.has_relative_path(); folder = folder.parent_path()) {
        published = published || is_published_build(folder);
        if (!is_held_back_build(folder)) continue;
        throw UsageError(
            fmt::format("{}: this belongs to a build that was held back, which a later night removes; write elsewhere",
                        output.string()));
    }
    if (published) {
        throw UsageError(fmt::format("{}: this belongs to a published build, which must not change; write elsewhere",
                                     output.string()));
    }
}

void refuse_to_overwrite_input(const fs::path& output) {
    std::error_code ignored;
    if (!fs::is_regular_file(output, ignored)) return;
    const fs::path target = fs::canonical(output);
    if (fs::exists(target.parent_path() / "first_out", ignored))
        refuse_to_overwrite_graph(target.parent_path(), output);
    const auto refuse = [&](const char* kind) {
        throw UsageError(
            fmt::format("{}: this is {}, which -o would overwrite; choose another output", output.string(), kind));
    };
    if (is_one_of(lower_case(target.extension().string()), {".yaml", ".yml"})) refuse("a YAML file");
    if (is_extract_file(target)) refuse("an OSM extract");
    if (holds_changes(target)) refuse("an OSM change file");
}

std::vector<RegionConfig> load_config_argument(const fs::path& config, const std::vector<std::string>& region_names) {
    try {
        return load_regions(config, region_names);
    } catch (const std::runtime_error&) {
        if (!is_extract_file(config)) throw;
    }
    const std::string name = config.filename().string();
    const std::string region = name.substr(0, name.find('.'));
    throw UsageError(
        fmt::format("{}: this is an OSM extract, not a configuration. To build it, put these lines into regions.yaml "
                    "in the working folder, and run 'roadcut build regions.yaml':",
                    config.string()),
        {"", "regions:", fmt::format("  {}:", as_yaml_scalar(region.empty() ? "map" : region)),
         "    extract: " + as_yaml_scalar(config.string())});
}

}  // namespace roadcut
